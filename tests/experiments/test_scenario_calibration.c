/* `fitted` and `measured`. */
#include "scenario_fixture.h"

#include <math.h>
#include <stdio.h>

#define FITTED_PLANT                                                                               \
    SMALL_PLANT "network: {delay: {exponential: 3us}}\n"                                           \
                "fitted: [nodes.saw.server.read_time, network.delay]\n"

TEST_WITH(scenario_test, a_child_adds_to_the_fitted_settings) {
    scratch_write("base.yaml", FITTED_PLANT);
    fixture_load("extends: base.yaml\nfitted: [network.delay, network.delay.exponential]\n", NULL);
    const results_point *about = &fixture_point(0)->description;
    assert_int_equal(about->fitted_count, 3);
    assert_string_equal(about->fitted[0].name, "nodes.saw.server.read_time");
    assert_string_equal(about->fitted[0].value, "180us");
    assert_string_equal(about->fitted[1].value, "{exponential: 3us}");
    assert_true(isnan(about->fitted[1].number) && about->fitted[2].number == 3e-6);
}

TEST_WITH(scenario_test, a_changed_value_is_no_longer_fitted) {
    fixture_load(FITTED_PLANT, SET("nodes.saw.server.read_time=1ms"));
    const results_point *about = &fixture_point(0)->description;
    assert_int_equal(about->fitted_count, 1);
    assert_string_equal(about->fitted[0].name, "network.delay");

    fixture_load(FITTED_PLANT, SET("nodes.saw.server.read_time=0.18ms"));
    assert_int_equal(fixture_point(0)->description.fitted_count, 2);

    fixture_load(FITTED_PLANT, SET("sweep.network.delay.exponential=[2us, 3us]"));
    assert_int_equal(fixture_point(0)->description.fitted_count, 1);
    assert_int_equal(fixture_point(1)->description.fitted_count, 2);

    fixture_load(SMALL_PLANT "seed: bad\nfitted: [seed]\n", SET("seed=2"));
    assert_int_equal(fixture_point(0)->description.fitted_count, 0);
    fixture_load(SMALL_PLANT "fitted: [connections.estop.client.call_timeout]\n",
                 SET("connections.estop.timeout=1s"));
    assert_int_equal(fixture_point(0)->description.fitted_count, 0);
}

TEST_WITH(scenario_test, bands_are_in_milliseconds_or_shares) {
    fixture_load(SMALL_PLANT
                 "measured:\n"
                 "  a: {connection: estop, figure: rtt_max, low: 0.8s, reported: about 1 s}\n"
                 "  b: {connection: estop, figure: Availability, high: 0.5}\n",
                 NULL);
    const results_point *about = &fixture_point(0)->description;
    assert_int_equal(about->band_count, 2);
    const results_band *bands = about->bands;
    assert_string_equal(bands[0].name, "a");
    assert_string_equal(bands[0].connection, "estop");
    assert_string_equal(bands[0].reported, "about 1 s");
    assert_true(bands[0].low == 800 && isnan(bands[0].high));
    assert_string_equal(bands[1].figure, "availability");
    assert_true(isnan(bands[1].low) && bands[1].high == 0.5);
}

TEST_WITH(scenario_test, a_band_belongs_to_exactly_the_points_that_match) {
    /* One mark for each point of the sweep below. */
    static const char *const cases[][2] = {
        {"", "xxxxxx"},
        {"load.stress.clients: [1, 5]", "-xx-xx"},
        {"load.stress.clients: [5, 99999], connections.estop.timeout: 0.08s", "-----x"},
        {"connections.estop.client.call_timeout: [0s, 60ms]", "xxx---"},
        {"connections.estop.client.call_timeout: 80ms", "---xxx"},
        {"nodes.saw.scan: 10000us, load.stress.rate: 600/min", "xxxxxx"},
        {"nodes.saw.scan: 11ms", "------"},
        {"nodes.saw.phase: [0s, 1s]", "------"},
        {"nodes.saw.phase: random, network.topology: Star, network.tcp.nagle: no", "xxxxxx"},
        {"connections.estop.data: [Boolean]", "xxxxxx"},
        {"network.delay: {exponential: 0.003ms}", "xxxxxx"},
        {"network.delay.exponential: [1us, 3us]", "xxxxxx"},
        {"network.delay: 3us", "------"},
        {"network.delay.normal.mean: 3us", "------"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char band[256];
        snprintf(band, sizeof band,
                 "measured.m={connection: estop, figure: rtt_min, low: 1ms, where: {%s}}",
                 cases[i][0]);
        fixture_load(FITTED_PLANT "sweep: {connections.estop.timeout: [60ms, 80ms],"
                                  " load.stress.clients: [0, 1, 5]}",
                     SET(band));
        char marks[7] = "";
        for (uint32_t point = 0; point < 6; point++) {
            marks[point] = "-x"[fixture_point(point)->description.band_count];
        }
        assert_string_equal(marks, cases[i][1]);
    }
}

TEST_WITH(scenario_test, a_band_needs_its_connection_at_the_point) {
    fixture_load(SMALL_PLANT "measured: {m: {connection: estop/pc, figure: rtt_min, low: 1ms}}\n"
                             "sweep: {connections.estop.consumer: [pc, [panel, pc]]}\n",
                 NULL);
    assert_int_equal(fixture_point(0)->description.band_count, 0);
    assert_int_equal(fixture_point(1)->description.band_count, 1);
}

TEST_WITH(scenario_test, bad_marks_and_bands_are_refused) {
#define BAND(keys) "measured.m={connection: estop, figure: rtt_min, " keys "}"
    static const fixture_refusal cases[] = {
        {"fitted=[nodes.saw.scna]", "did you mean \"scan\"?"},
        {"fitted=[nodes.gone.scan]", "nothing is named \"gone\""},
        {"fitted=[nodes.saw]", "not a single setting"},
        {"fitted=[network.delay.exponential]", "network.delay has no exponential"},
        {"fitted=seed", "expected a list of key paths"},
        {"measured.m={connection: stop, figure: rtt_min, low: 1ms}", "did you mean \"estop\"?"},
        {"measured.m={connection: estop, low: 1ms}", "missing key \"figure\""},
        {"measured.m={connection: estop, figure: availability, low: 2}", "out of range"},
        {BAND("reported: x"), "needs low, high or both"},
        {BAND("low: 48"), "needs a unit"},
        {BAND("low: 2ms, high: 1ms"), "low is above high"},
        {BAND("low: 1ms, where: {sead: 1}"), "did you mean \"seed\"?"},
        {BAND("low: 1ms, where: {network: 1}"), "single settings"},
        {BAND("low: 1ms, where: {duration: 60}"), "needs a unit"},
        {BAND("low: 1ms, where: {seed: [1, 2, 3]}"), "a range [LOW, HIGH]"},
        {BAND("low: 1ms, where: {seed: [2, 1]}"), "the lower end must come first"},
    };
    fixture_refuses_overrides(cases, COUNT_OF(cases));
}

int main(void) {
    return unit_run(NULL, NULL);
}
