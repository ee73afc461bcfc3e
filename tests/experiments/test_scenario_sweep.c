#include "scenario_fixture.h"

#include <math.h>

#define SWEEP(axes) SMALL_PLANT "sweep: {" axes "}\n"

TEST_WITH(scenario_test, the_last_key_changes_fastest) {
    const scenario *s = fixture_load(SWEEP("connections.estop.timeout: [40 ms, 0.06s],"
                                           "load.stress.clients: {from: 0, to: 5, step: 2}"),
                                     NULL);
    assert_int_equal(scenario_point_count(s), 6);
    for (uint32_t i = 0; i < 6; i++) {
        const scenario_point *p = fixture_point(i);
        assert_int_equal(p->description.point, i);
        assert_int_equal(p->plant.connections[0].timeout_ns, (i < 3 ? 40 : 60) * SIM_MS);
        assert_int_equal(p->plant.loads[0].clients, i % 3 * 2);
        assert_int_equal(p->description.parameter_count, 2);
        const results_parameter *parameters = p->description.parameters;
        assert_string_equal(parameters[0].name, "connections.estop.timeout");
        assert_string_equal(parameters[0].value, i < 3 ? "40ms" : "0.06s");
        assert_near(parameters[1].number, i % 3 * 2, 0);
    }
}

TEST_WITH(scenario_test, values_are_labelled_in_base_units) {
    static const struct {
        const char *override, *value, *unit;
        double number;
    } cases[] = {
        {"sweep.duration=[T#1m30s]", "90s", "s", 90},
        {"sweep.nodes.pc.scan=[0.10ms]", "0.1ms", "s", 1e-4},
        {"sweep.load.stress.rate=[30/min]", "30/min", "Hz", 0.5},
        {"sweep.network.rate=[1 Gbit/s]", "1Gbps", "bit/s", 1e9},
        {"sweep.nodes.pc.drift=[-5ppm]", "-5ppm", "ppm", -5},
        {"sweep.network.loss=[1e-6]", "0.000001", "", 1e-6},
        {"sweep.network.loss=[1.5e-12]", "15e-13", "", 1.5e-12},
        {"sweep.connections.estop.data=[8]", "8", "B", 8},
        {"sweep.connections.estop.error_interval_limit=[1h]", "60min", "s", 3600},
        {"sweep.network.delay=[2us]", "2us", "s", 2e-6},
        {"sweep.network.delay.exponential=[2us]", "2us", "s", 2e-6},
        {"sweep.network.delay=[{uniform: [1us, 2 us]}]", "{uniform: [1us, 2us]}", "", NAN},
        {"sweep.network.tcp.nagle=[Yes]", "true", "", NAN},
        {"sweep.nodes.pc.phase=[Random]", "random", "", NAN},
        {"sweep.load.stress.arrivals=[POISSON]", "poisson", "", NAN},
        {"sweep.connections.estop.consumer=[[pc, panel]]", "[pc, panel]", "", NAN},
        {"sweep.network=[{tcp: {nagle: on}, loss: .5}]", "{loss: 0.5, tcp: {nagle: true}}", "",
         NAN},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const results_parameter *label = fixture_with(cases[i].override)->description.parameters;
        assert_string_equal(label->value, cases[i].value);
        assert_string_equal(label->unit, cases[i].unit);
        assert_true(isnan(cases[i].number) ? isnan(label->number)
                                           : label->number == cases[i].number);
    }
}

TEST_WITH(scenario_test, ranges_do_not_drift) {
    const scenario *s = fixture_load(SWEEP("network.loss: {from: 0, to: 0.7, step: 0.1}"), NULL);
    assert_int_equal(scenario_point_count(s), 8);
    assert_true(fixture_point(3)->network.link.loss == 0.3);
    assert_string_equal(fixture_point(7)->description.parameters[0].value, "0.7");

    s = fixture_load(SWEEP("nodes.pc.scan: {from: 0.1ms, to: 0.001s, step: 300us}"), NULL);
    assert_int_equal(scenario_point_count(s), 4);
    assert_int_equal(fixture_point(3)->plant.nodes[2].scan_ns, SIM_MS);

    s = fixture_load(SWEEP("load.stress.rate: {from: 0Hz, to: 1Hz, step: 20/min}"), NULL);
    assert_int_equal(scenario_point_count(s), 4);
    assert_true(fixture_point(3)->plant.loads[0].rate_hz == 1);
}

TEST_WITH(scenario_test, seed_duration_and_replications_can_differ) {
    const scenario *s = fixture_load(SWEEP("replications: [2, 5], duration: [1s, 2s],"
                                           "seed: [9007199254740992, 9007199254740993]"),
                                     NULL);
    assert_int_equal(scenario_run_count(s), 4 * 2 + 4 * 5);
    const scenario_point *p = fixture_point(5);
    assert_true(p->description.replications == 5 && p->duration_ns == SIM_S);
    assert_int_equal(p->seed, 9007199254740993);
}

TEST_WITH(scenario_test, the_call_timeout_follows_a_swept_timeout) {
    const char *text = SWEEP("connections.estop.timeout: [40ms, 60ms]");
    fixture_load(text, NULL);
    assert_int_equal(fixture_point(1)->plant.connections[0].client.call_timeout_ns, 60 * SIM_MS);
    fixture_load(text, SET("connections.estop.client.call_timeout=100ms"));
    assert_int_equal(fixture_point(1)->plant.connections[0].client.call_timeout_ns, 100 * SIM_MS);
}

TEST_WITH(scenario_test, a_required_key_may_come_from_the_sweep_alone) {
    fixture_load(SMALL_PLANT, SET("duration=null", "sweep.duration=[1s, 2s]"));
    assert_int_equal(fixture_point(1)->duration_ns, 2 * SIM_S);
    assert_contains(
        fixture_error(SMALL_PLANT, SET("load.stress.rate=null",
                                       "sweep.load.stress=[{rate: 1Hz}, {clients: 2}]")),
        "missing key \"rate\"");
}

TEST_WITH(scenario_test, parameters_of_one_distribution_combine) {
    fixture_load(SWEEP("network.delay.gamma.mean: [1us, 2us],"
                       "network.delay.gamma.shape: {from: 1, to: 2, step: 0.5}"),
                 NULL);
    const sim_delay *delay = &fixture_point(4)->network.link.delay;
    assert_true(delay->kind == SIM_GAMMA && delay->gamma.mean_ns == 2000);
    assert_true(delay->gamma.shape == 1.5);
}

TEST_WITH(scenario_test, a_swept_section_moves_keys_together) {
    fixture_load(SWEEP("load.stress: [{clients: 4, rate: 1Hz}, {start: 1s}]"), NULL);
    const load_config *load = fixture_point(0)->plant.loads;
    assert_true(load->clients == 4 && load->rate_hz == 1 && load->start_ns == 0);
    load = fixture_point(1)->plant.loads;
    assert_true(load->clients == 1 && load->rate_hz == 10 && load->start_ns == SIM_S);
}

TEST_WITH(scenario_test, a_large_sweep_is_checked_to_its_last_point) {
    const scenario *s = fixture_load(SWEEP("seed: {from: 1, to: 100000, step: 1}"), NULL);
    assert_int_equal(scenario_point_count(s), 100000);
    assert_int_equal(fixture_point(99999)->seed, 100000);
    /* Only the last combination calls a node that provides nothing. */
    assert_contains(fixture_error(SWEEP("load.stress.kind: [read, call],"
                                        "seed: {from: 1, to: 25000, step: 1},"
                                        "connections.estop.provider: [saw, pc]"),
                                  NULL),
                    "provides no connection");
}

TEST_WITH(scenario_test, bad_sweeps_are_refused) {
    static const fixture_refusal cases[] = {
        {SWEEP("seed: []"), "s.yaml:7:15: seed: the list of values to sweep over is empty"},
        {SWEEP("duration: [1s, 2]"), "s.yaml:7:24: duration: \"2\" needs a unit"},
        {SWEEP("duration: [1s, 2s, 1000ms]"), "s.yaml:7:28: duration: the sweep already has"},
        {SWEEP("duration: [1s, null]"), "found null"},
        {SWEEP("nodes.sav.scan: [1ms]"), "s.yaml:7:9: nodes: nothing is named \"sav\""},
        {SWEEP("connections.estop.timout: [1ms]"), "did you mean \"timeout\"?"},
        {SWEEP("seed.: [1]"), "is not the path of a key"},
        {SWEEP("name: [a, b]"), "cannot differ"},
        {SWEEP("format: [1]"), "cannot differ"},
        {SWEEP("confidence: [0.9]"), "cannot differ"},
        {SWEEP("description: [a]"), "cannot differ"},
        {SWEEP("extends: [a]"), "cannot differ"},
        {SWEEP("fitted: [[]]"), "cannot differ"},
        {SWEEP("nodes: [{}]"), "every point has the same entries"},
        {SWEEP("network: [1]"), "expected a mapping"},
        {SWEEP("network: [{links: {x: {loss: 0}}}]"), "nothing is named \"x\""},
        {SWEEP("network: [{loss: 0}], network.loss: [1]"), "also sets network.loss"},
        {SWEEP("network.delay: [1us], network.delay.exponential: [1us]"), "also sets"},
        {SWEEP("network.delay.uniform: [[0s, 1s]], network.delay.exponential: [1us]"),
         "another sweep replaces"},
        {SWEEP("network.topology: [star, direct]"), "s.yaml:7:34: network.topology: direct joins"},
        {SWEEP("connections.estop.consumer: [pc, saw]"), "both provider and consumer"},
        {SWEEP("network.topology: {from: a, to: b, step: c}"), "is not a number"},
        {SWEEP("seed: {from: 1, to: 2}"), "missing key \"step\""},
        {SWEEP("seed: {from: 1, to: 2, step: 0}"), "step must be above zero"},
        {SWEEP("seed: {from: 2, to: 1, step: 1}"), "must not be below"},
        {SWEEP("seed: {from: 1, to: 2, step: 0.5}"), "\"1.5\" is not a whole number"},
        {SWEEP("duration: {from: 1s, to: 2s, step: 1}"), "needs a unit"},
        {SWEEP("duration: {from: 1ms, to: 50y, step: 1ns}"), "more than 250000 points"},
        {SWEEP("duration: {from: 1ms, to: 1e30y, step: 1ns}"), "too many digits"},
        {SWEEP("seed: {from: 1, to: 200000, step: 1}, duration: [1s, 2s]"), "250000 points"},
        {SWEEP("seed: {from: 1, to: 11, step: 1}, replications: [1e6]"), "11000000 runs"},
    };
    fixture_refuses_files(cases, COUNT_OF(cases));
}

int main(void) {
    return unit_run(NULL, NULL);
}
