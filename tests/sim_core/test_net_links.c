/* Links and switches, against times and counts worked out from Ethernet's framing. */
#include "net_rig.h"

#include <math.h>

TEST_WITH(net_test, a_frame_takes_its_wire_time_and_the_delay) {
    net_rig *rig = *state;
    /* Padded, just not padded, a request, and the largest. */
    const size_t sizes_bytes[] = {1, 6, 7, NET_REQUEST_BYTES, NET_SEGMENT_BYTES};
    const int64_t wire_ns[] = {6720, 6720, 6800, 15040, 123040};
    for (size_t i = 0; i < COUNT_OF(sizes_bytes); i++) {
        net_peer *server = net_start_connected(rig);
        net_send_and_wait(&rig->client, sizes_bytes[i]);
        assert_int_equal(server->received_bytes, sizes_bytes[i]);
        assert_int_equal(server->received_ns, SIM_S + wire_ns[i] + NET_DELAY_NS);
    }
}

TEST_WITH(net_test, the_rate_sets_the_wire_time) {
    net_rig *rig = *state;
    rig->links[0].settings.rate_bps = 1e9;
    net_peer *server = net_start_connected(rig);
    net_send_and_wait(&rig->client, NET_SEGMENT_BYTES);
    assert_int_equal(server->received_ns, SIM_S + 12304 + NET_DELAY_NS);
}

TEST_WITH(net_test, both_directions_send_at_once) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send(&rig->client, 5 * (size_t)NET_SEGMENT_BYTES);
    net_send_and_wait(server, 5 * (size_t)NET_SEGMENT_BYTES);
    int64_t expected_ns = SIM_S + 5 * net_wire_ns(NET_SEGMENT_BYTES) + NET_DELAY_NS;
    assert_int_equal(server->received_ns, expected_ns);
    assert_int_equal(rig->client.received_ns, expected_ns);
}

TEST_WITH(net_test, a_switch_stores_waits_and_forwards) {
    net_rig *rig = *state;
    net_make_star(rig, 3);
    rig->network.switches.forwarding_delay_ns = 7 * SIM_US;
    net_peer *server = net_start_connected(rig);
    net_send_and_wait(&rig->client, NET_REQUEST_BYTES);
    assert_int_equal(server->received_ns, SIM_S + 2 * net_hop_ns(NET_REQUEST_BYTES) + 7 * SIM_US);
}

TEST_WITH(net_test, frames_cross_a_chain_of_switches) {
    net_rig *rig = *state;
    const uint32_t ends[][2] = {{0, 2}, {3, 2}, {3, 4}, {4, 1}};
    rig->network.switch_count = 3;
    rig->network.link_count = COUNT_OF(ends);
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        rig->links[i].ends[0] = ends[i][0];
        rig->links[i].ends[1] = ends[i][1];
    }
    net_start_connected(rig);
    assert_int_equal(rig->client.connected_ns, 8 * net_hop_ns(0));
}

/* Ten frames reach the switch while the first is still leaving by a slow link. */
TEST_WITH(net_test, a_switch_port_holds_its_queue_and_drops_the_rest) {
    net_rig *rig = *state;
    net_make_star(rig, 2);
    rig->links[0].settings.rate_bps = 1e6;
    for (uint32_t queue_frames = 0; queue_frames <= 9; queue_frames += 3) {
        rig->network.switches.queue_frames = queue_frames;
        net_peer *server = net_start_connected(rig);
        for (int i = 0; i < 10; i++) {
            net_send(&rig->client, NET_REQUEST_BYTES);
        }
        net_run_for(rig, NET_MIN_RTO_NS);
        assert_int_equal(server->received_bytes, (queue_frames + 1) * NET_REQUEST_BYTES);
    }
}

TEST_WITH(net_test, a_host_holds_a_thousand_frames) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    for (int i = 0; i < 1200; i++) {
        net_send(&rig->client, 1);
    }
    net_run_for(rig, NET_MIN_RTO_NS);
    assert_int_equal(server->received_bytes, 1 + 1000);
}

/* A fair queue, such as ns-3 installs by default, would let it jump ahead. */
TEST_WITH(net_test, a_small_flow_waits_behind_a_large_one) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_peer *large = net_add_client(rig, 1);
    net_run_for(rig, SIM_S);
    for (int i = 0; i < 900; i++) {
        net_send(large, 10);
    }
    net_send_and_wait(&rig->client, NET_REQUEST_BYTES);
    assert_int_equal(server->received_ns,
                     2 * SIM_S + 900 * net_wire_ns(10) + net_hop_ns(NET_REQUEST_BYTES));
}

/* With ARP there would be a round trip more, and all but three of the SYNs would be dropped. */
TEST_WITH(net_test, the_first_frames_need_no_address_resolution) {
    net_rig *rig = *state;
    net_start(rig);
    net_peer *clients[8];
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        clients[i] = net_add_client(rig, 1);
    }
    net_run_for(rig, SIM_S);
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        assert_int_equal(clients[i]->connected_ns, 2 * net_hop_ns(0) + (int64_t)i * net_wire_ns(0));
    }
}

/* A flooded SYN would be in the way on the slow link to host 2. */
TEST_WITH(net_test, a_switch_floods_neither_at_first_nor_after_a_long_silence) {
    net_rig *rig = *state;
    net_make_star(rig, 3);
    rig->links[2].settings.rate_bps = 10e3;
    const int64_t slow_hop_ns = 10000 * net_wire_ns(0) + NET_DELAY_NS;
    for (int64_t start_ns = 0; start_ns <= SIM_D; start_ns += SIM_D) {
        net_start(rig);
        net_run_for(rig, start_ns);
        net_connect(&rig->client, 1);
        net_add_client(rig, 1);
        const net_peer *slow = net_add_client(rig, 2);
        net_run_for(rig, SIM_S);
        assert_int_equal(slow->connected_ns, start_ns + 2 * (slow_hop_ns + net_hop_ns(0)));
    }
}

/* One segment every 10 s, so that each is on its own. */
static int64_t next_one_way_ns(net_rig *rig, size_t size_bytes) {
    int64_t sent_ns = sim_now_ns(rig->run);
    net_send(&rig->client, size_bytes);
    net_run_for(rig, 10 * SIM_S);
    return rig->servers[0].received_ns - sent_ns;
}

TEST_WITH(net_test, loss_counts_per_frame_and_link_whatever_the_size) {
    net_rig *rig = *state;
    net_make_star(rig, 2);
    const int trials = 4000;
    const double chance = 1 - 0.98 * 0.98;
    const size_t sizes_bytes[] = {1, NET_SEGMENT_BYTES};
    for (size_t i = 0; i < COUNT_OF(sizes_bytes); i++) {
        rig->seed = 1 + i;
        net_set_loss(rig, 0);
        net_start_connected(rig);
        net_set_loss(rig, 0.02);
        int lost = 0;
        for (int trial = 0; trial < trials; trial++) {
            lost += next_one_way_ns(rig, sizes_bytes[i]) != 2 * net_hop_ns(sizes_bytes[i]);
        }
        assert_near(lost, trials * chance, 4 * sqrt(trials * chance * (1 - chance)));
    }
}

TEST_WITH(net_test, a_random_delay_is_drawn_for_each_frame) {
    net_rig *rig = *state;
    rig->links[0].settings.delay = (sim_delay){SIM_UNIFORM, .uniform = {SIM_MS, 3 * SIM_MS}};
    net_start_connected(rig);
    const int trials = 2000;
    int in_lowest_quarter = 0;
    for (int trial = 0; trial < trials; trial++) {
        int64_t delay_ns = next_one_way_ns(rig, 1) - net_wire_ns(1);
        assert_between(delay_ns, SIM_MS, 3 * SIM_MS);
        in_lowest_quarter += delay_ns < 1500 * SIM_US;
    }
    assert_near(in_lowest_quarter, trials * 0.25, 4 * sqrt(trials * 0.25 * 0.75));
}

/* Each connection's SYN and SYN-ACK follow those of the one before. */
TEST_WITH(net_test, no_frame_overtakes_another) {
    net_rig *rig = *state;
    rig->links[0].settings.delay = (sim_delay){SIM_EXPONENTIAL, .exponential = {10 * SIM_MS}};
    net_start(rig);
    net_peer *clients[50];
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        clients[i] = net_add_client(rig, 1);
    }
    net_run_for(rig, SIM_S);
    for (size_t i = 1; i < COUNT_OF(clients); i++) {
        assert_between(clients[i]->connected_ns, fmax(1, (double)clients[i - 1]->connected_ns),
                       SIM_S);
    }
}

TEST_WITH(net_test, a_thousand_hosts_share_a_switch) {
    net_rig *rig = *state;
    net_make_star(rig, NET_MAX_HOSTS);
    rig->network.switches.queue_frames = 2 * NET_MAX_HOSTS;
    rig->on_server_received = net_answer_requests;
    net_start(rig);
    net_peer *clients[NET_MAX_HOSTS];
    for (uint32_t host = 1; host < NET_MAX_HOSTS; host++) {
        clients[host] = net_add_client(rig, host);
        net_send(clients[host], NET_REQUEST_BYTES);
    }
    net_run_for(rig, 100 * SIM_MS);
    for (uint32_t host = 1; host < NET_MAX_HOSTS; host++) {
        assert_int_equal(clients[host]->connected_ns,
                         4 * net_hop_ns(0) + (host - 1) * net_wire_ns(0));
        assert_int_equal(clients[host]->received_bytes, NET_RESPONSE_BYTES);
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}
