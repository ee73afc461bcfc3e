/* The verdicts on small plants whose trips and outages come at set times. */
#include "verdict_plant.h"

#include <math.h>
#include <string.h>

static void run_with(const char *const *settings) {
    shell(0, "rm -rf out");
    with_plant(0, WORDS("run", "--out", "out", "--no-report"), settings);
}

#define run(...) run_with(WORDS(__VA_ARGS__))
#define OF(requirement, columns)                                                                   \
    "SELECT " columns " FROM verdicts WHERE requirement = '" requirement "'"
#define figure(requirement, column) stored_number("out", OF(requirement, column))
#define assert_verdict(requirement, expected, words)                                               \
    do {                                                                                           \
        assert_stored("out", OF(requirement, "verdict"), expected);                                \
        assert_contains(stored_query("out", OF(requirement, "reason")).text, words);               \
    } while (0)

TEST_WITH(scratch_test, a_clean_link_passes_with_bounds_that_are_not_certain) {
    run("seed=1");
    assert_stored("out", "SELECT requirement, verdict FROM verdicts",
                  "response_time|pass,spurious_trips|pass,availability|pass,sil|pass");
    assert_stored("out", OF("response_time", "target, estimate, bound"), "700.0|NULL|700.0");
    /* Process values come with the second scan. */
    assert_near(figure("spurious_trips", "bound"), -log(0.05) * 3600 / 999.9, 1e-9);
    assert_near(figure("availability", "estimate"), 0.9999, 1e-12);
    /* An unseen outage costs twice the timeout and a scan. */
    assert_near(figure("availability", "bound"), 0.9999 + log(0.05) * 0.7 / 1000, 1e-9);
    assert_stored("out", OF("sil", "target, bound, sil, pfd_avg"), "1.0e-09|4.0e-11|3|8.0e-08");
    assert_contains(sclsim(0, "check", "out").out, "Every requirement is shown to hold");
    assert_contains(sclsim(0, "check", "out", "--explain").out, "Assumed: An outage that");
}

TEST_WITH(scratch_test, too_short_a_run_says_how_much_more_it_needs) {
    run("functions.stop.spurious_trips=1/h");
    assert_verdict("spurious_trips", "inconclusive", "About 2.72 h more");
    assert_near(figure("spurious_trips", "further_time_s"), -log(0.05) * 3600 - 1000, 15);
    assert_contains(sclsim(3, "check", "out").out, "3 pass, 1 inconclusive, 0 fail");
}

TEST_WITH(scratch_test, what_never_delivers_cannot_pass) {
    run("connections.ab.expects.provider_id=7");
    assert_verdict("spurious_trips", "inconclusive", "never had process values");
    assert_stored("out", OF("spurious_trips", "estimate, bound, further_time_s"), "NULL|NULL|NULL");
    assert_verdict("availability", "fail", "at most");
}

TEST_WITH(scratch_test, a_latched_trip_ends_the_time_that_counts) {
    run("connections.ab.operator_ack_necessary=true", "connections.ab.operator=never",
        "faults.f={kind: delay, connection: ab, at: [100s], lasts: 1s}");
    assert_near(figure("spurious_trips", "estimate"), 36, 0.2);
    assert_verdict("spurious_trips", "inconclusive", "between the bounds");
    assert_verdict("availability", "fail", "at most");
    /* Without the trip, the next run may still lose all its time. */
    run("connections.ab.operator_ack_necessary=true", "connections.ab.operator=never");
    assert_stored("out", OF("availability", "verdict, bound"), "inconclusive|0.0");
}

TEST_WITH(scratch_test, trips_in_a_burst_get_a_wider_bound) {
    /* Half of the 95 % point of chi-square with 12 degrees of freedom. */
    const double five_trips = 21.026 / 2;
    run("faults.f={kind: delay, connection: ab, at: [110s, 310s, 510s, 710s, 910s], lasts: 1s}");
    assert_near(figure("spurious_trips", "5 * bound / estimate"), five_trips, 1e-3);
    assert_stored("out", OF("spurious_trips", "verdict, method"), "pass|exact Poisson");
    run("faults.f={kind: delay, connection: ab, at: [110s, 115s, 120s, 125s, 130s], lasts: 1s}");
    /* At least that of one event of five trips. */
    assert_between(figure("spurious_trips", "5 * bound / estimate"), 5 * 4.744, INFINITY);
    assert_verdict("spurious_trips", "inconclusive", "between the bounds");
}

TEST_WITH(scratch_test, connections_are_judged_together) {
    run("functions.stop.connections=[ab, cb]", "connections.ab.disable={at: [200s], lasts: 500s}",
        "connections.cb.disable={at: [600s], lasts: 200s}",
        "faults.f={kind: delay, connection: cb, at: [300s], lasts: 1s}");
    assert_stored("out", OF("response_time", "verdict, bound"), "fail|1600.0");
    assert_near(figure("availability", "estimate"), 0.4, 0.001);
    assert_near(figure("spurious_trips", "estimate"), 3600.0 / 800, 0.01);
    assert_stored("out", "SELECT sum(trips), sum(outages) FROM function_batches", "1|1");
}

TEST_WITH(scratch_test, disturbances_count_and_must_have_struck) {
    run("faults.boot={kind: restart, node: b, at: [100s], lasts: 20s}");
    assert_stored("out", "SELECT sum(trips), sum(outages) FROM function_batches", "1|1");
    assert_near(figure("availability", "estimate"), 0.98, 0.001);
    run("faults.boot={kind: restart, node: a, every: 1h, phase: 1h, lasts: 1s}");
    assert_verdict("spurious_trips", "inconclusive", "before \"boot\" first strikes");
    /* No run is likely to meet these. */
    run("faults.boot={kind: restart, node: a, rate: 1/y, lasts: 20s}",
        "faults.hitch={kind: task_stall, node: b, rate: 1/y, lasts: 50ms}");
    assert_near(figure("availability", "bound"), 0.9999 + log(0.05) * 20.7 / 1000, 1e-9);
    assert_near(figure("response_time", "bound"), 750, 0);
    assert_stored("out", OF("response_time", "verdict = 'pass'"), "0");
}

TEST_WITH(scratch_test, one_lucky_phase_is_no_pass) {
    run(CALLS, SLOW_STACK, "nodes.a.phase=90ms");
    assert_verdict("spurious_trips", "pass", "at most");
    run(CALLS, SLOW_STACK, "nodes.a.phase=40ms");
    assert_verdict("spurious_trips", "fail", "at least");
    run(CALLS, SLOW_STACK, "nodes.a.phase=90ms", "nodes.a.drift=1ppm");
    assert_verdict("spurious_trips", "inconclusive", "Drift takes \"ab\" to phases");
    run(CALLS, SLOW_STACK, "nodes.a.phase=random", "sweep.seed={from: 1, to: 6, step: 1}");
    assert_stored("out",
                  OF("spurious_trips", "DISTINCT verdict, further_time_s") " AND estimate = 0",
                  "inconclusive|9000.0");
    /* Where the timeout covers every phase, one run is enough. */
    run(CALLS, SLOW_STACK, "nodes.a.phase=random", "connections.ab.timeout=400ms");
    assert_verdict("spurious_trips", "pass", "at most");
}

/* A read now and then delays a call by up to 140 ms. That trips if it costs the call two of a's
 * scans, so only at phases where the call would otherwise have waited less than 40 ms for one. */
TEST_WITH(scratch_test, a_queue_at_a_lucky_phase_is_no_pass) {
#define BUSY_SERVER                                                                                \
    CALLS, "nodes.a.server.read_time=140ms", "duration=400s",                                      \
        "load.hmi={kind: read, from: c, to: a, rate: 0.731Hz}"
    run(BUSY_SERVER, "nodes.a.phase=90ms");
    assert_verdict("spurious_trips", "pass", "at most");
    assert_contains(stored_query("out", OF("spurious_trips", "assumptions")).text,
                    "\"hmi\" keeps step with the scans");
    run(BUSY_SERVER, "nodes.a.phase=10ms");
    assert_verdict("spurious_trips", "fail", "at least");
    run(BUSY_SERVER, "nodes.a.phase=random", "sweep.seed={from: 1, to: 4, step: 1}");
    assert_stored("out", OF("spurious_trips", "DISTINCT verdict") " AND estimate = 0",
                  "inconclusive");
    assert_contains(sclsim(3, "check", "out").out, "may depend on a random phase");
    run(BUSY_SERVER, "nodes.a.phase=random", "connections.ab.timeout=400ms");
    assert_verdict("spurious_trips", "pass", "at most");
}

/* No trip in 1000 s bounds the rate by 10.8/h. Over the last 300 s that would be 36/h, and over
 * the last 200 s 54/h, against a target of 40/h. */
TEST_WITH(scratch_test, the_time_before_a_load_starts_makes_no_pass) {
    run("load.hmi={kind: read, from: c, to: a, rate: 1Hz, start: 700s}");
    assert_verdict("spurious_trips", "pass", "at most");
    run("load.hmi={kind: read, from: c, to: a, rate: 1Hz, start: 800s}");
    assert_verdict("spurious_trips", "inconclusive", "only with the time before \"hmi\" starts");
    run("load.hmi={kind: read, from: c, to: a, rate: 1Hz, start: 1000s}");
    assert_verdict("spurious_trips", "inconclusive", "end before \"hmi\" starts");
    assert_verdict("availability", "inconclusive", "end before \"hmi\" starts");
}

/* Reads take 1.0001 of the server's time, so its queue grows by 100 ms in 1000 s. Calls begin to
 * time out once they wait for 250 ms. */
#define OVERLOADED_SERVER                                                                          \
    CALLS, "connections.ab.timeout=400ms", "nodes.a.server.read_time=10ms",                        \
        "load.hmi={kind: read, from: c, to: a, rate: 100.01Hz}"

TEST_WITH(scratch_test, a_server_whose_queue_still_grows_is_no_pass) {
    run(OVERLOADED_SERVER);
    assert_stored("out", "SELECT sum(trips) FROM connection_results", "0");
    /* 200 reads take 2 s, which it gains in 20,000 s. */
    assert_verdict("spurious_trips", "inconclusive", "builds up for about 5.56 h");
    assert_verdict("availability", "inconclusive", "builds up for about 5.56 h");
    assert_near(stored_number("out", "SELECT max(least_transit_ms) - min(least_transit_ms)"
                                     " FROM transit_batches WHERE connection = 'ab'"),
                95, 10);
    run(OVERLOADED_SERVER, "duration=4000s");
    assert_verdict("availability", "fail", "at most");
    run(OVERLOADED_SERVER, "load.hmi.rate=99.99Hz");
    assert_verdict("availability", "pass", "at least");
    /* At a load of 1, a random walk takes 200 times 200 reads to get 200 away. */
    run(OVERLOADED_SERVER, "load.hmi={rate: 100Hz, arrivals: poisson}", "duration=300s",
        "connections.ab.timeout=3s");
    assert_verdict("spurious_trips", "inconclusive", "builds up for about 6.67 min");
}

/* It gains a read in 100 s. Room for 5 or 8 raises the bound of 10.8/h to 22/h or 54/h. */
TEST_WITH(scratch_test, the_time_before_a_server_is_full_makes_no_pass) {
    run(OVERLOADED_SERVER, "nodes.a.server.queue_limit=5");
    assert_verdict("spurious_trips", "pass", "at most");
    run(OVERLOADED_SERVER, "nodes.a.server.queue_limit=8");
    assert_verdict("spurious_trips", "inconclusive", "only with that time");
}

/* The video alone fills the link, and the safety frames come on top. */
TEST_WITH(scratch_test, a_port_whose_queue_still_grows_is_no_pass) {
    run(FULL_LINK, "duration=40s", "replications=10");
    assert_stored("out", "SELECT sum(trips) FROM connection_results", "0");
    assert_verdict("spurious_trips", "inconclusive", "as when a queue fills");
    run(FULL_LINK, "duration=400s", "network.switch.scheduling=priority");
    assert_verdict("spurious_trips", "pass", "at most");
}

/* Half of each run raises the bound of 10.8/h to 22/h. */
TEST_WITH(scratch_test, the_time_before_a_delay_has_grown_makes_no_pass) {
#define LONGER_WAY                                                                                 \
    "network.topology=ring", "faults.cut={kind: link_down, link: [a, b], at: 500.07s, lasts: 1h}", \
        "network.recovery=1ms"
    run(LONGER_WAY);
    assert_verdict("spurious_trips", "pass", "at most");
    run(LONGER_WAY, "functions.stop.spurious_trips=18/h");
    assert_verdict("spurious_trips", "inconclusive", "only with the time before the least delay");
}

TEST_WITH(scratch_test, batches_without_a_round_trip_show_no_queue) {
    run("connections.ab.disable={at: [0s], lasts: 500s}", "functions.stop.spurious_trips=25/h");
    assert_stored("out",
                  "SELECT count(least_transit_ms), count(*) FROM transit_batches"
                  " WHERE connection = 'ab'",
                  "10|20");
    assert_verdict("spurious_trips", "pass", "at most");
}

/* It trips if it holds a call back past a's scan, and then does so at every strike. */
TEST_WITH(scratch_test, a_stall_at_a_lucky_phase_is_no_pass) {
    run(CALLS, "connections.ab.timeout=200ms", "duration=400s",
        "faults.tick={kind: server_stall, node: a, every: 1s, lasts: 60ms}",
        "sweep.seed={from: 1, to: 4, step: 1}");
    assert_stored("out", OF("spurious_trips", "DISTINCT verdict") " AND estimate = 0",
                  "inconclusive");
    assert_contains(sclsim(3, "check", "out").out, "may depend on a random phase");
}

/* A request that just misses a's scan is seen answered two scans later. */
TEST_WITH(scratch_test, a_narrow_band_of_phases_that_never_deliver_is_no_pass) {
    run("connections.ab.timeout=100ms", "nodes.a.phase=0ms");
    assert_verdict("availability", "fail", "at most");
    run("connections.ab.timeout=100ms", "nodes.a.phase=random", "duration=100s", "replications=10");
    assert_verdict("availability", "inconclusive", "every exchange of \"ab\" outlasts");
    assert_stored("out", OF("spurious_trips", "verdict, estimate, further_time_s"),
                  "inconclusive|0.0|NULL");
}

TEST_WITH(scratch_test, a_run_that_meets_a_period_too_seldom_is_made_up_for) {
    /* 6.9 trips an hour, of which these runs show 3.6. */
    run("faults.hitch={kind: task_stall, node: a, every: 520s, phase: 520s, lasts: 1s}",
        "replications=40", "functions.stop.spurious_trips=6/h");
    assert_near(figure("spurious_trips", "estimate"), 3.6, 0.01);
    assert_between(figure("spurious_trips", "bound"), 3600.0 / 520, 10);
}

TEST_WITH(scratch_test, outages_that_outlast_a_run_count_in_full) {
    /* Down for 300 s after every 300 s, so half of the time; runs of 20 s show 3 %. */
    run("faults.f={kind: delay, connection: ab, rate: 12/h, lasts: 1s}", "duration=20s",
        "replications=100", "connections.ab.operator_ack_necessary=true",
        "connections.ab.operator={ack_after: 300s}", "functions.stop.availability=0.7");
    assert_between(figure("availability", "estimate"), 0.9, 1);
    assert_between(figure("availability", "bound"), 0, 0.5);
    assert_verdict("availability", "inconclusive", "too short for their outages");
}

TEST_WITH(scratch_test, a_burst_that_no_run_met_counts_with_all_its_trips) {
    run("network.burst={every: 10h, lasts: 1h, loss: 0.5}");
    assert_stored("out", OF("spurious_trips", "estimate"), "0.0");
    assert_verdict("spurious_trips", "inconclusive", "met no burst of loss");
    assert_near(figure("spurious_trips", "further_time_s"), -log(0.05) * 36000 - 1000, 1);
    /* 10,000 frames of 100 ms. */
    run("network.burst={enter: 1e-7, leave: 1e-4}");
    assert_stored("out", OF("availability", "verdict, bound"), "inconclusive|0.0");
}

TEST_WITH(scratch_test, a_function_in_a_cell_is_judged) {
    run("duration=1s", "functions=null",
        "cells={x: {count: 2, connections: {in: {provider: a, consumer: b, timeout: 1s}},"
        " functions: {f: {connections: [in], sil: 4}}}}");
    assert_stored("out", OF("sil", "function, verdict"), "x1_f|fail,x2_f|fail");
}

TEST_WITH(scratch_test, run_prints_the_worst_of_many_verdicts) {
    const char *printed =
        with_plant(0, WORDS("run", "--out", "out", "--no-report"),
                   WORDS("duration=1s", "functions={stop: null}",
                         "cells={x: {count: 50, functions: {f: {connections: [ab], sil: 3}}},"
                         " y: {count: 1, functions: {f: {connections: [ab], sil: 4}}}}"))
            .out;
    assert_contains(printed, "y1_f");
    assert_null(strstr(printed, "x40_f"));
    assert_contains(printed, "NOT every requirement is shown to hold");
    printed = sclsim(3, "check", "out").out;
    assert_contains(printed, "50 pass, 0 inconclusive, 1 fail");
    assert_contains(printed, "x50_f");
}

TEST_WITH(scratch_test, a_saw_that_misses_its_stop_is_heeded) {
    run(SAWS, LONG_PRESS);
    assert_verdict("response_time", "pass", "700 ms");
    assert_contains(sclsim(0, "check", "out", "--explain").out, "the saw behind \"ab\" took");
    stored_query("out", "UPDATE stored_saw_stops SET stop_max_ms = bound_ms + 1");
    assert_contains(sclsim(3, "check", "out").out, "a demand took longer");
    run(SAWS, SHORT_PRESS);
    assert_verdict("response_time", "pass", "1 emergency stop never arrived");
    run(SAWS, SHORT_PRESS, LONG_PRESS);
    assert_verdict("response_time", "inconclusive", "missed 1 emergency stop");
    assert_contains(
        with_plant(3, WORDS("tune", "--connection", "ab"), WORDS(SAWS, SHORT_PRESS, LONG_PRESS))
            .out,
        "is not shown to hold");
    run(SAWS, LONG_PRESS);
    stored_query("out", "UPDATE stored_saw_stops SET missed = 1");
    assert_contains(sclsim(3, "check", "out").out, "0 inconclusive, 1 fail");
}

TEST_WITH(scratch_test, a_series_is_measured_from_end_to_end) {
    run("functions.stop.connections=[ab, bc]", "functions.stop.response_time=1400ms",
        "connections.ab.demand={every: 10s, lasts: 2s}");
    assert_stored("out", OF("response_time", "verdict, bound"), "pass|1400.0");
    /* Up to a scan until a reads it, and half a scan for each hop: b passes it on at once. */
    assert_near(figure("response_time", "estimate"), 195, 5);
    assert_contains(stored_query("out", OF("response_time", "evidence")).text, "from end to end");
}

TEST_WITH(scratch_test, starting_up_alone_is_no_fail) {
    run("duration=1s", "replications=20");
    assert_near(figure("availability", "estimate"), 0.9, 1e-9);
    assert_verdict("availability", "inconclusive", "make the duration longer");
}

TEST_WITH(scratch_test, the_response_time_heeds_demands_and_the_monitor) {
    run("connections.ab.demand={every: 10s, lasts: 1s}");
    assert_verdict("response_time", "pass", "700 ms");
    assert_near(figure("response_time", "estimate"), 145, 5);
    run("connections.ab.demand={every: 10s, lasts: 10ms}");
    assert_verdict("response_time", "pass", "never arrived, being shorter");
    run("faults.f={kind: undetectable, connection: ab, at: [5s]}");
    assert_verdict("response_time", "fail", "The monitor saw \"ab\" accept");
    assert_verdict("sil", "inconclusive", "does not cover");
    run("faults.f={kind: corruption, direction: request, field: mnr, connection: ab, at: [5s]}");
    assert_verdict("response_time", "inconclusive", "Corrupted requests");
}

/* The model keeps the standard's promises, so these results are made up. */
TEST_WITH(scratch_test, a_late_or_missed_demand_fails) {
    static const char *const changes[][2] = {
        {"UPDATE stored_connections SET demands_missed = 1", "never arrived on \"ab\""},
        {"UPDATE stored_connections SET response_max_ms = 700.001", "took longer on \"ab\""},
        {"UPDATE stored_connections SET overdue = 1", "past its bound"}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        run("connections.ab.demand={every: 10s, lasts: 600ms}");
        stored_query("out", changes[i][0]);
        const char *printed = sclsim(3, "check", "out").out;
        assert_contains(printed, changes[i][1]);
        assert_contains(printed, "0 inconclusive, 1 fail");
    }
}

TEST_WITH(scratch_test, a_stretched_cycle_counts_though_no_run_met_it) {
    run("nodes.b.drift=-100ppm");
    assert_verdict("response_time", "fail", "700.071 ms");
    run("nodes.b.drift=100ppm");
    assert_verdict("response_time", "pass", "700 ms");
    run("nodes.b.jitter={uniform: [1ms, 21ms]}", "functions.stop.response_time=720ms");
    assert_stored("out", OF("response_time", "verdict, bound"), "pass|720.0");
    /* 36,000 scans an hour, and 1e-9 of them an hour. */
    run("nodes.b.jitter={exponential: 1ms}", "functions.stop.response_time=720ms");
    assert_near(figure("response_time", "bound"), 700 + log(36000 / 1e-9), 1e-3);
    assert_verdict("response_time", "inconclusive", "can stretch it");
}

#define INTERVALS(minutes)                                                                         \
    "connections.ab.error_interval_limit=" minutes,                                                \
        "connections.cb.error_interval_limit=" minutes,                                            \
        "connections.bc.error_interval_limit=" minutes
#define SAME_IDS(connection)                                                                       \
    "connections." connection ".base_id=72962B91-FA75-4AE6-8D28-B404DC7DAF63",                     \
        "connections." connection ".provider_id=5"

TEST_WITH(scratch_test, the_sil_needs_the_sum_the_levels_and_unique_ids) {
    run(INTERVALS("60min"), "functions.stop.connections=[ab, cb]");
    assert_stored("out", OF("sil", "verdict, bound, pfd_avg"), "pass|8.0e-10|5.0e-07");
    run(INTERVALS("60min"), "functions.stop.connections=[ab, bc, cb]");
    assert_verdict("sil", "fail", "1.2e-09/h");
    run(INTERVALS("6min"));
    assert_verdict("sil", "fail", "serves up to SIL 2");
    run("connections.ab.provider_level=2");
    assert_verdict("sil", "fail", "only level 2");
    run(SAME_IDS("ab"), SAME_IDS("bc"));
    assert_verdict("sil", "fail", "\"ab\" and \"bc\" share");
}

TEST_WITH(scratch_test, a_partner_with_a_twin_fails_the_sil) {
    run("duration=10s", SAME_IDS("ab"), "functions.stop.connections=[robot]",
        "partners={press: {node: a}, lathe: {node: c, provider_id: 5,"
        " base_id: 72962B91-FA75-4AE6-8D28-B404DC7DAF63}}",
        "connections.robot={consumer: b, timeout: 1s, visits: [{partner: press, at: 0s, lasts: "
        "4s}]}",
        "sweep={connections.robot.visits: [[{partner: press, at: 0s, lasts: 4s}],"
        " [{partner: press, at: 0s, lasts: 4s}, {partner: lathe, at: 5s, lasts: 4s}]]}");
    assert_verdict("sil", "pass,fail", "\"lathe\" and \"ab\" share");
}

/* 2 x 4e-10 + 5 x 4e-11 */
TEST_WITH(scratch_test, a_sum_just_on_its_limit_passes) {
    run("duration=1s", "connections.ab.error_interval_limit=60min",
        "connections.cb.error_interval_limit=60min", "nodes.d={}", "nodes.e={}", "nodes.f={}",
        "connections.all={provider: a, consumer: [b, c, d, e, f], timeout: 1s}",
        "functions.stop.connections=[all, ab, cb]");
    assert_stored("out", OF("sil", "verdict, bound = target"), "pass|1");
    /* A multicast is one step. */
    assert_near(figure("response_time", "bound"), 2100 + 700 + 900, 0);
}

TEST_WITH(scratch_test, nothing_passes_until_the_point_is_whole) {
    const char *const *settings = WORDS("replications=2");
    with_plant(0, WORDS("run", "--out", "out", "--no-report", "--only", "1"), settings);
    assert_stored("out", "SELECT DISTINCT verdict, further_time_s FROM verdicts",
                  "inconclusive|1000.0");
    assert_contains(sclsim(3, "check", "out").out, "1 of its 2 runs");
    with_plant(0, WORDS("run", "--out", "out", "--no-report"), settings);
    sclsim(0, "check", "out");
}

/* Early databases of format 1 lack that table. Without it, these runs show no trip and no queue. */
TEST_WITH(scratch_test, a_table_that_was_not_recorded_is_unknown_and_not_empty) {
    run(FULL_LINK, "duration=40s", "replications=10", "functions.stop.availability=null");
    stored_query("out", "DROP VIEW transit_batches; DROP TABLE stored_transit_batches;"
                        "DROP VIEW unrecorded_views; DROP TABLE stored_unrecorded_views;"
                        "PRAGMA user_version = 1");
    const char *printed = sclsim(3, "check", "out").out;
    assert_contains(printed,
                    "Evidence is missing from the results: 600 rows of \"transit_batches\"");
    assert_contains(printed, "2 pass, 1 inconclusive, 0 fail");

    /* A version that did not look at that table stored a pass. */
    stored_query("out", "UPDATE stored_verdicts SET verdict = 'pass'");
    program_result exported = sclsim(0, "export", "out", "verdicts");
    assert_contains(exported.err, "judged afresh");
    assert_contains(exported.out, ",inconclusive,");
    assert_stored("out", "SELECT DISTINCT verdict FROM verdicts", "pass");
    stored_query("out", "DELETE FROM stored_verdicts WHERE position > 0");
    assert_contains(sclsim(0, "export", "out", "verdicts").out, ",inconclusive,");
}

/* `deletion` takes one row from a study in which everything passes. */
static void assert_no_pass_without(const char *deletion, const char *view, const char *tally) {
    shell(0, "rm -rf whole && cp -r out whole");
    stored_query("out", deletion);
    const char *printed = sclsim(3, "check", "out").out;
    char words[64];
    snprintf(words, sizeof words, "1 row of \"%s\"", view);
    assert_contains(printed, words);
    assert_contains(printed, "Running the study");
    assert_contains(printed, tally);
    shell(0, "rm -rf out && mv whole out");
    sclsim(0, "check", "out");
}

TEST_WITH(scratch_test, a_run_that_lacks_a_row_gives_no_pass) {
#define ROW(table, position) "DELETE FROM " table " WHERE run_id = 1 AND position = " #position
    run("replications=2", "functions.stop.connections=[ab, bc]", "functions.stop.response_time=2s",
        "connections.ab.demand={every: 10s, lasts: 2s}");
    assert_no_pass_without(ROW("stored_connections", 0), "connection_results",
                           "0 pass, 4 inconclusive");
    assert_no_pass_without(ROW("stored_function_batches", 7), "function_batches",
                           "0 pass, 4 inconclusive");
    assert_no_pass_without(ROW("stored_function_batches", 19), "function_batches",
                           "0 pass, 4 inconclusive");
    assert_no_pass_without(ROW("stored_transit_batches", 3), "transit_batches",
                           "2 pass, 2 inconclusive");
    assert_no_pass_without(ROW("stored_chain_results", 0), "chain_results",
                           "3 pass, 1 inconclusive");
    /* A figure that was not measured is as unknown as a row that is absent. */
    assert_no_pass_without(
        "UPDATE stored_connections SET process_values_s = NULL WHERE run_id = 2 AND position = 0",
        "connection_results", "0 pass, 4 inconclusive");
#define BLANK(table, column, position)                                                             \
    "UPDATE " table " SET " column " = NULL WHERE run_id = 1 AND position = " #position
    assert_no_pass_without(BLANK("stored_connections", "rtt_max_ms", 0), "connection_results",
                           "0 pass, 4 inconclusive");
    assert_no_pass_without(BLANK("stored_connections", "response_max_ms", 0), "connection_results",
                           "0 pass, 4 inconclusive");
    assert_no_pass_without(BLANK("stored_chain_results", "response_max_ms", 0), "chain_results",
                           "3 pass, 1 inconclusive");
    stored_query("out", BLANK("stored_transit_batches", "least_transit_ms", 19));
    assert_contains(sclsim(3, "check", "out").out, "2 pass, 2 inconclusive");
    run(SAWS, LONG_PRESS);
    assert_no_pass_without(ROW("stored_saw_stops", 2), "saw_stops", "1 pass, 1 inconclusive");
    assert_no_pass_without(BLANK("stored_saw_stops", "stop_max_ms", 2), "saw_stops",
                           "1 pass, 1 inconclusive");
    run("estimator=splitting", "duration=5s", "splitting.precision=0.4", "network.loss=0.01",
        "functions.stop.availability=null");
    assert_no_pass_without(ROW("stored_splitting_results", 0), "splitting_results",
                           "2 pass, 1 inconclusive");
    assert_no_pass_without(BLANK("stored_splitting_results", "w2", 0), "splitting_results",
                           "2 pass, 1 inconclusive");
}

TEST_WITH(scratch_test, a_fail_stays_although_evidence_is_missing) {
    run("faults.f={kind: delay, connection: ab, rate: 300/h, lasts: 1s}",
        "connections.ab.provider_level=2",
        "functions.stop={response_time: 600ms, availability: 0.9999}");
    stored_query("out", "DELETE FROM stored_transit_batches;"
                        "DELETE FROM stored_function_batches WHERE position = 5");
    const char *printed = sclsim(3, "check", "out", "--explain").out;
    assert_contains(printed, "0 pass, 0 inconclusive, 4 fail");
    assert_contains(printed, "This is without the evidence that is missing");
}

TEST_WITH(scratch_test, splitting_that_sees_no_trip_shows_nothing) {
    run("estimator=splitting", "duration=100s", "splitting.budget=1h",
        "functions.stop.spurious_trips=200/h");
    assert_verdict("spurious_trips", "inconclusive", "Splitting saw too little");
    assert_stored("out", OF("spurious_trips", "estimate, bound"), "NULL|NULL");
    run("estimator=splitting", "duration=100s", "splitting.budget=1h");
    assert_near(figure("spurious_trips", "further_time_s"), -log(0.05) * 3600 / 40 - 100, 1);
}

TEST_WITH(scratch_test, without_functions_nothing_is_shown) {
    run("functions=null");
    assert_contains(sclsim(3, "check", "out").err, "states no requirement");
    assert_contains(with_plant(2, WORDS("tune", "--connection", "ab"), WORDS("functions=null")).err,
                    "no function holds");
    assert_contains(sclsim(2, "tune", "plant.yaml").err, "needs --connection");
    assert_contains(sclsim(2, "tune", "plant.yaml", "--connection", "abb").err,
                    "did you mean \"ab\"");
    assert_contains(sclsim(2, "tune", "plant.yaml", "--connection", "ab", "--budget", "5").err,
                    "--budget takes a time");
    const char *const *twice =
        WORDS("cells={x: {count: 1, connections: {in: {provider: a, consumer: b, timeout: 1s}}},"
              " y: {count: 1, connections: {in: {provider: a, consumer: b, timeout: 1s}}}}");
    assert_contains(with_plant(2, WORDS("tune", "--connection", "in"), twice).err,
                    "several entries");
    sclsim(2, "check", "missing");
}

int main(void) {
    return unit_run(NULL, NULL);
}
