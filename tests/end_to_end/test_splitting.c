#include "program.h"

#define TRIPS_VERDICT "SELECT verdict FROM verdicts WHERE requirement = 'spurious_trips'"
#define ESTIMATE "SELECT estimate FROM verdicts WHERE requirement = 'spurious_trips'"
#define ORDINARY                                                                                   \
    "SELECT fingerprint, requests, trips FROM runs JOIN connection_results USING (run_id) ORDER "  \
    "BY replication"

/* Either frame of 72,000 exchanges an hour may be lost, and its retransmission comes too late:
 * 1.44e-4 trips an hour, or 1.26 a year. */
static void write_scenario(void) {
    scratch_write("rare.yaml",
                  "format: 1\nname: rare\nengine: fast\nestimator: splitting\nduration: 10s\n"
                  "replications: 2\nnodes: {saw: {phase: 5ms}, panel: {phase: 0ms}}\n"
                  "network: {topology: direct, loss: 1e-9}\n"
                  "connections: {estop: {provider: saw, consumer: panel, timeout: 60ms}}\n"
                  "functions: {stop: {connections: [estop], spurious_trips: 2/y}}\n");
}

#define run_rare(...) sclsim(0, "run", "rare.yaml", "--no-report", "--out", __VA_ARGS__)

static void the_verdict_rests_on_splitting_and_the_ordinary_runs_are_untouched(void **state) {
    (void)state;
    write_scenario();
    run_rare("one", "--jobs", "1");
    assert_stored("one", TRIPS_VERDICT, "pass");
    assert_near(stored_number("one", ESTIMATE) / 1.44e-4, 1, 0.15);

    run_rare("more", "--jobs", "2", "--set", "replications=3", "--set",
             "functions.stop.spurious_trips=0.8/y");
    assert_stored("more", TRIPS_VERDICT, "fail");
    assert_near(stored_number("more", ESTIMATE), stored_number("one", ESTIMATE), 0);

    run_rare("counted", "--set", "estimator=counting");
    assert_stored("counted", TRIPS_VERDICT, "inconclusive");
    assert_stored("counted", ORDINARY, stored_query("one", ORDINARY).text);
}

static void a_spent_budget_is_no_pass(void **state) {
    (void)state;
    write_scenario();
    run_rare("out", "--set", "splitting.budget=2min");
    assert_stored("out", TRIPS_VERDICT, "inconclusive");
    assert_contains(sclsim(3, "check", "out").out, "budget");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(
            the_verdict_rests_on_splitting_and_the_ordinary_runs_are_untouched, scratch_enter,
            scratch_leave),
        cmocka_unit_test_setup_teardown(a_spent_budget_is_no_pass, scratch_enter, scratch_leave),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
