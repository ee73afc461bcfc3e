/* Links that fail or lose bursts, rings that heal and hosts that restart, against hand values. */
#include "net_probe.h"
#include "sim_core/kernel/run.h"

#include <math.h>

#define HOP_NS (PROBE_NS + NET_DELAY_NS)
#define RECOVERY_NS (200 * SIM_MS)

static void add_trunk(net_rig *rig, uint32_t from_switch, uint32_t to_switch, bool is_standby) {
    sim_link *link = &rig->links[rig->network.link_count++];
    link->ends[0] = rig->network.host_count + from_switch;
    link->ends[1] = rig->network.host_count + to_switch;
    link->is_standby = is_standby;
}

/* Link i joins host i to switch i, and link `count` + i joins that to the next. */
static void make_line(net_rig *rig, uint32_t count) {
    rig->network.host_count = rig->network.switch_count = count;
    rig->network.link_count = count;
    rig->network.recovery_ns = RECOVERY_NS;
    for (uint32_t i = 0; i < count; i++) {
        rig->links[i].ends[1] = count + i;
    }
    for (uint32_t i = 0; i + 1 < count; i++) {
        add_trunk(rig, i, i + 1, false);
    }
}

/* From host 1 to host 0 is 3 hops by link 4, and 5 the other way round. */
static void make_ring(net_rig *rig) {
    make_line(rig, 4);
    add_trunk(rig, 3, 0, true);
}

/* `at_ns` is kept. */
static sim_outage *add_outage(net_rig *rig, uint32_t link, const int64_t *at_ns, int64_t lasts_ns) {
    rig->network.outages = rig->outages;
    sim_outage *outage = &rig->outages[rig->network.outage_count++];
    *outage = (sim_outage){"cut", link, at_ns, 1, .lasts = {.constant_ns = lasts_ns}};
    return outage;
}

/* How many hops a probe from host 1 takes to host 0, or 0 if it is lost. */
static int64_t hops_at(net_rig *rig, int64_t at_ns) {
    probe_start(rig);
    const int64_t *arrived_ns = probe_at(rig, 1, at_ns);
    sim_run_until(rig->run, at_ns + SIM_S);
    bool is_lost = *arrived_ns == NEVER_ARRIVED;
    assert_int_equal(dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_OUTAGE), is_lost);
    assert_true(is_lost || (*arrived_ns - at_ns) % HOP_NS == 0);
    return is_lost ? 0 : (*arrived_ns - at_ns) / HOP_NS;
}

TEST_WITH(net_test, a_link_that_is_down_loses_what_is_on_it_and_what_comes) {
    net_rig *rig = *state;
    add_outage(rig, 0, &(int64_t){SIM_S}, SIM_S);
    assert_int_equal(hops_at(rig, SIM_S - HOP_NS - 1), 1);
    assert_int_equal(hops_at(rig, SIM_S - HOP_NS), 0);
    assert_int_equal(hops_at(rig, 2 * SIM_S - 1), 0);
    assert_int_equal(hops_at(rig, 2 * SIM_S + 1), 1);
}

TEST_WITH(net_test, overlapping_outages_end_with_the_last) {
    net_rig *rig = *state;
    add_outage(rig, 0, (int64_t[]){SIM_S, 2 * SIM_S, 9 * SIM_S}, 2 * SIM_S)->at_count = 3;
    add_outage(rig, 0, &(int64_t){3900 * SIM_MS}, SIM_S);
    for (int64_t tenths = 5; tenths < 120; tenths += 10) {
        bool is_down = (tenths > 10 && tenths < 49) || (tenths > 90 && tenths < 110);
        assert_int_equal(hops_at(rig, tenths * 100 * SIM_MS), !is_down);
    }
}

TEST_WITH(net_test, a_ring_heals_after_its_recovery_time) {
    net_rig *rig = *state;
    make_ring(rig);
    add_outage(rig, 4, &(int64_t){SIM_S}, SIM_LONGEST_NS);
    assert_int_equal(hops_at(rig, 0), 3);
    /* The first switch decides one hop after the sending. */
    assert_int_equal(hops_at(rig, SIM_S + RECOVERY_NS - HOP_NS - 1), 0);
    assert_int_equal(hops_at(rig, SIM_S + RECOVERY_NS - HOP_NS), 5);
}

TEST_WITH(net_test, a_repaired_link_takes_over_again_after_the_recovery_time) {
    net_rig *rig = *state;
    make_ring(rig);
    add_outage(rig, 4, (int64_t[]){SIM_S, 5 * SIM_S}, SIM_S)->at_count = 2;
    int64_t back_ns = 2 * SIM_S + RECOVERY_NS;
    assert_int_equal(hops_at(rig, back_ns - 4 * HOP_NS - 1), 5);
    /* It is on the standby link when that is blocked, or meets a switch that would send it back. */
    assert_int_equal(hops_at(rig, back_ns - 4 * HOP_NS), 0);
    assert_int_equal(hops_at(rig, back_ns - HOP_NS - 1), 0);
    assert_int_equal(hops_at(rig, back_ns - HOP_NS), 3);
    assert_int_equal(hops_at(rig, 5100 * SIM_MS), 0);
    rig->network.switch_back_ns = 30 * SIM_MS;
    assert_int_equal(hops_at(rig, back_ns + 30 * SIM_MS - HOP_NS - 1), 0);
    assert_int_equal(hops_at(rig, back_ns + 30 * SIM_MS - HOP_NS), 3);
}

TEST_WITH(net_test, a_short_outage_ends_before_the_ring_heals) {
    net_rig *rig = *state;
    make_ring(rig);
    add_outage(rig, 4, &(int64_t){SIM_S}, 50 * SIM_MS);
    assert_int_equal(hops_at(rig, 1050 * SIM_MS), 3);
    assert_int_equal(hops_at(rig, 1220 * SIM_MS), 3);
}

TEST_WITH(net_test, a_ring_cut_twice_parts_until_one_repair) {
    net_rig *rig = *state;
    make_ring(rig);
    add_outage(rig, 4, &(int64_t){SIM_S}, SIM_LONGEST_NS);
    add_outage(rig, 6, &(int64_t){2 * SIM_S}, SIM_S);
    assert_int_equal(hops_at(rig, 2900 * SIM_MS), 0);
    assert_int_equal(hops_at(rig, 3 * SIM_S), 5);
}

/* Switches 0 1 2 over 5 4 3, with standby links at 1-4 and 0-5. */
TEST_WITH(net_test, each_failure_in_a_grid_takes_its_own_recovery_time) {
    net_rig *rig = *state;
    make_line(rig, 6);
    add_trunk(rig, 0, 5, true);
    add_trunk(rig, 1, 4, true);
    add_outage(rig, 6, &(int64_t){SIM_S}, SIM_LONGEST_NS);
    assert_int_equal(hops_at(rig, 1250 * SIM_MS), 7);
    add_outage(rig, 8, &(int64_t){1150 * SIM_MS}, SIM_LONGEST_NS);
    assert_int_equal(hops_at(rig, 1340 * SIM_MS), 0);
    assert_int_equal(hops_at(rig, 1350 * SIM_MS), 5);
}

TEST_WITH(fast_test, routes_take_little_memory_in_a_long_line) {
    net_rig *rig = *state;
    make_line(rig, 500);
    probe_start(rig);
    /* A table of all hosts in each switch would take 4 kB for each by itself. */
    assert_between(rig->run->arena_used_bytes, 0, 500 * 2000);
    const int64_t *up_ns = probe_at(rig, 499, 0);
    const int64_t *down_ns = probe_as(rig, SIM_BEST_EFFORT, 100, 300, 0);
    net_run_for(rig, SIM_S);
    assert_int_equal(*up_ns, 501 * HOP_NS);
    assert_int_equal(*down_ns, 202 * HOP_NS);
}

typedef struct {
    double lost_share, mean_run_frames, both_ways_share;
} losses;

enum { PROBE_COUNT = 20000 };

/* A probe each millisecond in each direction. */
static losses measure_losses(net_rig *rig) {
    probe_start(rig);
    const int64_t *(*arrivals_ns)[2] = sim_alloc(rig->run, PROBE_COUNT, sizeof *arrivals_ns);
    for (int64_t i = 0; i < PROBE_COUNT; i++) {
        arrivals_ns[i][0] = probe_at(rig, 1, i * SIM_MS);
        arrivals_ns[i][1] = probe_as(rig, SIM_BEST_EFFORT, 0, 1, i * SIM_MS);
        net_run_for(rig, SIM_MS);
    }
    net_run_for(rig, SIM_S);
    double lost_count = 0, run_count = 0, both_count = 0;
    for (size_t i = 0; i < PROBE_COUNT; i++) {
        if (*arrivals_ns[i][0] == NEVER_ARRIVED) {
            lost_count++;
            run_count += i == 0 || *arrivals_ns[i - 1][0] != NEVER_ARRIVED;
            both_count += *arrivals_ns[i][1] == NEVER_ARRIVED;
        }
    }
    return (losses){lost_count / PROBE_COUNT, lost_count / run_count, both_count / lost_count};
}

/* The tolerances of these three are about four standard deviations. */
TEST_WITH(fast_test, bursts_by_frame_follow_their_chain) {
    net_rig *rig = *state;
    rig->links[0].settings.burst = (sim_burst_settings){.enter = 0.05, .leave = 0.2, .loss = 1};
    losses seen = measure_losses(rig);
    assert_near(seen.lost_share, 0.05 / (0.05 + 0.2), 0.03);
    assert_near(seen.mean_run_frames, 1 / 0.2, 0.65);
    assert_near(seen.both_ways_share, 0.2, 0.07);
    assert_int_equal(dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_LOSS),
                     llround(seen.lost_share * PROBE_COUNT));
    rig->links[0].settings.burst.loss = 0.5;
    rig->links[0].settings.loss = 0.1;
    assert_near(measure_losses(rig).lost_share, 0.2 * 0.5 + 0.8 * 0.1, 0.017);
}

TEST_WITH(fast_test, bursts_by_time_hit_both_directions) {
    net_rig *rig = *state;
    rig->links[0].settings.burst =
        (sim_burst_settings){.mean_gap_ns = 20 * SIM_MS, .mean_length_ns = 5 * SIM_MS, .loss = 1};
    losses seen = measure_losses(rig);
    assert_near(seen.lost_share, 0.2, 0.033);
    /* A burst is over 1 ms later with the chance 0.8 (1 - exp(-1/20 - 1/5)). */
    assert_near(seen.mean_run_frames, 1 / (0.8 * (1 - exp(-0.25))), 0.8);
    assert_near(seen.both_ways_share, 1, 0);
}

TEST_WITH(fast_test, outages_at_a_rate_cover_their_share_of_time) {
    net_rig *rig = *state;
    sim_outage *outage = add_outage(rig, 0, NULL, 4 * SIM_MS);
    outage->at_count = 0;
    outage->rate_hz = 50;
    /* A frame is lost if one starts in the 4 ms before it, or while it is on its way. */
    assert_near(measure_losses(rig).lost_share, 1 - exp(-50 * 0.00500672), 0.026);
}

TEST_WITH(net_test, a_stopped_host_is_silent_and_then_resets) {
    net_rig *rig = *state;
    net_peer *server = net_start_connected(rig);
    net_send(server, 1);
    sim_host_stop(rig->run, 0);
    assert_false(sim_socket_is_open(&server->socket));
    net_send(&rig->client, 1);
    net_run_for(rig, 500 * SIM_MS);
    assert_int_equal(rig->client.failed_ns, -1);
    sim_host_start(rig->run, 0);
    net_run_for(rig, 500 * SIM_MS);
    /* The byte goes again after 200 ms, and after 400 more. */
    assert_int_equal(rig->client.failed_ns, 1600 * SIM_MS + net_hop_ns(1) + net_hop_ns(0));
    assert_int_equal(rig->client.received_bytes, 0);
    assert_int_equal(server->failed_ns, -1);
    assert_int_equal(dropped_count(rig, SIM_BEST_EFFORT, SIM_DROP_OUTAGE), 3);
    net_connect(&rig->client, 1);
    net_run_for(rig, SIM_S);
    assert_int_equal(rig->client.connected_ns, 2 * SIM_S + 2 * net_hop_ns(0));
}

int main(void) {
    return unit_run(NULL, NULL);
}
