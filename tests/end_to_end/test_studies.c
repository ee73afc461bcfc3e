/* The shipped studies. The testbed's figures are held to the bands of the published measurements;
 * the settings were fitted to those, so this guards the calibration and proves nothing more. */
#include "program.h"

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

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_unloaded_testbed_times_out_as_published),
        scratch_test(a_second_caller_trips_the_testbed),
        scratch_test(the_sixth_client_overloads_the_testbed),
        scratch_test(the_demo_draws_every_kind_of_plot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
