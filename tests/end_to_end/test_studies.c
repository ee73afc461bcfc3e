/* The shipped studies, most of them shortened. The testbed's figures are held to the bands of the
 * published measurements; the settings were fitted to those, so this guards the calibration and
 * proves nothing more. */
#include "program.h"

#include <math.h>

#define STUDY(name) (SOURCE_DIR "/experiments/studies/" name ".yaml")

static double pooled(const char *figure, int point) {
    char sql[256];
    snprintf(sql, sizeof sql,
             "SELECT %s FROM connection_results JOIN runs USING (run_id) WHERE point = %d", figure,
             point);
    return stored_number("out", sql);
}

#define TIMEOUT_SHARE "1.0 * sum(timeouts) / sum(requests)"
#define MEAN_MS "sum(rtt_mean_ms * rtt_count) / sum(rtt_count)"

/* The long runs are made on `fast`. Their beginnings show that ns-3 makes the same runs. */
TEST_WITH(scratch_test, the_testbed_is_the_same_on_both_engines) {
    skip_without_ns3();
    assert_contains(sclsim(0, "compare", STUDY("testbed-timeouts"), "--set", "duration=30s",
                           "--set", "replications=2")
                        .out,
                    "\n8 of 8 runs with identical fingerprints\n");
    assert_contains(sclsim(0, "compare", STUDY("testbed-stress"), "--out", "out", "--set",
                           "load.stress.clients=6", "--set", "duration=6s", "--set",
                           "replications=3")
                        .out,
                    "\n3 of 3 runs with identical fingerprints\n");
    assert_stored("out/ns3", "SELECT sum(reconnects) > 0 FROM connection_results", "1");
}

TEST_WITH(scratch_test, the_unloaded_testbed_times_out_as_published) {
    sclsim(0, "run", STUDY("testbed-timeouts"), "--out", "out", "--no-report", "--engine", "fast");
    assert_between(pooled(TIMEOUT_SHARE, 0), 0.999, 1);
    assert_between(pooled(TIMEOUT_SHARE, 1), 0.005, 0.4);
    assert_between(pooled(TIMEOUT_SHARE, 2), 0, 0.005);
    assert_between(pooled(TIMEOUT_SHARE, 3), 0, 0.0002);
}

TEST_WITH(scratch_test, a_second_caller_trips_the_testbed) {
    sclsim(0, "run", STUDY("testbed-second-caller"), "--out", "out", "--no-report");
    assert_between(pooled("min(rtt_max_ms)", 0), 100, 1500);
    assert_true(pooled("min(trips)", 0) > 0);
}

/* The whole study takes minutes; this is its knee, on shorter runs. It keeps all five
 * replications, since only some phases of the two PLCs lead to a reconnect. */
TEST_WITH(scratch_test, the_sixth_client_overloads_the_testbed) {
    sclsim(0, "run", STUDY("testbed-stress"), "--out", "out", "--no-report", "--set",
           "sweep.load.stress.clients=[5, 6]", "--set", "duration=20s", "--engine", "fast");
    assert_between(pooled(MEAN_MS, 0), 48, 54);
    assert_between(pooled(TIMEOUT_SHARE, 0), 0, 0.01);
    assert_between(pooled(MEAN_MS, 1), 85, 105);
    assert_between(pooled("max(rtt_max_ms)", 1), 800, 1500);
    assert_between(pooled("avg(availability)", 1), 0, 0.5);
}

TEST_WITH(scratch_test, the_demo_draws_every_kind_of_plot) {
    sclsim(0, "run", STUDY("timeout-vs-load"), "--out", "out", "--set", "duration=1200ms", "--set",
           "replications=2", "--engine", "fast");
    /* Twice the timeout and a scan must fit into 220 ms. */
    assert_stored("out",
                  "SELECT DISTINCT point / 5, verdict FROM verdicts"
                  " WHERE requirement = 'response_time' ORDER BY 1",
                  "0|pass,1|pass,2|pass,3|fail");
    shell(0, "for plot in round-trip round-trip-zoomed timeout-rate availability round-trip-tail"
             " verdict-trips;"
             "do test -s out/plots/$plot.png && test -s out/plots/$plot.svg || exit 1; done");
    assert_true(scratch_exists("out/report.html"));
}

/* The first measures follow from OPC 10000-15, 5.3 and 7.2.2.5. */
TEST_WITH(scratch_test, every_kind_of_error_is_caught_by_its_measure) {
    program_result result = sclsim(0, "run", STUDY("error-coverage"), "--out", "out", "--no-report",
                                   "--set", "duration=10s", "--set", "replications=1", "--set",
                                   "faults.error={rate: null, at: [2s, 4s, 6s]}");
    assert_contains(result.out, "The monitor has no finding in ");
    assert_stored("out",
                  "SELECT kind, caught_by_crc, caught_by_mnr, caught_by_ids, caught_by_timeout"
                  " FROM fault_results WHERE direction = 'response' ORDER BY run_id",
                  "corruption|3|0|0|0,repetition|0|0|0|3,sequence|0|3|0|0,loss|0|0|0|3,"
                  "delay|0|0|0|3,insertion|0|3|0|0,masquerade|3|0|0|0,addressing|0|0|3|0");
    assert_stored("out",
                  "SELECT sum(injected), sum(caught_by_crc), sum(undetected), sum(no_verdict)"
                  " FROM fault_results WHERE direction = 'request'",
                  "24|0|0|0");
}

TEST_WITH(scratch_test, errors_trip_as_often_as_the_formula_says) {
    sclsim(0, "run", STUDY("error-interval"), "--out", "out", "--set", "duration=2d", "--set",
           "replications=1");
    /* 360 errors at 0.75 a limit; the tolerance is four standard deviations. */
    assert_near(stored_number("out",
                              "SELECT 1.0 * errors_tripped / (errors_tripped + errors_tolerated)"
                              " FROM connection_results WHERE connection = '6min every 8min'"),
                1 - exp(-0.75), 4 * sqrt(0.25 / 360));
    /* Of about 2400 errors, the cap keeps 1000, and other connections keep theirs. */
    assert_stored(
        "out",
        "SELECT DISTINCT (SELECT count(*) FROM incidents i WHERE i.connection = c.connection)"
        " = min(errors_cap, errors_tolerated + errors_tripped) FROM connection_results c, study",
        "1");
    assert_stored("out", "SELECT count(*) FROM incidents WHERE connection = '6min every 72s'",
                  "1000");
    assert_string_equal(shell(0, "cd out/plots && ls e*.svg round-trip.svg *tail.svg *zoomed.svg "
                                 "response*.svg 2>/dev/null || true")
                            .out,
                        "error-coverage.svg\nerror-share.svg\nerror-timeline-1.svg\nerror-timeline-"
                        "2.svg\nerror-timeline-3.svg\n");
}

TEST_WITH(scratch_test, demands_get_through_within_the_bound) {
    sclsim(0, "run", STUDY("response-time"), "--out", "out", "--no-report", "--set",
           "duration=50200ms", "--set", "replications=1", "--set",
           "nodes={saw: {phase: 5ms}, panel: {phase: 0ms, drift: 0ppm}}");
    assert_stored("out",
                  "SELECT DISTINCT demands, demands_missed, sfrt_bound_ms, response_max_ms <= 110,"
                  " (SELECT sum(count) FROM response_histogram h WHERE h.run_id = c.run_id) FROM "
                  "connection_results c",
                  "100|0|110.0|1|100");
    /* Without loss: an even wait of up to 10 ms for the provider's scan, and 5 ms for the
     * consumer's. */
    assert_near(pooled("response_mean_ms", 0), 10, 4 * 10 / sqrt(12 * 100));
    assert_between(pooled("response_max_ms", 0), 14, 15);
}

TEST_WITH(scratch_test, one_lost_frame_trips_client_server_but_not_pubsub) {
    sclsim(0, "run", STUDY("mappers"), "--out", "out", "--no-report", "--set", "duration=20s",
           "--set", "replications=1", "--set", "network.loss=0.01");
    /* An exchange has two frames, and TCP repairs a loss only after the timeout. */
    double expected = pooled("responses_ok", 0) * (1 - 0.99 * 0.99);
    assert_near(pooled("trips", 0), expected, 4 * sqrt(expected));
    /* PubSub would have to lose six frames of seven. */
    assert_near(pooled("timeouts", 1), 0, 0);
}

/* An hour of the year, with more loss and a prompt operator. */
TEST_WITH(scratch_test, each_lost_call_or_answer_of_the_year_trips) {
    sclsim(0, "run", STUDY("one-year"), "--out", "out", "--no-report", "--set", "duration=15min",
           "--set", "network.loss=0.0005", "--set", "connections.estop.operator.ack_after=0s");
    /* Each of the two crosses two links. */
    double expected = pooled("sum(responses_ok)", 0) * 4 * 0.0005;
    assert_near(pooled("sum(trips)", 0), expected, 4 * sqrt(expected));
    assert_stored("out",
                  "SELECT DISTINCT engine, error_interval_limit_min FROM connection_results"
                  " JOIN runs USING (run_id)",
                  "fast|600.0");
}

/* Leaving the scratch folder parses every SVG in it. */
TEST_WITH(scratch_test, every_study_runs_is_drawn_and_is_in_the_manual) {
    shell(0, FOR_EACH_STUDY " \"$0\" run \"$file\" --set duration=50ms --set replications=1;"
                            " test -s \"out/$name/results.db\"; ls \"out/$name\"/plots/*.svg;"
                            " grep -q \"^| .$name. |\" '" SOURCE_DIR "/docs/studies.md'; done");
}

/* Each PLC adds twice the timeout and a scan with its jitter, 131 ms; the last drive adds 125 ms.
 */
TEST_WITH(scratch_test, the_stop_reaches_the_end_of_the_line_within_the_summed_bound) {
    sclsim(0, "run", STUDY("production-line"), "--out", "out", "--no-report", "--set",
           "duration=8s", "--set", "replications=1", "--set", "network.switch.scheduling=priority");
    assert_stored("out",
                  "SELECT round(sfrt_bound_ms), response_count > 0, demands_missed,"
                  " response_max_ms < sfrt_bound_ms FROM chain_results ORDER BY run_id",
                  "387.0|1|0|1,649.0|1|0|1,911.0|1|0|1,1173.0|1|0|1");
}

/* The points that trip, in the order of the sweep; the timeouts are 30, 60, 150, 250, 400, 550 and
 * 800 ms. PubSub is silent for the recovery. TCP repeats after 200 ms, and again after 600 ms. */
TEST_WITH(scratch_test, a_broken_ring_trips_what_cannot_wait_for_it) {
    sclsim(0, "run", STUDY("ring-recovery"), "--out", "out", "--no-report", "--set", "duration=3s",
           "--set", "replications=1", "--set", "faults.break={rate: null, at: 1s}");
    assert_stored("out",
                  "SELECT group_concat(trips, '') FROM (SELECT point, trips FROM connection_results"
                  " JOIN runs USING (run_id) ORDER BY point) GROUP BY point / 7",
                  "1110000,1110000,1110000,1111110,"
                  "0000000,1000000,1110000,1111100");
}

/* The wait for the provider's scan is up to 2 ms. With priority, a camera's frame adds 0.123 ms; a
 * gate adds up to 0.75 ms and a frame each way. A full FIFO queue holds 15.7 ms and drops frames.
 */
TEST_WITH(scratch_test, only_a_fifo_port_lets_the_camera_trip_the_connection) {
    sclsim(0, "run", STUDY("cross-traffic"), "--out", "out", "--no-report", "--set", "duration=3s",
           "--set", "replications=1", "--set", "load.video.rate=110Mbps");
    assert_stored("out", "SELECT trips > 0 FROM connection_results ORDER BY run_id", "1,0,0");
    assert_true(pooled("rtt_max_ms", 0) > 15.7);
    assert_between(pooled("rtt_max_ms", 1), 0.1, 2.3);
    assert_between(pooled("rtt_max_ms", 2), 0.1, 3.7);
}

TEST_WITH(scratch_test, only_the_robot_at_the_wrong_machine_gets_no_process_values) {
    skip_without_ns3();
    sclsim(0, "run", STUDY("mobile-robots"), "--out", "out", "--no-report", "--set", "duration=24s",
           "--set", "replications=1", "--set", "cells.agv.count=1", "--set",
           "network.wifi.handover.lasts=50ms");
    assert_stored("out",
                  "SELECT connection, partner, reached FROM partner_visits"
                  " WHERE outcome != 'joined'",
                  "stray_dock|lathe|store");
    assert_stored("out", "SELECT count(*) FROM partner_visits", "8");
}

TEST_WITH(scratch_test, the_large_plant_has_a_thousand_working_connections) {
    sclsim(0, "run", STUDY("large-plant"), "--out", "out", "--no-report", "--set", "duration=500ms",
           "--set", "replications=1");
    assert_stored("out", "SELECT count(*), sum(availability > 0.5) FROM connection_results",
                  "1000|1000");
}

/* Twice the timeout and a scan must fit into 300 ms, and minutes cannot show two trips a day. */
TEST_WITH(scratch_test, a_short_safety_case_bounds_the_response_but_not_the_trips) {
    sclsim(0, "run", STUDY("safety-case"), "--out", "out", "--no-report", "--set", "duration=3min",
           "--set", "replications=2");
    assert_stored("out",
                  "SELECT verdict FROM verdicts WHERE requirement = 'response_time' ORDER BY point",
                  "pass,pass,pass,pass,fail");
    assert_stored("out",
                  "SELECT count(*), sum(verdict = 'pass') FROM verdicts"
                  " WHERE requirement = 'spurious_trips'",
                  "5|0");
}

int main(void) {
    return unit_run(NULL, NULL);
}
