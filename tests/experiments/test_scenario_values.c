/* Times, rates and distributions. */
#include "scenario_fixture.h"

#include <stdio.h>

static const scenario_point *with_value(const char *path, const char *value) {
    char override[256];
    snprintf(override, sizeof override, "%s=%s", path, value);
    return fixture_with(override);
}

TEST_WITH(scenario_test, times_are_exact) {
    static const struct {
        const char *text;
        int64_t ns;
    } cases[] = {
        {"0s", 0},
        {"1ns", 1},
        {"0.001us", 1},
        {"0.29s", 290000000},
        {"1.005ms", 1005000},
        {".5ms", 500000},
        {"1e-3s", 1000000},
        {"2.5E+2ms", 250000000},
        {"1_000ms", 1000000000},
        {"010ms", 10000000},
        {"1.5min", 90000000000},
        {"2h", 7200000000000},
        {"1d", 86400000000000},
        {"0.0625y", 1971000000000000},
        {"50y", 1576800000000000000},
        {"1576799999.999999999s", 1576799999999999999},
        {"1.000000000000000000000000s", 1000000000},
        {"200 ms", 200000000},
        {"200\u00A0ms", 200000000},
        {"200\u202Fms", 200000000},
        {"' 200MS '", 200000000},
        {"180\u00B5s", 180000},
        {"180 \u03BCs", 180000},
        {"T#200MS", 200000000},
        {"t#1m30s", 90000000000},
        {"TIME#1h_2m_3.5s", 3723500000000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(with_value("nodes.saw.phase", cases[i].text)->plant.nodes[0].phase_ns,
                         cases[i].ns);
    }
}

TEST_WITH(scenario_test, rates_are_in_hertz_and_bits_per_second) {
    static const struct {
        const char *text;
        double number;
    } rates[] = {{"0Hz", 0},      {"800 hz", 800},   {"1.1kHz", 1100},  {"5/s", 5},
                 {"90/min", 1.5}, {"1800 / h", 0.5}, {"21600/d", 0.25}, {"31536000/y", 1}},
      bit_rates[] = {{"9600bps", 9600}, {"1.1kbps", 1100}, {"100 Mbit/s", 1e8}, {"10gbps", 1e10}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const scenario_point *p = with_value("load.stress.rate", rates[i].text);
        assert_near(p->plant.loads[0].rate_hz, rates[i].number, 0);
    }
    for (size_t i = 0; i < COUNT_OF(bit_rates); i++) {
        const scenario_point *p = with_value("network.rate", bit_rates[i].text);
        assert_near(p->network.link.rate_bps, bit_rates[i].number, 0);
    }
}

TEST_WITH(scenario_test, words_take_any_letter_case) {
    static const char *const booleans[] = {"False", "TRUE", "no", "Yes", "OFF", "on"};
    for (size_t i = 0; i < COUNT_OF(booleans); i++) {
        assert_int_equal(with_value("network.tcp.nagle", booleans[i])->network.tcp.nagle, i % 2);
    }
    assert_int_equal(fixture_with("load.stress.arrivals=Poisson")->plant.loads[0].arrivals,
                     ARRIVALS_POISSON);
    assert_string_equal(fixture_with("engine=NS3")->engine, "ns3");
    assert_true(
        fixture_with("connections.estop.operator=NEVER")->plant.connections->operator_ack.never);
}

static sim_delay delay_of(const char *text, sim_distribution kind) {
    sim_delay delay = with_value("network.delay", text)->network.link.delay;
    assert_int_equal(delay.kind, kind);
    return delay;
}

TEST_WITH(scenario_test, distributions_get_their_parameters) {
    sim_delay d = delay_of("{uniform: [1ns, 3ns]}", SIM_UNIFORM);
    assert_true(d.uniform.low_ns == 1 && d.uniform.high_ns == 3);
    assert_int_equal(delay_of("{Exponential: 3.5us}", SIM_EXPONENTIAL).exponential.mean_ns, 3500);
    d = delay_of("{normal: {sd: 2ns, mean: 5ns}}", SIM_NORMAL);
    assert_true(d.normal.mean_ns == 5 && d.normal.deviation_ns == 2);
    d = delay_of("{lognormal: {median: 7ns, sigma: 0.25}}", SIM_LOGNORMAL);
    assert_true(d.lognormal.median_ns == 7 && d.lognormal.sigma == 0.25);
    d = delay_of("{gamma: {mean: 8ns, shape: 2}}", SIM_GAMMA);
    assert_true(d.gamma.mean_ns == 8 && d.gamma.shape == 2);
    d = delay_of("{pareto: {min: 9ns, shape: 1.5}}", SIM_PARETO);
    assert_true(d.pareto.minimum_ns == 9 && d.pareto.shape == 1.5);
    d = delay_of("{empirical: [4ns, 1us, 4ns]}", SIM_EMPIRICAL);
    assert_int_equal(d.empirical.count, 3);
    assert_memory_equal(d.empirical.samples_ns, ((int64_t[]){4, 4, 1000}), 3 * sizeof(int64_t));

    const scenario_point *p = fixture_with("connections.estop.operator.ack_after.exponential=2s");
    const sim_delay *ack_after = &p->plant.connections[0].operator_ack.ack_after;
    assert_true(ack_after->kind == SIM_EXPONENTIAL && ack_after->exponential.mean_ns == 2 * SIM_S);
}

TEST_WITH(scenario_test, bad_values_name_their_cause) {
    static const fixture_refusal cases[] = {
        {"duration=60", "duration: \"60\" needs a unit: use ns, us, ms, s, min, h, d or y"},
        {"load.stress.start=0", "needs a unit"},
        {"load.stress.rate=10", "needs a unit: use Hz, kHz"},
        {"network.rate=100", "needs a unit: use bps"},
        {"nodes.saw.drift=5", "needs a unit: use ppm"},
        {"duration=5m", "has an unknown unit"},
        {"duration=5Hz", "has an unknown unit"},
        {"network.rate=100MBps", "bytes or bits"},
        {"duration=1,5s", "has a comma"},
        {"duration=1 5s", "has an unknown unit"},
        {"duration=-1s", "out of range"},
        {"duration=T#1s-5ms", "unknown unit"},
        {"duration=T#", "is not a time"},
        {"duration=1576800000.000000001s", "out of range"},
        {"duration=293y", "out of range"},
        {"duration=1e99y", "out of range"},
        {"duration=1e99999999999s", "too many digits"},
        {"duration=18446744073709551617ns", "too many digits"},
        {"nodes.saw.phase=0.5ns", "not a whole number of ns"},
        {"nodes.saw.phase=randon", "a time such as 10ms, or \"random\""},
        {"network.loss=.nan", "is not a number"},
        {"network.loss=1%", "is not a number"},
        {"network.loss=[0]", "but found a list"},
        {"network.tcp.nagle=maybe", "neither true nor false"},
        {"network.topology=stra", "did you mean \"star\"?"},
        {"network.delay={uniform: [3ms, 1ms]}", "the lower end must come first"},
        {"network.delay={uniform: [1ms]}", "expected [LOW, HIGH]"},
        {"network.delay={uniform: [1, 3ms]}", "network.delay.uniform: \"1\" needs a unit"},
        {"network.delay=[1ms, 3ms]", "such as {uniform"},
        {"network.delay={exponential: 1ms, uniform: [1ms, 2ms]}", "one distribution"},
        {"network.delay={exponental: 1ms}", "did you mean \"exponential\"?"},
        {"network.delay={normal: {mean: 1ms}}", "missing key \"sd\""},
        {"network.delay={normal: {mean: 1ms, sd: 1ms, max: 1s}}", "unknown key \"max\""},
        {"network.delay={gamma: {mean: 1ms, shape: 0}}", "out of range"},
        {"network.delay={empirical: []}", "at least one sample"},
    };
    fixture_refuses_overrides(cases, COUNT_OF(cases));
}

int main(void) {
    return unit_run(NULL, NULL);
}
