#include "net_rig.h"

#include "sim_core/base/arena.h"
#include "sim_core/base/hash.h"

#include <stdio.h>
#include <stdlib.h>

/* Does not repeat at any shift that a fault could plausibly cause. */
static uint8_t stream_byte(uint64_t position) {
    return (uint8_t)((position * UINT64_C(0x9E3779B97F4A7C15)) >> 56);
}

static void note(net_peer *peer, int64_t *time_ns, net_hook *hook) {
    net_rig *rig = peer->rig;
    *time_ns = sim_now_ns(rig->run);
    rig->fingerprint = sim_hash_number(rig->fingerprint, (uint64_t)*time_ns + peer->received_bytes);
    if (hook != NULL) {
        hook(peer);
    }
}

static void connected(void *context) {
    net_peer *peer = context;
    assert_true(sim_socket_is_open(&peer->socket));
    note(peer, &peer->connected_ns, peer->on_connected);
}

static void received(void *context, const uint8_t *bytes, size_t size_bytes) {
    net_peer *peer = context;
    assert_true(sim_socket_is_open(&peer->socket) && size_bytes > 0);
    for (size_t i = 0; i < size_bytes; i++) {
        if (bytes[i] != stream_byte(peer->received_bytes++)) {
            fail_msg("byte %llu of the stream is wrong", (unsigned long long)peer->received_bytes);
        }
    }
    note(peer, &peer->received_ns, peer->on_received);
}

static void failed(void *context) {
    net_peer *peer = context;
    assert_false(sim_socket_is_open(&peer->socket));
    note(peer, &peer->failed_ns, peer->on_failed);
}

void net_peer_init(net_peer *peer, net_rig *rig) {
    static const sim_socket_events events = {connected, received, failed};
    *peer = (net_peer){.rig = rig, .connected_ns = -1, .received_ns = -1, .failed_ns = -1};
    sim_socket_init(&peer->socket, rig->run, &events, peer);
}

static sim_socket *accept_connection(void *context) {
    net_rig *rig = context;
    for (size_t i = 0; i < rig->server_count; i++) {
        net_peer *server = &rig->servers[i];
        if (!sim_socket_is_open(&server->socket)) {
            net_peer_init(server, rig);
            server->on_received = rig->on_server_received;
            note(server, &server->connected_ns, NULL);
            rig->accept_count++;
            return &server->socket;
        }
    }
    return NULL;
}

static int set_up(void **state, const sim_engine *engine) {
    net_rig *rig = heap_alloc(1, sizeof *rig);
    rig->network = (sim_network){
        .host_count = 2,
        .links = rig->links,
        .link_count = 1,
        .switches = {.queue_frames = 128},
        .tcp = {.min_rto_ns = NET_MIN_RTO_NS, .delayed_ack_ns = NET_DELAYED_ACK_NS},
    };
    for (uint32_t i = 0; i < NET_MAX_HOSTS; i++) {
        snprintf(rig->link_names[i], sizeof rig->link_names[i], "link %u", i);
        rig->links[i] = (sim_link){
            .name = rig->link_names[i],
            .ends = {i, 1},
            .settings = {.rate_bps = 100e6, .delay = {.constant_ns = NET_DELAY_NS}},
        };
    }
    rig->engine = engine;
    rig->seed = 1;
    rig->server_count = NET_MAX_SERVERS;
    *state = rig;
    return 0;
}

int net_set_up_ns3(void **state) {
    return set_up(state, &sim_ns3_engine);
}

void net_skip(void **state) {
    (void)state;
    skip();
}

int net_set_up_fast(void **state) {
    return set_up(state, &sim_fast_engine);
}

static void stop(net_rig *rig) {
    if (rig->run != NULL) {
        sim_destroy(rig->run);
    }
}

int net_tear_down(void **state) {
    stop(*state);
    free(*state);
    return 0;
}

void net_make_star(net_rig *rig, uint32_t host_count) {
    rig->network.host_count = host_count;
    rig->network.switch_count = 1;
    rig->network.link_count = host_count;
    for (uint32_t i = 0; i < host_count; i++) {
        rig->links[i].ends[1] = host_count;
    }
}

void net_make_short_star(net_rig *rig, uint32_t host_count) {
    net_make_star(rig, host_count);
    for (uint32_t i = 0; i < host_count; i++) {
        rig->links[i].settings.delay.constant_ns = 0;
    }
}

void net_start_bare(net_rig *rig) {
    stop(rig);
    rig->run = sim_create(
        &(sim_config){.engine = rig->engine, .network = &rig->network, .seed = rig->seed});
    assert_non_null(rig->run);
}

void net_start(net_rig *rig) {
    net_start_bare(rig);
    rig->accept_count = 0;
    rig->fingerprint = SIM_HASH_START;
    net_peer_init(&rig->client, rig);
    for (size_t i = 0; i < NET_MAX_SERVERS; i++) {
        net_peer_init(&rig->servers[i], rig);
    }
    sim_listen(rig->run, 0, NET_PORT, accept_connection, rig);
}

net_peer *net_start_connected(net_rig *rig) {
    net_start(rig);
    net_connect(&rig->client, 1);
    net_run_for(rig, SIM_S);
    assert_int_equal(rig->accept_count, 1);
    return &rig->servers[0];
}

void net_run_for(net_rig *rig, int64_t duration_ns) {
    sim_run_until(rig->run, sim_now_ns(rig->run) + duration_ns);
}

void net_set_loss(net_rig *rig, double loss) {
    for (size_t i = 0; i < rig->network.link_count; i++) {
        rig->links[i].settings.loss = loss;
    }
}

void net_black_out_for(net_rig *rig, int64_t duration_ns) {
    net_set_loss(rig, 1);
    net_run_for(rig, duration_ns);
    net_set_loss(rig, 0);
}

void net_connect(net_peer *peer, uint32_t from_host) {
    peer->sent_bytes = 0;
    peer->received_bytes = 0;
    sim_socket_connect(&peer->socket, from_host, 0, NET_PORT);
}

net_peer *net_add_client(net_rig *rig, uint32_t from_host) {
    net_peer *client = sim_alloc(rig->run, 1, sizeof *client);
    net_peer_init(client, rig);
    net_connect(client, from_host);
    return client;
}

bool net_try_send(net_peer *peer, size_t size_bytes) {
    static uint8_t bytes[SIM_SOCKET_BUFFER_BYTES + 1];
    assert_true(size_bytes <= sizeof bytes);
    for (size_t i = 0; i < size_bytes; i++) {
        bytes[i] = stream_byte(peer->sent_bytes + i);
    }
    bool is_taken = sim_socket_send(&peer->socket, bytes, size_bytes);
    peer->sent_bytes += is_taken ? size_bytes : 0;
    return is_taken;
}

void net_send(net_peer *peer, size_t size_bytes) {
    assert_true(net_try_send(peer, size_bytes));
}

void net_send_and_wait(net_peer *peer, size_t size_bytes) {
    net_send(peer, size_bytes);
    net_run_for(peer->rig, SIM_S);
}

void net_send_lost(net_peer *peer, size_t size_bytes) {
    net_set_loss(peer->rig, 1);
    net_send(peer, size_bytes);
    net_set_loss(peer->rig, 0);
}

void net_answer_requests(net_peer *server) {
    while (server->sent_bytes / NET_RESPONSE_BYTES < server->received_bytes / NET_REQUEST_BYTES) {
        net_send(server, NET_RESPONSE_BYTES);
    }
}

void net_send_request(net_peer *client) {
    net_send(client, NET_REQUEST_BYTES);
}

void net_reconnect(net_peer *client) {
    sim_socket_close(&client->socket);
    net_connect(client, 1);
}

void net_start_reconnecting(net_rig *rig) {
    rig->on_server_received = net_answer_requests;
    net_start(rig);
    rig->client.on_connected = net_send_request;
    rig->client.on_received = net_reconnect;
    net_connect(&rig->client, 1);
}

int64_t net_wire_ns(size_t data_bytes) {
    /* Ethernet 14, IP 20, TCP 20 and checksum 4, padded to 64. Then preamble 8 and gap 12. */
    size_t frame_bytes = 14 + 20 + 20 + data_bytes + 4;
    return (int64_t)((frame_bytes < 64 ? 64 : frame_bytes) + 8 + 12) * 80;
}

int64_t net_hop_ns(size_t data_bytes) {
    return net_wire_ns(data_bytes) + NET_DELAY_NS;
}
