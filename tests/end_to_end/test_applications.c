/* Traffic, methods over PubSub and the saw, from a scenario file to views and plots. */
#include "program.h"

#define STUDY(name) (SOURCE_DIR "/experiments/studies/" name ".yaml")

/* The calls are due at 1, 101, ... ms, published at 10 and answered at 15. A full frame each
 * millisecond is 12.304 Mbit/s, and takes 124.04 us on each of two links. */
TEST_WITH(scratch_test, the_loads_need_no_keys_of_their_own) {
    scratch_write("plain.yaml",
                  "format: 1\nname: plain\nduration: 1s\n"
                  "nodes: {a: {phase: 0ms}, b: {phase: 5ms}, c: {}, d: {}}\n"
                  "load:\n"
                  "  calls: {kind: pubsub_method, from: a, to: b, rate: 10Hz, start: 1ms}\n"
                  "  video: {kind: traffic, from: c, to: d, rate: 12.304Mbps}\n");
    sclsim(0, "run", "plain.yaml", "--out", "out", "--no-report");
    const char *table = sclsim(3, "check", "out", "--explain").out;
    assert_contains(table, "Traffic  Frames  Delivered");
    assert_contains(table, "  video    1000       1000");
    assert_near(stored_number("out", "SELECT answered FROM load_results WHERE load = 'calls'"), 10,
                0);
    assert_near(stored_number("out", "SELECT rtt_max_ms FROM load_results WHERE load = 'calls'"),
                14.02, 0.02);
    assert_near(stored_number("out", "SELECT executions FROM pubsub_method_results"), 10, 0);
    assert_near(stored_number("out", "SELECT sent FROM load_results"
                                     " WHERE load = 'video' AND rtt_mean_ms IS NULL"),
                1000, 0);
    assert_near(stored_number("out", "SELECT sum(delivered) FROM load_results"), 1000, 0);
    assert_near(stored_number("out", "SELECT delay_max_ms FROM traffic_results"), 0.24808, 1e-9);
}

/* In one pass of the script, each saw is started three times and stopped once by each stop. */
TEST_WITH(scratch_test, the_saw_study_times_both_stops_and_draws_them) {
    sclsim(0, "run", STUDY("saw"), "--out", "out", "--set", "duration=12s", "--set",
           "replications=1");
    assert_near(stored_number("out", "SELECT sum(starts) FROM saw_results"), 6, 0);
    assert_near(stored_number("out", "SELECT count(*) FROM saw_stops WHERE presses = 1 AND"
                                     " stopped = 1 AND stop_max_ms BETWEEN 10 AND bound_ms"),
                4, 0);
    /* Two cycles at each end, two timeouts and a scan. */
    assert_near(stored_number("out", "SELECT max(bound_ms) FROM saw_stops"), 250, 0);
    assert_near(stored_number("out", "SELECT off_s FROM saw_timeline WHERE signal = 'manual'"), 10,
                0);
    shell(0, "for plot in saw-timeline saw-stop saw-stop-time; do"
             " test -s out/plots/$plot.png || exit 1; done;"
             " grep -q 'left stops right' out/plots/saw-stop-time.svg &&"
             " grep -q 'Inputs, links and saws' out/report.html");
}

/* A press of 1 ms is over before the left safety CPU's next cycle, at 2010 ms, so both saws miss
 * it. */
TEST_WITH(scratch_test, a_missed_press_is_shown_and_has_no_time) {
    const char *table = sclsim(0, "run", STUDY("saw"), "--out", "out", "--set", "duration=2900ms",
                               "--set", "replications=1", "--set", "saws.left.phase=0ms", "--set",
                               "script.left_stop.lasts=1ms")
                            .out;
    assert_contains(table, "Emergency stops that a saw MISSED: 2.");
    assert_contains(shell(0, "\"$0\" check out --explain; true").out,
                    "left  right        1        0     0       1        -       -");
    shell(0, "grep -q '1 MISSED' out/plots/saw-stop-time.svg");
}

/* Without loss, a call waits at most for a scan and a gate at each end: 2 * (2 + 1) ms. Without
 * gates, the bursts of two cameras fill a queue that takes far longer. */
TEST_WITH(scratch_test, the_methods_study_shows_what_gates_do_and_that_calls_run_once) {
    sclsim(0, "run", STUDY("pubsub-methods"), "--out", "out", "--set", "duration=5s", "--set",
           "replications=1");
#define LATENCY(figure, point)                                                                     \
    stored_number("out", "SELECT " figure " FROM call_results JOIN runs USING (run_id)"            \
                         " WHERE load = 'pubsub' AND point = " #point)
    assert_between(LATENCY("latency_mean_ms", 1), 1, 6);
    assert_true(LATENCY("latency_max_ms", 0) > LATENCY("latency_max_ms", 1));
    assert_near(stored_number("out", "SELECT count(*) FROM pubsub_method_results WHERE results > 50"
                                     " AND executions BETWEEN results AND calls AND repeated = 0"
                                     " AND datagrams_duplicated > 0"),
                4, 0);
    shell(0, "grep -q 'Latency of method calls' out/report.html");
}

int main(void) {
    return unit_run(NULL, NULL);
}
