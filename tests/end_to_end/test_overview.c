/* What `run` prints. Nothing is random in this plant: a call takes five scans, so a timeout of 30
 * ms never delivers and one of 100 ms never trips. */
#include "program.h"

#include <string.h>

static int enter(void **state) {
    int failure = scratch_enter(state);
    scratch_write(
        "plant.yaml",
        "format: 1\nengine: fast\nduration: 12h\n"
        "nodes: {a: {phase: 0ms}, b: {phase: 5ms}}\n"
        "connections: {ab: {provider: a, consumer: b, timeout: 100ms}}\n"
        "functions:\n"
        "  stop: {connections: [ab], response_time: 0.3s, spurious_trips: 10/d, sil: 2}\n");
    return failure;
}

#define run(...) sclsim(0, "run", "plant.yaml", "--out", "out", "--no-report", __VA_ARGS__).out

#define plant_test(test) cmocka_unit_test_setup_teardown(test, enter, scratch_leave)

/* The response time is twice the timeout and a scan. No trip in half a day bounds the rate at
 * -ln(0.05) / 0.5 = 5.992 a day. The PFH is the standard's for an error interval of 600 min. */
TEST_WITH(plant_test, a_sweep_is_one_table_with_its_reasons_and_its_answer) {
    const char *printed = run("--set", "sweep.connections.ab.timeout=[100ms, 140ms, 150ms]");
    assert_string_equal(printed,
                        "Bounds for “stop”, each one-sided at 95 % confidence\n"
                        "  timeout  response time  spurious trips  PFH              verdict\n"
                        "  target   0.3 s          10/d            1e-08/h (SIL 2)\n"
                        "  100ms    0.21 s         6/d             4e-11/h          pass\n"
                        "  140ms    0.29 s         6/d             4e-11/h          pass\n"
                        "  150ms    0.31 s FAIL    6/d             4e-11/h          fail\n"
                        "\n"
                        "response_time of “stop” fails at timeout 150ms:\n"
                        "  The standard's bound is 0.31 s, which is above the target.\n"
                        "Everything is shown to hold at only 2 of the 3 settings:\n"
                        "  timeout 100ms or 140ms\n");
    printed = sclsim(3, "check", "out").out;
    assert_contains(printed, "10/d");
    assert_null(strstr(printed, "PFDavg"));
    printed = sclsim(3, "check", "out", "--explain").out;
    assert_contains(printed, "Mean ms");
    assert_contains(printed, "the PFDavg to 8e-08");
}

TEST_WITH(plant_test, an_inconclusive_setting_is_not_among_those_that_hold) {
    const char *printed = run("--set", "duration=10min", "--set",
                              "sweep.functions.stop.spurious_trips=[1/y, 180/min]");
    assert_contains(printed, "/y vs 1/y ?");
    /* With no trip, the bound is -ln(0.05) in ten minutes. */
    assert_contains(printed, " 0.3/min vs 180/min ");
    assert_contains(printed, "spurious_trips of “stop” is inconclusive at spurious_trips 1/y:\n");
    assert_contains(printed, "only 1 of the 2 settings:\n  spurious_trips 180/min\n");
}

TEST_WITH(plant_test, a_part_of_the_runs_shows_nothing) {
    const char *printed =
        run("--set", "duration=1s", "--set", "functions.stop.spurious_trips=null", "--set",
            "replications=2", "--set", "sweep.seed=[1, 2]", "--only", "1");
    assert_contains(printed, "At NO setting");
    assert_contains(printed, "Warning: The batch is incomplete");
}

TEST_WITH(plant_test, harm_that_passes_is_told_beside_the_pass) {
    const char *printed = run("--set", "duration=5s", "--set", "functions.stop.spurious_trips=null",
                              "--set", "connections.ab.demand={every: 333ms, lasts: 1ms}");
    assert_contains(printed, "pass, but see below");
    assert_contains(printed, "Warning: Demands that were missed");
    assert_contains(printed, "The requirements pass, but WITH A WARNING above.\n");
    assert_null(strstr(printed, "shown to hold"));
}

TEST_WITH(plant_test, a_timeout_that_never_delivers_is_not_offered) {
    const char *printed = run("--set", "duration=5s", "--set", "functions.stop.spurious_trips=null",
                              "--set", "sweep.connections.ab.timeout=[10ms, 30ms, 100ms]");
    assert_contains(printed, "NEVER had process values: 2.");
    assert_contains(printed, "WITH A WARNING above, at:\n  timeout 10ms or 30ms\n"
                             "Everything is shown to hold at only 1 of the 3 settings:\n"
                             "  timeout 100ms\n");
}

#define UNDETECTABLE "faults.u={kind: undetectable, connection: ab, at: 1s}"

TEST_WITH(plant_test, a_finding_is_told_of_a_shard_and_beside_a_pass) {
    assert_contains(run("--set", "duration=2s", "--set", "replications=2", "--set", UNDETECTABLE,
                        "--shard", "1/2"),
                    "SAFETY FINDING: in 1 of 1 run");
    shell(0, "rm -r out");
    const char *printed =
        run("--set", "duration=1h", "--set", UNDETECTABLE, "--set",
            "functions.stop={response_time: null, spurious_trips: 1/s, sil: null}");
    assert_contains(printed, "application.\nThe requirements pass, but WITH A WARNING above.\n");
}

/* Timeouts of up to 145 ms keep the response time. */
TEST_WITH(plant_test, a_long_sweep_shows_its_narrowest_passes_and_worst_failures) {
    const char *printed =
        run("--set", "duration=1s", "--set", "functions.stop.spurious_trips=null", "--set",
            "sweep.connections.ab.timeout={from: 100ms, to: 200ms, step: 1ms}");
    assert_contains(printed, "(SIL 2)\n  126ms ");
    assert_contains(printed, "pass\n  181ms ");
    assert_contains(printed, "\n  200ms ");
    assert_contains(printed, "Of all 101, 55 fail");
    assert_contains(printed, ":\n  timeout at its 46 values from 100ms to 145ms\n");
}

TEST_WITH(plant_test, without_requirements_nothing_is_said_to_hold) {
    const char *printed = run("--set", "duration=1s", "--set", "functions=null");
    assert_contains(printed, "Mean ms");
    assert_contains(printed, "Nothing is shown to hold");
}

int main(void) {
    return unit_run(NULL, NULL);
}
