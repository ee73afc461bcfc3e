/* TCP's timers and loss recovery, against times worked out from RFC 5681 and RFC 6298.
 * Each test starts at the time 1 s, on an idle connection. */
#include "net_rig.h"

#include <math.h>

TEST_WITH(net_test, a_segment_carries_1460_bytes) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send_and_wait(&rig->client, 1460 + 100);
    assert_int_equal(server->received_ns, SIM_S + net_wire_ns(1460) + net_hop_ns(100));
}

TEST_WITH(net_test, a_write_is_taken_whole_or_not_at_all) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    assert_false(net_try_send(&rig->client, SIM_SOCKET_BUFFER_BYTES + 1));
    assert_true(net_try_send(&rig->client, SIM_SOCKET_BUFFER_BYTES - 1));
    assert_false(net_try_send(&rig->client, 2));
    assert_true(net_try_send(&rig->client, 1));
    assert_true(net_try_send(&rig->client, 0));
    net_run_for(rig, SIM_S);
    assert_int_equal(server->received_bytes, SIM_SOCKET_BUFFER_BYTES);
    assert_true(net_try_send(&rig->client, SIM_SOCKET_BUFFER_BYTES));
}

TEST_WITH(net_test, a_lost_segment_is_repeated_after_the_minimum_rto) {
    net_rig *rig = *state;
    const int64_t min_rtos_ns[] = {20 * SIM_MS, 200 * SIM_MS, 1500 * SIM_MS};
    for (size_t i = 0; i < COUNT_OF(min_rtos_ns); i++) {
        rig->network.tcp.min_rto_ns = min_rtos_ns[i];
        net_peer *server = net_start_connected(rig);
        net_send_lost(&rig->client, 1);
        net_send_lost(server, 1);
        net_run_for(rig, SIM_MIN);
        assert_int_equal(server->received_ns, SIM_S + min_rtos_ns[i] + net_hop_ns(1));
        assert_int_equal(rig->client.received_ns, server->received_ns);
    }
}

/* After one measurement R, the timeout is R + 4 * R / 2. */
TEST_WITH(net_test, a_long_path_raises_the_timeout) {
    net_rig *rig = *state;
    const int64_t hop_ns = 100 * SIM_MS;
    rig->links[0].settings.delay.constant_ns = hop_ns - net_wire_ns(0);
    net_peer *server = net_start_connected(rig);
    net_send_lost(&rig->client, 1);
    net_run_for(rig, SIM_MIN);
    assert_int_equal(server->received_ns, SIM_S + 3 * (2 * hop_ns) + hop_ns);
}

TEST_WITH(net_test, the_timeout_doubles_up_to_a_minute) {
    net_rig *rig = *state;
    const int64_t repeated_ms[] = {200,   600,   1400,   3000,   6200,  12600,
                                   25400, 51000, 102200, 162200, 222200};
    for (size_t i = 0; i < COUNT_OF(repeated_ms); i++) {
        net_peer *server = net_start_connected(rig);
        net_send_lost(&rig->client, 1);
        net_black_out_for(rig, i == 0 ? 0 : repeated_ms[i - 1] * SIM_MS + 1);
        net_run_for(rig, SIM_H);
        assert_int_equal(server->received_ns, SIM_S + repeated_ms[i] * SIM_MS + net_hop_ns(1));
    }
}

TEST_WITH(net_test, sending_an_ack_leaves_the_back_off_alone) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send_lost(&rig->client, 1);
    net_black_out_for(rig, 300 * SIM_MS);
    net_send(server, 1);
    net_run_for(rig, 100 * SIM_MS);
    net_black_out_for(rig, 300 * SIM_MS);
    net_run_for(rig, SIM_MIN);
    assert_int_equal(server->received_ns, SIM_S + 1400 * SIM_MS + net_hop_ns(1));
}

TEST_WITH(net_test, the_owner_hears_when_fifteen_retries_go_unanswered) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send_lost(&rig->client, 1);
    net_send_lost(server, 1);
    net_black_out_for(rig, SIM_H);
    /* Nine timeouts from 0.2 s to 51.2 s, and seven of a minute. */
    assert_int_equal(rig->client.failed_ns, SIM_S + 511 * NET_MIN_RTO_NS + 7 * SIM_MIN);
    assert_int_equal(server->failed_ns, rig->client.failed_ns);
}

static void lose_the_response(net_peer *server) {
    net_send_lost(server, NET_RESPONSE_BYTES);
}

/* With ns-3's timestamps it would be about as long as the connection is old. */
TEST_WITH(net_test, the_timeout_does_not_grow_with_age) {
    net_rig *rig = *state;
    rig->on_server_received = net_answer_requests;
    net_peer *server = net_start_connected(rig);
    for (int i = 0; i < 1000; i++) {
        net_send(&rig->client, NET_REQUEST_BYTES);
        net_run_for(rig, 10 * SIM_MS);
    }
    server->on_received = lose_the_response;
    net_send(&rig->client, NET_REQUEST_BYTES);
    net_run_for(rig, SIM_H);
    assert_near(rig->client.received_ns, 11 * SIM_S + NET_MIN_RTO_NS + 2 * NET_DELAY_NS, SIM_MS);
}

/* How long the second of two small writes takes. */
static int64_t second_write_ns(net_rig *rig) {
    net_peer *server = net_start_connected(rig);
    /* A connection's first segment is acknowledged at once. */
    net_send_and_wait(&rig->client, 1);
    net_send(&rig->client, 10);
    net_send_and_wait(&rig->client, 10);
    return server->received_ns - 2 * SIM_S;
}

TEST_WITH(net_test, without_nagle_each_write_leaves_at_once) {
    assert_int_equal(second_write_ns(*state), net_wire_ns(10) + net_hop_ns(10));
}

TEST_WITH(net_test, nagle_waits_for_the_delayed_ack) {
    net_rig *rig = *state;
    rig->network.tcp.nagle = true;
    const int64_t delays_ns[] = {0, 40 * SIM_MS, 150 * SIM_MS};
    for (size_t i = 0; i < COUNT_OF(delays_ns); i++) {
        rig->network.tcp.delayed_ack_ns = delays_ns[i];
        assert_int_equal(second_write_ns(rig), 2 * net_hop_ns(10) + delays_ns[i] + net_hop_ns(0));
    }
}

TEST_WITH(net_test, nagle_does_not_hold_back_a_retransmission) {
    net_rig *rig = *state;
    rig->network.tcp.nagle = true;
    net_peer *server = net_start_connected(rig);
    net_send_lost(&rig->client, 1);
    net_run_for(rig, SIM_H);
    assert_int_equal(server->received_ns, SIM_S + NET_MIN_RTO_NS + net_hop_ns(1));
}

TEST_WITH(net_test, an_ack_rides_on_the_response_unless_its_delay_is_0) {
    net_rig *rig = *state;
    rig->on_server_received = net_answer_requests;
    for (int64_t delay_ns = 0; delay_ns <= SIM_MS; delay_ns += SIM_MS) {
        rig->network.tcp.delayed_ack_ns = delay_ns;
        net_start_connected(rig);
        for (int i = 0; i < 2; i++) {
            net_send_and_wait(&rig->client, NET_REQUEST_BYTES);
        }
        assert_int_equal(rig->client.received_ns, 2 * SIM_S + net_hop_ns(NET_REQUEST_BYTES) +
                                                      (delay_ns == 0 ? net_wire_ns(0) : 0) +
                                                      net_hop_ns(NET_RESPONSE_BYTES));
    }
}

TEST_WITH(net_test, three_duplicate_acks_repair_a_loss_and_two_do_not) {
    net_rig *rig = *state;
    const size_t size_bytes = NET_REQUEST_BYTES;
    for (int followers = 2; followers <= 3; followers++) {
        net_peer *server = net_start_connected(rig);
        net_send_lost(&rig->client, size_bytes);
        for (int i = 0; i < followers; i++) {
            net_send(&rig->client, size_bytes);
        }
        net_run_for(rig, SIM_S);
        int64_t fast_ns = 3 * net_wire_ns(size_bytes) + 2 * net_hop_ns(size_bytes) + net_hop_ns(0);
        if (followers == 3) {
            assert_int_equal(server->received_ns, SIM_S + fast_ns);
        } else {
            assert_near(server->received_ns, SIM_S + NET_MIN_RTO_NS + NET_DELAY_NS, 100 * SIM_US);
        }
    }
}

TEST_WITH(net_test, the_peers_data_is_no_duplicate_ack) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send_lost(&rig->client, 1);
    for (int i = 0; i < 5; i++) {
        net_send(server, 1);
    }
    net_run_for(rig, SIM_S);
    assert_int_equal(server->received_ns, SIM_S + NET_MIN_RTO_NS + net_hop_ns(1));
}

TEST_WITH(net_test, one_stray_duplicate_ack_repairs_nothing) {
    net_rig *rig = *state;
    rig->network.tcp.delayed_ack_ns = 0;
    net_peer *server = net_start_connected(rig);
    /* Repeated needlessly after 200 ms, which brings the duplicate ACK after 500 ms. */
    rig->links[0].settings.delay.constant_ns = 150 * SIM_MS;
    net_send(&rig->client, 1);
    net_run_for(rig, 400 * SIM_MS);
    const int64_t hop_ns = 60 * SIM_MS;
    rig->links[0].settings.delay.constant_ns = hop_ns - net_wire_ns(1);
    net_send(&rig->client, 1);
    net_run_for(rig, SIM_MS);
    net_send_lost(&rig->client, 1);
    net_run_for(rig, SIM_S);
    assert_int_equal(server->received_ns, 1400 * SIM_MS + 2 * hop_ns + NET_MIN_RTO_NS + hop_ns);
}

TEST_WITH(net_test, a_full_buffer_leaves_at_the_rate_of_the_link) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    const int segments = SIM_SOCKET_BUFFER_BYTES / NET_SEGMENT_BYTES;
    for (int i = 0; i < 4; i++) {
        net_send_and_wait(&rig->client, (size_t)segments * NET_SEGMENT_BYTES);
    }
    assert_int_equal(server->received_ns,
                     4 * SIM_S + segments * net_wire_ns(NET_SEGMENT_BYTES) + NET_DELAY_NS);
}

/* Filling the gap hands the receiver a whole buffer at once. */
TEST_WITH(net_test, the_window_stays_open_after_a_gap_is_filled) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    for (int i = 0; i < 8; i++) {
        net_send_and_wait(&rig->client, SIM_SOCKET_BUFFER_BYTES);
    }
    net_send_lost(&rig->client, NET_SEGMENT_BYTES);
    net_send_and_wait(&rig->client, SIM_SOCKET_BUFFER_BYTES - NET_SEGMENT_BYTES);
    net_send_and_wait(&rig->client, 1);
    assert_int_equal(server->received_ns, 10 * SIM_S + net_hop_ns(1));
}

TEST_WITH(net_test, one_percent_loss_delays_two_percent_of_exchanges) {
    net_rig *rig = *state;
    rig->on_server_received = net_answer_requests;
    net_start_connected(rig);
    net_set_loss(rig, 0.01);
    const int exchanges = 12000;
    int delayed = 0;
    int delayed_more = 0;
    for (int i = 0; i < exchanges; i++) {
        int64_t sent_ns = sim_now_ns(rig->run);
        net_send(&rig->client, NET_REQUEST_BYTES);
        while (rig->client.received_ns < sent_ns) {
            assert_between(sim_now_ns(rig->run) - sent_ns, 0, 2 * SIM_S - 1);
            net_run_for(rig, 50 * SIM_MS);
        }
        int64_t extra_ns = rig->client.received_ns - sent_ns - 2 * NET_DELAY_NS;
        if (extra_ns > SIM_MS) {
            assert_between(extra_ns, NET_MIN_RTO_NS, 2 * SIM_S);
            delayed++;
            delayed_more += extra_ns > NET_MIN_RTO_NS + SIM_MS;
        }
    }
    const double chance = 1 - 0.99 * 0.99;
    assert_near(delayed, exchanges * chance, 4 * sqrt(exchanges * chance * (1 - chance)));
    /* That takes two losses, which can fall in three ways: 3.6 are expected. */
    assert_between(delayed_more, 0, 13);
}

int main(void) {
    return unit_run(NULL, NULL);
}
