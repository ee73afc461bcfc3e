/* The three kinds of port, routers and the tap, against times worked out by hand. */
#include "net_probe.h"

/* Host 1 sends five full frames at 1 Gbit/s, which reach the switch every 12,304 ns. Host 2's probe
 * gets there at 66,720 ns, while the first of them leaves for host 0. */
static int64_t probe_behind_five_frames(net_rig *rig, sim_scheduling scheduling) {
    net_make_short_star(rig, 3);
    rig->links[1].settings.rate_bps = 1e9;
    rig->network.switches.scheduling = scheduling;
    probe_start(rig);
    probe_load(rig, 1, 0, 5);
    const int64_t *arrived_ns = probe_at(rig, 2, 60 * SIM_US);
    net_run_for(rig, SIM_S);
    return *arrived_ns;
}

static int64_t longest_wait_ns(const net_rig *rig) {
    return sim_network_counters(rig->run, SIM_SAFETY_TRAFFIC).longest_wait_ns;
}

TEST_WITH(net_test, a_safety_frame_waits_for_all_or_for_the_one_on_the_wire) {
    net_rig *rig = *state;
    assert_int_equal(probe_behind_five_frames(rig, SIM_FIFO), 12304 + 5 * FULL_FRAME_NS + PROBE_NS);
    assert_int_equal(longest_wait_ns(rig), 12304 + 5 * FULL_FRAME_NS - 66720);
    assert_int_equal(probe_behind_five_frames(rig, SIM_PRIORITY), 12304 + FULL_FRAME_NS + PROBE_NS);
    assert_int_equal(longest_wait_ns(rig), 12304 + FULL_FRAME_NS - 66720);
}

TEST_WITH(net_test, safety_has_a_queue_of_its_own) {
    net_rig *rig = *state;
    rig->network.switches.queue_frames = 2;
    assert_int_equal(probe_behind_five_frames(rig, SIM_FIFO), NEVER_ARRIVED);
    assert_int_equal(dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_QUEUE), 1);
    assert_int_equal(dropped_count(rig, SIM_BEST_EFFORT, SIM_DROP_QUEUE), 2);
    assert_int_equal(probe_behind_five_frames(rig, SIM_PRIORITY), 12304 + FULL_FRAME_NS + PROBE_NS);
    assert_int_equal(dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_QUEUE), 0);
    assert_int_equal(dropped_count(rig, SIM_BEST_EFFORT, SIM_DROP_QUEUE), 2);
}

TEST_WITH(net_test, a_switch_that_clears_priority_makes_safety_wait) {
    net_rig *rig = *state;
    rig->network.switches.clears_priority = true;
    assert_int_equal(probe_behind_five_frames(rig, SIM_PRIORITY),
                     12304 + 5 * FULL_FRAME_NS + PROBE_NS);
}

TEST_WITH(net_test, a_host_sends_safety_first_unless_told_not_to) {
    net_rig *rig = *state;
    rig->network.switches.scheduling = SIM_PRIORITY;
    for (int ahead = 1; ahead <= 3; ahead += 2) {
        rig->network.hosts_ignore_priority = ahead == 3;
        probe_start(rig);
        probe_load(rig, 1, 0, 3);
        const int64_t *arrived_ns = probe_at(rig, 1, 0);
        net_run_for(rig, SIM_S);
        assert_int_equal(*arrived_ns, ahead * FULL_FRAME_NS + PROBE_NS + NET_DELAY_NS);
    }
}

/* Safety alone for 250 us of each millisecond, and then the others alone. */
static void make_gated_star(net_rig *rig) {
    static const sim_gate_entry entries[] = {{250 * SIM_US, {false, true}},
                                             {750 * SIM_US, {true, false}}};
    net_make_short_star(rig, 2);
    rig->network.switches.scheduling = SIM_GATED;
    rig->network.switches.gates = (sim_gate_settings){entries, 2, 0, SIM_FULL_FRAME_GUARD};
}

/* When a probe that reaches the switch at `at_ns` starts there. */
static int64_t gated_start_ns(net_rig *rig, sim_traffic_class traffic_class, int64_t at_ns) {
    probe_start(rig);
    const int64_t *arrived_ns = probe_as(rig, traffic_class, 1, 0, at_ns - PROBE_NS);
    net_run_for(rig, SIM_S);
    return *arrived_ns - PROBE_NS;
}

TEST_WITH(net_test, a_safety_frame_must_end_within_its_window) {
    net_rig *rig = *state;
    make_gated_star(rig);
    assert_int_equal(gated_start_ns(rig, SIM_SAFETY_TRAFFIC, 243280), 243280);
    assert_int_equal(gated_start_ns(rig, SIM_SAFETY_TRAFFIC, 243281), SIM_MS);
    assert_int_equal(gated_start_ns(rig, SIM_SAFETY_TRAFFIC, 7600 * SIM_US), 8 * SIM_MS);
    rig->network.switches.gates.offset_ns = 900 * SIM_US;
    assert_int_equal(gated_start_ns(rig, SIM_SAFETY_TRAFFIC, 143280), 143280);
    assert_int_equal(gated_start_ns(rig, SIM_SAFETY_TRAFFIC, 143281), 900 * SIM_US);
}

TEST_WITH(net_test, the_guard_band_holds_back_even_a_small_frame) {
    net_rig *rig = *state;
    make_gated_star(rig);
    assert_int_equal(gated_start_ns(rig, SIM_BEST_EFFORT, 100 * SIM_US), 250 * SIM_US);
    assert_int_equal(gated_start_ns(rig, SIM_BEST_EFFORT, 876960), 876960);
    assert_int_equal(gated_start_ns(rig, SIM_BEST_EFFORT, 876961), 1250 * SIM_US);
    rig->network.switches.gates.guard_band_ns = 0;
    assert_int_equal(gated_start_ns(rig, SIM_BEST_EFFORT, 993280), 993280);
    assert_int_equal(gated_start_ns(rig, SIM_BEST_EFFORT, 993281), 1250 * SIM_US);
}

TEST_WITH(net_test, a_window_may_reach_across_the_end_of_the_cycle) {
    net_rig *rig = *state;
    static const sim_gate_entry entries[] = {
        {4 * SIM_US, {true, true}}, {992 * SIM_US, {true, false}}, {4 * SIM_US, {true, true}}};
    make_gated_star(rig);
    rig->network.switches.gates = (sim_gate_settings){entries, 3, 0, 0};
    assert_int_equal(gated_start_ns(rig, SIM_SAFETY_TRAFFIC, 998 * SIM_US), 1996 * SIM_US);
    assert_int_equal(gated_start_ns(rig, SIM_BEST_EFFORT, 998 * SIM_US), 998 * SIM_US);
    /* 8 us hold 100 bytes, and this takes 101. */
    sim_datagram_send(rig->run, SIM_SAFETY_TRAFFIC, 1, 0, NET_PORT, NULL, 35);
    net_run_for(rig, SIM_S);
    assert_int_equal(dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_QUEUE), 1);
}

TEST_WITH(net_test, the_window_is_free_under_any_load) {
    net_rig *rig = *state;
    make_gated_star(rig);
    net_make_short_star(rig, 3);
    probe_start(rig);
    probe_load(rig, 2, 0, 60);
    const int64_t *safety_ns = probe_at(rig, 1, 5 * SIM_MS - PROBE_NS);
    const int64_t *behind_ns = probe_as(rig, SIM_BEST_EFFORT, 2, 0, 0);
    net_run_for(rig, SIM_S);
    assert_int_equal(*safety_ns, 5 * SIM_MS + PROBE_NS);
    /* Six full frames fit into 750 us, and what is left lies in the guard band. */
    assert_int_equal(*behind_ns, 10250 * SIM_US + PROBE_NS);
}

typedef struct {
    sim_tapped_frame frames[16];
    size_t count;
} tapped;

static void keep_frame(void *context, const sim_tapped_frame *frame) {
    tapped *all = context;
    assert_true(all->count < COUNT_OF(all->frames));
    all->frames[all->count++] = *frame;
}

TEST_WITH(net_test, the_tap_shows_a_safety_connection_in_its_class) {
    net_rig *rig = *state;
    rig->on_server_received = net_answer_requests;
    net_start(rig);
    tapped all = {0};
    sim_tap(rig->run, 1, keep_frame, &all);
    rig->client.socket.traffic_class = SIM_SAFETY_TRAFFIC;
    net_connect(&rig->client, 1);
    net_run_for(rig, SIM_S);
    net_send_and_wait(&rig->client, NET_REQUEST_BYTES);
    sim_socket_close(&rig->client.socket);

    int64_t request_ns = SIM_S + net_hop_ns(NET_REQUEST_BYTES);
    int64_t response_ns = request_ns + net_wire_ns(0) + net_hop_ns(NET_RESPONSE_BYTES);
    const struct {
        int64_t time_ns;
        bool is_outgoing;
        uint8_t flags;
        uint32_t sequence, acknowledgement, payload_bytes;
    } expected[] = {
        {0, true, SIM_TCP_SYN, 0, 0, 0},
        {2 * net_hop_ns(0), false, SIM_TCP_SYN | SIM_TCP_ACK, 0, 1, 0},
        {2 * net_hop_ns(0), true, SIM_TCP_ACK, 1, 1, 0},
        {SIM_S, true, SIM_TCP_ACK, 1, 1, NET_REQUEST_BYTES},
        {request_ns + net_hop_ns(0), false, SIM_TCP_ACK, 1, 111, 0},
        {response_ns, false, SIM_TCP_ACK, 1, 111, NET_RESPONSE_BYTES},
        {response_ns + NET_DELAYED_ACK_NS, true, SIM_TCP_ACK, 111, 126, 0},
        {2 * SIM_S, true, SIM_TCP_RST, 111, 0, 0},
    };
    assert_int_equal(all.count, COUNT_OF(expected));
    assert_int_equal(rig->client.received_ns, response_ns);
    for (size_t i = 0; i < all.count; i++) {
        const sim_tapped_frame *frame = &all.frames[i];
        assert_int_equal(frame->time_ns, expected[i].time_ns);
        assert_int_equal(frame->is_outgoing, expected[i].is_outgoing);
        assert_int_equal(frame->tcp.flags, expected[i].flags);
        assert_int_equal(frame->tcp.sequence, expected[i].sequence);
        assert_int_equal(frame->tcp.acknowledgement, expected[i].acknowledgement);
        assert_int_equal(frame->payload_bytes, expected[i].payload_bytes);
        assert_int_equal(frame->is_outgoing ? frame->to_port : frame->from_port, NET_PORT);
        assert_int_equal(frame->from_address, frame->is_outgoing ? 0x0A000002 : 0x0A000001);
        assert_int_equal(frame->traffic_class, SIM_SAFETY_TRAFFIC);
    }
}

TEST_WITH(net_test, a_router_delays_fragments_and_parts_subnets) {
    net_rig *rig = *state;
    net_make_star(rig, 2);
    rig->switches[0] = (sim_switch){
        "gateway", SIM_ROUTER, {.queue_frames = 8, .forwarding_delay_ns = 300 * SIM_US}};
    rig->network.switch_list = rig->switches;
    net_start(rig);
    tapped all = {0};
    sim_tap(rig->run, 0, keep_frame, &all);
    sim_datagram_send(rig->run, SIM_BEST_EFFORT, 1, 0, NET_PORT, NULL, 1472 + 1480);
    net_run_for(rig, SIM_S);
    assert_int_equal(all.count, 2);
    for (int64_t i = 0; i < 2; i++) {
        const sim_tapped_frame *frame = &all.frames[i];
        assert_int_equal(frame->time_ns, (i + 2) * FULL_FRAME_NS + 2 * NET_DELAY_NS + 300 * SIM_US);
        assert_int_equal(frame->from_address, 0x0A010002);
        assert_int_equal(frame->to_address, 0x0A000001);
        assert_memory_equal(frame->from_mac, ((uint8_t[]){2, 1, 0, 0, 0, 0}), 6);
        assert_int_equal(frame->time_to_live, 63);
        assert_int_equal(frame->udp.fragment_offset_bytes, 1480 * i);
        assert_int_equal(frame->udp.has_more_fragments, i == 0);
        assert_int_equal(frame->udp.datagram_bytes, i == 0 ? 2952 : 0);
    }
}

TEST_WITH(fast_test, the_backlog_is_the_queued_wire_time) {
    net_rig *rig = *state;
    for (sim_scheduling scheduling = SIM_FIFO; scheduling <= SIM_PRIORITY; scheduling++) {
        rig->network.switches.scheduling = scheduling;
        probe_start(rig);
        probe_load(rig, 1, 0, 4);
        net_run_for(rig, 1000);
        assert_int_equal(sim_network_backlog_ns(rig->run), 4 * FULL_FRAME_NS - 1000);
    }
}

/* A request in two writes: Nagle's algorithm holds the second until the first is acknowledged, and
 * the server delays that, since it has nothing to answer yet. */
TEST_WITH(net_test, nagle_meets_a_delayed_ack) {
    net_rig *rig = *state;
    rig->network.tcp.delayed_ack_ns = 200 * SIM_MS;
    rig->network.tcp.min_rto_ns = SIM_S;
    rig->network.tcp.split_writes = SIM_SPLIT_CLIENT;
    for (int uses_nagle = 0; uses_nagle <= 1; uses_nagle++) {
        rig->network.tcp.nagle = uses_nagle;
        net_peer *server = net_start_connected(rig);
        /* A connection's first segment is acknowledged at once. */
        net_send_and_wait(&rig->client, 1);
        net_send_and_wait(&rig->client, 8 + 102);
        int64_t wait_ns =
            uses_nagle ? net_hop_ns(8) + 200 * SIM_MS + net_hop_ns(0) : net_wire_ns(8);
        assert_int_equal(server->received_ns, 2 * SIM_S + wait_ns + net_hop_ns(102));
        net_send_and_wait(server, 110);
        assert_int_equal(rig->client.received_ns, 3 * SIM_S + net_hop_ns(110));
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}
