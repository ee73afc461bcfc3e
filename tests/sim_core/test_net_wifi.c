/* Wi-Fi on ns-3. Host 0 is wired to the access point, and the others are its stations. */
#include "net_probe.h"

#include <string.h>

static void make_cell(net_rig *rig, uint32_t station_count, sim_wifi_standard standard) {
    net_make_short_star(rig, 1 + station_count);
    for (uint32_t i = 1; i <= station_count; i++) {
        rig->links[i].is_wireless = true;
    }
    rig->network.wifi = (sim_wifi_settings){.standard = standard, .distance_m = 3};
}

TEST_WITH(fast_test, the_fast_engine_refuses_it) {
    net_rig *rig = *state;
    make_cell(rig, 1, SIM_WIFI_N);
    assert_contains(sim_engine_refusal(&sim_fast_engine, &rig->network), "Wi-Fi");
}

/* IEEE 802.11-2020, 17.4.3: the probe's 46 bytes have 8 of LLC, 26 of header and 4 of checksum.
 * With 22 more bits that is 4 symbols of 4 us at 54 Mbit/s, after a preamble of 20 us. */
TEST_WITH(ns3_test, a_frame_takes_its_air_time_and_the_extra_delay) {
    net_rig *rig = *state;
    make_cell(rig, 1, SIM_WIFI_A);
    rig->network.wifi.extra_delay.constant_ns = 3 * SIM_MS;
    probe_start(rig);
    int64_t least_ns = SIM_NEVER;
    for (int64_t at_ns = SIM_S; at_ns < 3 * SIM_S; at_ns += 10 * SIM_MS + 1001) {
        const int64_t *arrived_ns = probe_at(rig, 1, at_ns);
        sim_run_until(rig->run, at_ns + 10 * SIM_MS);
        assert_int_not_equal(*arrived_ns, NEVER_ARRIVED);
        least_ns = *arrived_ns - at_ns < least_ns ? *arrived_ns - at_ns : least_ns;
    }
    /* Light takes 10 ns. A sender may wait for the next slot of 9 us. */
    assert_between(least_ns - 3 * SIM_MS, 36010 + PROBE_NS, 36010 + PROBE_NS + 9 * SIM_US);
}

TEST_WITH(ns3_test, every_standard_carries_tcp_from_the_start) {
    net_rig *rig = *state;
    rig->on_server_received = net_answer_requests;
    for (sim_wifi_standard standard = 0; standard <= SIM_WIFI_AX; standard++) {
        make_cell(rig, 2, standard);
        probe_start(rig);
        const int64_t *across_ns = probe_as(rig, SIM_SAFETY_TRAFFIC, 1, 2, 0);
        net_connect(&rig->client, 1);
        net_send(&rig->client, 100 * (size_t)NET_REQUEST_BYTES);
        /* Less than a repeated SYN would take. */
        net_run_for(rig, 900 * SIM_MS);
        assert_int_equal(rig->client.received_bytes, 100 * NET_RESPONSE_BYTES);
        assert_int_not_equal(*across_ns, NEVER_ARRIVED);
    }
}

TEST_WITH(ns3_test, handovers_black_a_station_out) {
    net_rig *rig = *state;
    make_cell(rig, 1, SIM_WIFI_N);
    rig->network.wifi.handover_interval.constant_ns = 400 * SIM_MS;
    rig->network.wifi.handover_gap.constant_ns = 100 * SIM_MS;
    probe_start(rig);
    for (int64_t at_ns = SIM_S; at_ns < 3 * SIM_S; at_ns += 10 * SIM_MS) {
        probe_at(rig, 1, at_ns);
    }
    net_run_for(rig, 4 * SIM_S);
    /* Four gaps of ten probes, and perhaps one on the air as each begins. */
    assert_between(dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_OUTAGE), 40, 44);
}

TEST_WITH(ns3_test, a_station_out_of_range_gets_nothing_through) {
    net_rig *rig = *state;
    make_cell(rig, 1, SIM_WIFI_N);
    rig->network.wifi.distance_m = 1000;
    probe_start(rig);
    probe_at(rig, 1, 0);
    probe_at(rig, 1, 2 * SIM_S);
    net_run_for(rig, 3 * SIM_S);
    assert_int_equal(dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_OUTAGE), 2);
}

static int64_t delay_behind_load_ns(net_rig *rig, sim_scheduling scheduling) {
    rig->network.switches.scheduling = scheduling;
    probe_start(rig);
    net_run_for(rig, SIM_S);
    probe_load(rig, 1, 0, 200);
    const int64_t *arrived_ns = probe_at(rig, 1, SIM_S + SIM_MS);
    net_run_for(rig, SIM_S);
    return *arrived_ns - SIM_S;
}

TEST_WITH(ns3_test, priority_is_the_voice_category) {
    net_rig *rig = *state;
    make_cell(rig, 1, SIM_WIFI_A);
    /* 200 frames of 1500 bytes take 44 ms at the very best, and one takes 2 ms at the worst. */
    assert_between(delay_behind_load_ns(rig, SIM_FIFO), 44 * SIM_MS, SIM_S);
    assert_between(delay_behind_load_ns(rig, SIM_PRIORITY), SIM_MS, 6 * SIM_MS);
}

TEST_WITH(ns3_test, a_seed_gives_the_same_run_every_time) {
    net_rig *rig = *state;
    make_cell(rig, 2, SIM_WIFI_N);
    rig->network.wifi.has_fading = true;
    int64_t first_ns = delay_behind_load_ns(rig, SIM_FIFO);
    assert_int_equal(delay_behind_load_ns(rig, SIM_FIFO), first_ns);
    rig->seed++;
    assert_int_not_equal(delay_behind_load_ns(rig, SIM_FIFO), first_ns);
}

/* Here management frames and their ACKs are lost too, which ns-3 by itself does not survive. */
TEST_WITH(ns3_test, stations_at_the_edge_of_range_carry_on) {
    net_rig *rig = *state;
    enum { STATIONS = 4 };
    make_cell(rig, STATIONS, SIM_WIFI_AC);
    rig->network.wifi.distance_m = 45;
    rig->network.wifi.has_fading = true;
    for (rig->seed = 1; rig->seed <= 3; rig->seed++) {
        probe_start(rig);
        for (int64_t at_ns = 0; at_ns < 6 * SIM_S; at_ns += 200 * SIM_MS) {
            for (uint32_t station = 1; station <= STATIONS; station++) {
                probe_load(rig, station, 0, 2);
                probe_load(rig, 0, station, 2);
            }
            net_run_for(rig, 200 * SIM_MS);
        }
        for (uint32_t station = 1; station <= STATIONS; station++) {
            bool is_heard = false;
            for (int attempt = 0; attempt < 20 && !is_heard; attempt++) {
                const int64_t *arrived_ns = probe_at(rig, station, sim_now_ns(rig->run));
                net_run_for(rig, 100 * SIM_MS);
                is_heard = *arrived_ns != NEVER_ARRIVED;
            }
            assert_true(is_heard);
        }
    }
}

/* Ten missed beacons in a row end an association. ns-3 3.37 cannot make another, so there the
 * station keeps the first. Anywhere else that would hide an outage. */
TEST_WITH(ns3_test, a_station_that_misses_beacons_is_cut_off_for_a_time) {
    net_rig *rig = *state;
    make_cell(rig, 1, SIM_WIFI_N);
    rig->network.wifi.distance_m = 60;
    rig->network.wifi.has_fading = true;
    bool can_rejoin = strcmp(sim_ns3_version(), "3.37") != 0;
    for (rig->seed = 1; rig->seed <= 3; rig->seed++) {
        probe_start(rig);
        int64_t last_heard_ns = NEVER_ARRIVED;
        uint64_t early_outage_count = 0;
        while (sim_now_ns(rig->run) < SIM_MIN) {
            const int64_t *arrived_ns = probe_at(rig, 1, sim_now_ns(rig->run));
            net_run_for(rig, 100 * SIM_MS);
            if (last_heard_ns == NEVER_ARRIVED) {
                early_outage_count = dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_OUTAGE);
            }
            last_heard_ns = *arrived_ns > last_heard_ns ? *arrived_ns : last_heard_ns;
        }
        bool was_cut_off =
            dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_OUTAGE) > early_outage_count;
        assert_int_equal(was_cut_off, can_rejoin);
        if (can_rejoin) {
            assert_between(last_heard_ns, 50 * SIM_S, SIM_MIN);
        }
    }
}

/* Pairs of frames set up aggregation, whose recipient then waits for any that is missing. With so
 * few frames, none pushes the others out. A sender gives up after 500 ms; the timer takes 100. */
TEST_WITH(ns3_test, sparse_frames_are_not_held_behind_a_lost_one) {
    net_rig *rig = *state;
    enum { STATIONS = 3, ROUNDS = 40, PAIRED_ROUNDS = 3, ROUND_MS = 200 };
    make_cell(rig, STATIONS, SIM_WIFI_N);
    rig->network.wifi.distance_m = 50;
    rig->network.wifi.has_fading = true;
    for (rig->seed = 1; rig->seed <= 3; rig->seed++) {
        probe_start(rig);
        struct {
            int64_t sent_ns;
            const int64_t *arrived_ns;
        } probes[2 * STATIONS * (ROUNDS + PAIRED_ROUNDS)];
        size_t count = 0, missing_count = 0;
        for (int64_t round = 1; round <= ROUNDS; round++) {
            size_t each = round <= PAIRED_ROUNDS ? 4 : 2;
            for (size_t i = 0; i < STATIONS * each; i++, count++) {
                uint32_t ends[] = {(uint32_t)(i / each + 1), 0};
                probes[count].sent_ns = round * ROUND_MS * SIM_MS;
                probes[count].arrived_ns = probe_as(rig, SIM_SAFETY_TRAFFIC, ends[i % 2],
                                                    ends[1 - i % 2], probes[count].sent_ns);
            }
        }
        net_run_for(rig, 10 * SIM_S);
        for (size_t i = 0; i < count; i++) {
            missing_count += *probes[i].arrived_ns == NEVER_ARRIVED;
            /* The first second's may have waited for the association. */
            assert_true(probes[i].sent_ns < SIM_S ||
                        *probes[i].arrived_ns <= probes[i].sent_ns + 600 * SIM_MS);
        }
        assert_int_equal(missing_count,
                         dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_LOSS) +
                             dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_QUEUE) +
                             dropped_count(rig, SIM_SAFETY_TRAFFIC, SIM_DROP_OUTAGE));
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}
