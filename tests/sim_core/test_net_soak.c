/* Random traffic on random bad networks. Every byte must arrive intact, and once the network has
 * healed, each connection must either catch up unprompted or tell its owner that it has failed.
 * An argument sets the number of networks, for a longer soak. */
#include "net_rig.h"

#include <stdlib.h>

enum { CLIENTS = 3, SERVERS = 12, PEERS = CLIENTS + SERVERS, STEPS = 1500 };

/* Longer than TCP keeps trying. */
#define HEALING_NS (20 * SIM_MIN)

static uint64_t network_count = 30;

static void choose_network(net_rig *rig, sim_random *random) {
    const double losses[] = {0.001, 0.01, 0.05, 0.2, 0.5};
    const double rates_bps[] = {1e6, 100e6, 1e9};
    const sim_delay delays[] = {
        {SIM_CONSTANT, .constant_ns = 0},
        {SIM_UNIFORM, .uniform = {0, 5 * SIM_MS}},
        {SIM_EXPONENTIAL, .exponential = {20 * SIM_MS}},
        {SIM_PARETO, .pareto = {SIM_MS, 1.5}},
    };
    const uint32_t queues_frames[] = {0, 1, 4, 128};
    const int64_t min_rtos_ns[] = {SIM_MS, NET_MIN_RTO_NS};
    const int64_t ack_delays_ns[] = {0, NET_DELAYED_ACK_NS, 500 * SIM_MS};

    net_make_star(rig, 1 + CLIENTS);
    net_set_loss(rig, PICK(random, losses));
    for (size_t i = 0; i < rig->network.link_count; i++) {
        rig->links[i].settings.rate_bps = PICK(random, rates_bps);
        rig->links[i].settings.delay = PICK(random, delays);
    }
    rig->network.switches.queue_frames = PICK(random, queues_frames);
    rig->network.tcp.min_rto_ns = PICK(random, min_rtos_ns);
    rig->network.tcp.delayed_ack_ns = PICK(random, ack_delays_ns);
    rig->network.tcp.nagle = sim_random_unit(random) < 0.5;
    rig->server_count = SERVERS;
}

static void echo_if_it_fits(net_peer *server) {
    net_try_send(server, NET_RESPONSE_BYTES);
}

static void make_traffic(net_rig *rig, net_peer *const *peers, sim_random *random) {
    const size_t largest_writes_bytes[] = {200, 3000, 40000};
    const int64_t steps_ns[] = {100 * SIM_US, 10 * SIM_MS, 300 * SIM_MS};
    const double close_chances[] = {0, 0.002, 0.05};
    size_t largest_write_bytes = PICK(random, largest_writes_bytes);
    int64_t step_ns = PICK(random, steps_ns);
    double close_chance = PICK(random, close_chances);
    for (int step = 0; step < STEPS; step++) {
        /* The servers in use are mostly the first few. */
        uint32_t index = (uint32_t)(sim_random_bits(random) % (2 * (uint64_t)CLIENTS));
        net_peer *peer = peers[index];
        if (index < CLIENTS && !sim_socket_is_open(&peer->socket)) {
            net_connect(peer, 1 + index);
        } else if (sim_random_unit(random) < close_chance) {
            sim_socket_close(&peer->socket);
        } else {
            net_try_send(peer, 1 + sim_random_bits(random) % largest_write_bytes);
        }
        net_run_for(rig, step_ns);
    }
}

/* One more byte from each peer shows which connections are whole. Returns how much those had
 * carried before it. */
static uint64_t check_nothing_hangs(net_rig *rig, net_peer *const *peers) {
    uint64_t received_before_bytes[PEERS];
    for (size_t i = 0; i < PEERS; i++) {
        received_before_bytes[i] = peers[i]->received_bytes;
        peers[i]->on_received = NULL;
        if (sim_socket_is_open(&peers[i]->socket)) {
            net_send(peers[i], 1);
        }
    }
    net_run_for(rig, HEALING_NS);
    uint64_t sent_bytes = 0;
    uint64_t received_bytes = 0;
    for (size_t i = 0; i < PEERS; i++) {
        if (sim_socket_is_open(&peers[i]->socket)) {
            assert_int_equal(peers[i]->received_bytes, received_before_bytes[i] + 1);
            sent_bytes += peers[i]->sent_bytes - 1;
            received_bytes += received_before_bytes[i];
        }
    }
    assert_int_equal(received_bytes, sent_bytes);
    return received_bytes;
}

static void streams_survive_bad_networks(void **state) {
    net_rig *rig = *state;
    uint64_t carried_bytes = 0;
    for (rig->seed = 1; rig->seed <= network_count; rig->seed++) {
        sim_random random;
        sim_random_init(&random, rig->seed, 0, 0);
        choose_network(rig, &random);
        rig->on_server_received = rig->seed % 2 == 0 ? echo_if_it_fits : NULL;
        net_start(rig);
        net_peer clients[CLIENTS];
        net_peer *peers[PEERS];
        for (size_t i = 0; i < PEERS; i++) {
            peers[i] = i < CLIENTS ? &clients[i] : &rig->servers[i - CLIENTS];
            net_peer_init(peers[i], rig);
        }
        make_traffic(rig, peers, &random);
        net_set_loss(rig, 0);
        net_run_for(rig, HEALING_NS);
        carried_bytes += check_nothing_hangs(rig, peers);
    }
    /* Failing every connection would pass the checks above. */
    assert_between(carried_bytes, 100000 * network_count, UINT64_MAX);
}

int main(int argc, char **argv) {
    if (argc > 1) {
        network_count = strtoull(argv[1], NULL, 10);
    }
    const struct CMUnitTest tests[] = {net_test(streams_survive_bad_networks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
