/* `tune` on small plants whose smallest timeout follows by hand. */
#include "verdict_plant.h"

#include <stdlib.h>
#include <string.h>

/* It holds an answer back for 450 ms, 180 times an hour. The consumer sees the answer 600 ms after
 * its request, so 600 ms is the least that does not trip. */
#define HOLDS "faults.f={kind: delay, connection: ab, rate: 180/h, lasts: 450ms}"
#define tune(status, ...)                                                                          \
    with_plant(status, WORDS("tune", "--connection", "ab", "--json"), WORDS(__VA_ARGS__)).out

TEST_WITH(scratch_test, tune_finds_the_window) {
    const char *const *settings = WORDS(HOLDS, "functions.stop.response_time=2099ms");
    char *alone = strdup(
        with_plant(0, WORDS("tune", "--connection", "ab", "--json", "--jobs", "1"), settings).out);
    assert_contains(alone, "\"timeout_ms\": 600,\n  \"max_timeout_ms\": 900,");
    assert_string_equal(
        with_plant(0, WORDS("tune", "--connection", "ab", "--json", "--jobs", "3"), settings).out,
        alone);
    free(alone);
    assert_contains(
        with_plant(0, WORDS("tune", "--connection", "ab", "--out", "plot"), settings).out,
        "availability targets is 600 ms");
    assert_true(scratch_exists("plot/timeout-window.png"));
    assert_contains(tune(0, HOLDS, "functions.stop.response_time=null"),
                    "\"timeout_ms\": 600,\n  \"max_timeout_ms\": null,");
}

TEST_WITH(scratch_test, tune_heeds_every_function_and_point) {
    assert_contains(
        tune(0, HOLDS, "functions.stop.response_time=5s",
             "functions.both={connections: [ab, cb], response_time: 2600ms}",
             "sweep={faults.f.lasts: [450ms, 550ms], connections.ab.timeout: [1s, 2s]}"),
        "\"timeout_ms\": 700,\n  \"max_timeout_ms\": 800,");
}

TEST_WITH(scratch_test, tune_says_what_stands_in_the_way) {
    const char *answer = tune(3, HOLDS);
    assert_contains(answer, "\"timeout_ms\": null,\n  \"max_timeout_ms\": 300,\n"
                            "  \"needed_timeout_ms\": 600,");
    assert_contains(answer, "The requirements collide");
    assert_contains(answer, "With 300 ms, spurious_trips of \\\"stop\\\" (40/h) fails");
    answer = tune(3, "functions.stop.spurious_trips=1/y");
    assert_contains(answer, "\"needed_timeout_ms\": null");
    assert_contains(answer, "estimator: splitting");
    answer = tune(3, "faults.f={kind: undetectable, connection: ab, at: [5s]}");
    assert_contains(answer, "\"timeout_ms\": null,\n  \"max");
    assert_contains(answer, "The monitor saw");
    assert_contains(tune(3, "connections.ab.provider_level=1"), "only level 1");
}

TEST_WITH(scratch_test, tune_judges_the_largest_timeout_if_there_is_no_smallest) {
    const char *no_rates = "functions.stop={spurious_trips: null, availability: null}";
    assert_contains(tune(0, no_rates), "\"timeout_ms\": null,\n  \"max_timeout_ms\": 300,");
    assert_contains(tune(3, no_rates, "connections.ab.provider_level=1"), "only level 1");
}

TEST_WITH(scratch_test, tune_gives_no_timeout_while_a_queue_fills) {
    const char *answer = tune(3, FULL_LINK, "duration=40s");
    assert_contains(answer, "\"needed_timeout_ms\": null");
    assert_contains(answer, "as when a queue fills");
}

TEST_WITH(scratch_test, tune_covers_the_worst_phase) {
    assert_contains(tune(0, "nodes.a.phase=random", "duration=100s"), "\"timeout_ms\": 200,");
    assert_contains(tune(0, CALLS, SLOW_STACK, "nodes.a.phase=random", "duration=100s",
                         "functions.stop.response_time=2s"),
                    "\"timeout_ms\": 400,");
}

/* With 25 s, an outage that was not seen would cost 50 s of at most 2000. */
TEST_WITH(scratch_test, tune_looks_below_a_timeout_that_is_too_long_to_be_shown) {
    assert_contains(with_plant(0,
                               WORDS("tune", "--connection", "ab", "--json", "--budget", "2000s"),
                               WORDS("duration=100s", "functions.stop.response_time=100s"))
                        .out,
                    "\"timeout_ms\": 100,");
}

/* An exchange of n scans fails with about the chance (n + 1) 0.01^n, and there are 35,000 an
 * hour: 0.14 trips an hour with 300 ms, and 0.0017 with 400 ms. */
TEST_WITH(scratch_test, tune_reaches_rare_trips_by_splitting) {
    assert_contains(
        tune(0, "estimator=splitting", "duration=5s", "splitting.precision=0.4",
             "network={topology: direct, loss: 0.01}", "nodes.c=null",
             "connections={cb: null, bc: null}",
             "functions.stop={response_time: 900ms, spurious_trips: 0.01/h, availability: null}"),
        "\"timeout_ms\": 400,\n  \"max_timeout_ms\": 400,");
}

int main(void) {
    return unit_run(NULL, NULL);
}
