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

static void the_unloaded_testbed_times_out_as_published(void **state) {
    (void)state;
    sclsim(0, "run", STUDY("testbed-timeouts"), "--out", "out", "--no-report");
    assert_between(pooled(TIMEOUT_SHARE, 0), 0.999, 1);
    assert_between(pooled(TIMEOUT_SHARE, 1), 0.005, 0.4);
    assert_between(pooled(TIMEOUT_SHARE, 2), 0, 0.005);
    assert_between(pooled(TIMEOUT_SHARE, 3), 0, 0.0002);
}

static void a_second_caller_trips_the_testbed(void **state) {
    (void)state;
    sclsim(0, "run", STUDY("testbed-second-caller"), "--out", "out", "--no-report");
    assert_between(pooled("min(rtt_max_ms)", 0), 100, 1500);
    assert_true(pooled("min(trips)", 0) > 0);
}

/* The whole study takes minutes; this is its knee, on shorter runs. It keeps all five
 * replications, since only some phases of the two PLCs lead to a reconnect. */
static void the_sixth_client_overloads_the_testbed(void **state) {
    (void)state;
    sclsim(0, "run", STUDY("testbed-stress"), "--out", "out", "--no-report", "--set",
           "sweep.load.stress.clients=[5, 6]", "--set", "duration=20s");
    assert_between(pooled(MEAN_MS, 0), 48, 54);
    assert_between(pooled(TIMEOUT_SHARE, 0), 0, 0.01);
    assert_between(pooled(MEAN_MS, 1), 85, 105);
    assert_between(pooled("max(rtt_max_ms)", 1), 800, 1500);
    assert_between(pooled("avg(availability)", 1), 0, 0.5);
}

static void the_demo_draws_every_kind_of_plot(void **state) {
    (void)state;
    sclsim(0, "run", STUDY("timeout-vs-load"), "--out", "out", "--set", "duration=1200ms", "--set",
           "replications=2");
    shell(0, "for plot in round-trip round-trip-zoomed timeout-rate availability round-trip-tail;"
             "do test -s out/plots/$plot.png && test -s out/plots/$plot.svg || exit 1; done");
    assert_true(scratch_exists("out/report.html"));
}

/* The first measures follow from OPC 10000-15, 5.3 and 7.2.2.5. */
static void every_kind_of_error_is_caught_by_its_measure(void **state) {
    (void)state;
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

static void errors_trip_as_often_as_the_formula_says(void **state) {
    (void)state;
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
    assert_string_equal(shell(0, "cd out/plots && ls e*.svg r*.svg 2>/dev/null || true").out,
                        "error-coverage.svg\nerror-share.svg\nerror-timeline-1.svg\nerror-timeline-"
                        "2.svg\nerror-timeline-3.svg\n");
}

static void demands_get_through_within_the_bound(void **state) {
    (void)state;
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

static void one_lost_frame_trips_client_server_but_not_pubsub(void **state) {
    (void)state;
    sclsim(0, "run", STUDY("mappers"), "--out", "out", "--no-report", "--set", "duration=20s",
           "--set", "replications=1", "--set", "network.loss=0.01");
    /* An exchange has two frames, and TCP mends a loss only after the timeout. */
    double expected = pooled("responses_ok", 0) * (1 - 0.99 * 0.99);
    assert_near(pooled("trips", 0), expected, 4 * sqrt(expected));
    /* PubSub would have to lose six frames of seven. */
    assert_near(pooled("timeouts", 1), 0, 0);
}

/* An hour of the year, with more loss and a prompt operator. */
static void each_lost_call_or_answer_of_the_year_trips(void **state) {
    (void)state;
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

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_unloaded_testbed_times_out_as_published),
        scratch_test(a_second_caller_trips_the_testbed),
        scratch_test(the_sixth_client_overloads_the_testbed),
        scratch_test(the_demo_draws_every_kind_of_plot),
        scratch_test(every_kind_of_error_is_caught_by_its_measure),
        scratch_test(errors_trip_as_often_as_the_formula_says),
        scratch_test(demands_get_through_within_the_bound),
        scratch_test(one_lost_frame_trips_client_server_but_not_pubsub),
        scratch_test(each_lost_call_or_answer_of_the_year_trips),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
