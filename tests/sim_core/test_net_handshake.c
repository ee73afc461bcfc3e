/* Opening and ending TCP connections when frames get lost. */
#include "net_rig.h"

enum { EPHEMERAL_PORTS = 16384 };

/* Its first `lost_syns` attempts are lost, the last of them at 2^(lost_syns - 1) - 1 s. */
static void connect_after_losing(net_rig *rig, int lost_syns) {
    net_start(rig);
    net_set_loss(rig, 1);
    net_connect(&rig->client, 1);
    net_black_out_for(rig, ((1 << lost_syns) - 1) * SIM_S);
}

TEST_WITH(net_test, a_handshake_takes_three_frames) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    assert_int_equal(rig->client.connected_ns, 2 * net_hop_ns(0));
    assert_int_equal(server->connected_ns, 3 * net_hop_ns(0));
}

TEST_WITH(net_test, a_syn_is_repeated_after_1_s_and_then_twice_as_late) {
    net_rig *rig = *state;
    const int64_t sent_s[] = {1, 3, 7, 15, 31, 63};
    for (size_t i = 0; i < COUNT_OF(sent_s); i++) {
        connect_after_losing(rig, (int)i + 1);
        net_run_for(rig, SIM_MIN);
        assert_int_equal(rig->client.connected_ns, sent_s[i] * SIM_S + 2 * net_hop_ns(0));
    }
}

TEST_WITH(net_test, connecting_fails_after_seven_syns) {
    net_rig *rig = *state;
    connect_after_losing(rig, 7);
    net_run_for(rig, SIM_H);
    assert_int_equal(rig->client.failed_ns, 127 * SIM_S);
    assert_int_equal(rig->client.connected_ns, -1);
}

TEST_WITH(net_test, each_repeated_syn_is_answered) {
    net_rig *rig = *state;
    for (int lost_answers = 1; lost_answers < 7; lost_answers++) {
        net_start(rig);
        net_connect(&rig->client, 1);
        for (int i = 0; i < lost_answers; i++) {
            net_run_for(rig, 1);
            net_black_out_for(rig, (1 << i) * SIM_S - 1);
        }
        int64_t sent_ns = sim_now_ns(rig->run);
        net_run_for(rig, SIM_MIN);
        assert_int_equal(rig->client.connected_ns, sent_ns + 2 * net_hop_ns(0));
        assert_int_equal(rig->accept_count, 1);
    }
}

TEST_WITH(net_test, a_lost_last_ack_is_made_good_without_data) {
    net_rig *rig = *state;
    net_start(rig);
    net_connect(&rig->client, 1);
    net_run_for(rig, 2 * net_hop_ns(0));
    net_black_out_for(rig, 1);
    net_run_for(rig, SIM_MIN);
    assert_int_equal(rig->servers[0].connected_ns, SIM_S + 3 * net_hop_ns(0));
}

/* RFC 6298: a repeated SYN gives no measurement, and without one the timeout is 1 s. */
TEST_WITH(net_test, a_lost_syn_does_not_inflate_the_timeout) {
    net_rig *rig = *state;
    const int64_t timeouts_ns[] = {SIM_S, NET_MIN_RTO_NS};
    for (size_t measurements = 0; measurements < COUNT_OF(timeouts_ns); measurements++) {
        connect_after_losing(rig, 1);
        if (measurements > 0) {
            net_send(&rig->client, 1);
        }
        net_run_for(rig, SIM_S);
        net_send_lost(&rig->client, 1);
        net_run_for(rig, SIM_MIN);
        assert_int_equal(rig->servers[0].received_ns,
                         2 * SIM_S + timeouts_ns[measurements] + net_hop_ns(1));
    }
}

TEST_WITH(net_test, data_sent_early_follows_the_handshake) {
    net_rig *rig = *state;
    net_start(rig);
    net_connect(&rig->client, 1);
    net_send_and_wait(&rig->client, NET_REQUEST_BYTES);
    assert_int_equal(rig->servers[0].received_ns,
                     2 * net_hop_ns(0) + net_wire_ns(0) + net_hop_ns(NET_REQUEST_BYTES));
}

TEST_WITH(net_test, a_closed_port_refuses_at_once) {
    net_rig *rig = *state;
    net_start(rig);
    sim_socket_connect(&rig->client.socket, 1, 0, NET_PORT + 1);
    net_run_for(rig, SIM_H);
    assert_int_equal(rig->client.failed_ns, 2 * net_hop_ns(0));
    assert_int_equal(rig->client.connected_ns, -1);
}

TEST_WITH(net_test, a_listener_without_a_socket_resets) {
    net_rig *rig = *state;
    rig->server_count = 0;
    net_start(rig);
    net_connect(&rig->client, 1);
    net_send(&rig->client, 1);
    net_run_for(rig, SIM_H);
    assert_int_equal(rig->client.failed_ns, 4 * net_hop_ns(0));
}

TEST_WITH(net_test, closing_drops_what_is_unsent_and_resets_the_peer) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send(&rig->client, SIM_SOCKET_BUFFER_BYTES);
    sim_socket_close(&rig->client.socket);
    assert_false(sim_socket_is_open(&rig->client.socket));
    net_run_for(rig, SIM_H);
    /* The initial window of ten segments was already in the interface. */
    assert_int_equal(server->received_bytes, 10 * NET_SEGMENT_BYTES);
    assert_int_equal(server->failed_ns,
                     SIM_S + 10 * net_wire_ns(NET_SEGMENT_BYTES) + net_hop_ns(0));
    assert_int_equal(rig->client.failed_ns, -1);
}

TEST_WITH(net_test, closing_during_the_handshake_brings_no_event) {
    net_rig *rig = *state;
    net_start(rig);
    net_connect(&rig->client, 1);
    sim_socket_close(&rig->client.socket);
    net_run_for(rig, SIM_H);
    assert_int_equal(rig->client.connected_ns, -1);
    assert_int_equal(rig->client.failed_ns, -1);
    assert_int_equal(rig->accept_count, 0);
}

static void close_unheard(net_peer *peer) {
    net_set_loss(peer->rig, 1);
    sim_socket_close(&peer->socket);
    net_set_loss(peer->rig, 0);
}

TEST_WITH(net_test, the_next_segment_after_a_lost_reset_draws_another) {
    net_rig *rig = *state;
    net_peer *ends[] = {&rig->client, &rig->servers[0]};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        net_start_connected(rig);
        close_unheard(ends[1 - i]);
        net_send(ends[i], 1);
        net_run_for(rig, SIM_H);
        assert_int_equal(ends[i]->failed_ns, SIM_S + net_hop_ns(1) + net_hop_ns(0));
    }
}

TEST_WITH(net_test, a_reused_port_replaces_a_half_open_connection) {
    net_rig *rig = *state;
    net_start_connected(rig);
    close_unheard(&rig->client);
    net_set_loss(rig, 1);
    for (int i = 1; i < EPHEMERAL_PORTS; i++) {
        net_connect(&rig->client, 1);
        sim_socket_close(&rig->client.socket);
        net_run_for(rig, SIM_MS);
    }
    net_set_loss(rig, 0);
    int64_t start_ns = sim_now_ns(rig->run);
    net_connect(&rig->client, 1);
    net_run_for(rig, SIM_S);
    assert_int_equal(rig->servers[0].failed_ns, start_ns + net_hop_ns(0));
    net_run_for(rig, SIM_S);
    assert_int_equal(rig->client.connected_ns, start_ns + SIM_S + 2 * net_hop_ns(0));
}

TEST_WITH(net_test, connecting_fails_when_every_port_is_taken) {
#ifdef __SANITIZE_ADDRESS__
    /* So many open sockets take half a minute there. */
    skip();
#endif
    net_rig *rig = *state;
    net_start(rig);
    net_set_loss(rig, 1);
    net_peer *clients[EPHEMERAL_PORTS + 2];
    for (size_t i = 0; i < EPHEMERAL_PORTS + 2; i++) {
        clients[i] = net_add_client(rig, 1);
        assert_int_equal(clients[i]->failed_ns, -1);
    }
    sim_socket_close(&clients[EPHEMERAL_PORTS + 1]->socket);
    net_run_for(rig, 1);
    assert_int_equal(clients[EPHEMERAL_PORTS - 1]->failed_ns, -1);
    assert_int_equal(clients[EPHEMERAL_PORTS]->failed_ns, 0);
    assert_int_equal(clients[EPHEMERAL_PORTS + 1]->failed_ns, -1);
}

int main(void) {
    return unit_run(NULL, NULL);
}
