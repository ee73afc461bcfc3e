/* `extends` and --set. */
#include "scenario_fixture.h"

#include <sys/stat.h>

#define SWEPT_PLANT                                                                                \
    SMALL_PLANT "sweep:\n"                                                                         \
                "  connections.estop.timeout: [40ms, 60ms, 80ms]\n"                                \
                "  load.stress.clients: [1, 2]\n"

TEST_WITH(scenario_test, a_child_merges_deeply_and_keeps_the_parents_order) {
    assert_int_equal(mkdir("lib", 0700), 0);
    scratch_write("lib/base.yaml", SMALL_PLANT "seed: 5\nengine: fast\n");
    scratch_write("lib/middle.yaml", "extends: base.yaml\n"
                                     "nodes: {saw: {scan: 2ms, jitter: {uniform: [0ms, 1ms]}}}\n"
                                     "connections: {estop: {data: [Float, Float]}}\n");
    const scenario *s = fixture_load("extends: lib/middle.yaml\nengine: ns3\n"
                                     "nodes: {new: {}, pc: , saw: {jitter: {exponential: 1ms}}}\n"
                                     "connections: {estop: {data: [Byte]}}\n",
                                     NULL);
    assert_string_equal(scenario_name(s), "s");
    const scenario_point *p = fixture_point(0);
    assert_int_equal(p->seed, 5);
    assert_int_equal(p->plant.node_count, 4);
    assert_string_equal(p->plant.nodes[2].name, "pc");
    assert_string_equal(p->plant.nodes[3].name, "new");
    assert_int_equal(p->plant.nodes[0].scan_ns, 2 * SIM_MS);
    assert_int_equal(p->plant.nodes[0].jitter.kind, SIM_EXPONENTIAL);
    assert_int_equal(p->plant.connections[0].structure.field_count, 1);
}

TEST_WITH(scenario_test, null_drops_what_is_inherited) {
    scratch_write("base.yaml", SWEPT_PLANT "seed: 5\nfitted: [load.stress.rate]\n");
    const scenario *s = fixture_load("extends: base.yaml\nseed: ~\nload: {stress: null}\n", NULL);
    assert_int_equal(scenario_point_count(s), 3);
    const scenario_point *p = fixture_point(0);
    assert_true(p->seed == 1 && p->plant.load_count == 0 && p->description.fitted_count == 0);

    s = fixture_load("extends: base.yaml\nsweep: {connections.estop.timeout: null}\n", NULL);
    assert_int_equal(scenario_point_count(s), 2);
    assert_contains(fixture_error("extends: base.yaml\nload: {stres: null}\n", NULL),
                    "did you mean \"stress\"?");
    assert_contains(fixture_error("extends: base.yaml\nload: {stress: null}\n"
                                  "sweep: {load.stress.clients: [3]}\n",
                                  NULL),
                    "s.yaml:3:9: load: nothing is named \"stress\"");
}

TEST_WITH(scenario_test, a_value_hidden_by_an_inherited_sweep_gets_a_warning) {
    scratch_write("base.yaml", SWEPT_PLANT);
    assert_null(scenario_warning(fixture_load("extends: base.yaml", NULL), 0));
    const scenario *s = fixture_load("extends: base.yaml\nload: {stress: {clients: 9}}\n", NULL);
    assert_contains(scenario_warning(s, 0),
                    "s.yaml:2:17: load.stress.clients: has no effect, because base.yaml sweeps it");
}

TEST_WITH(scenario_test, errors_point_into_the_file_that_has_the_value) {
    scratch_write("base.yaml", SMALL_PLANT "seed: many\n");
    scratch_write("loop.yaml", "\nextends: ./s.yaml\n");
    static const fixture_refusal cases[] = {
        {"extends: base.yaml", "base.yaml:7:7: seed: "},
        {"extends: base.yaml\nseed: few", "s.yaml:2:7: seed: "},
        {"extends: gone.yaml", "s.yaml:1:10: extends: cannot read \"gone.yaml\": no such file"},
        {"extends: [a, b]", "the path of one file"},
        {"extends: s.yaml", "cycle: s.yaml -> s.yaml"},
        {"extends: loop.yaml",
         "loop.yaml:2:10: extends: the files form a cycle: s.yaml -> loop.yaml -> ./s.yaml"},
    };
    fixture_refuses_files(cases, COUNT_OF(cases));
}

TEST_WITH(scenario_test, overrides_apply_in_order) {
    fixture_load(SMALL_PLANT,
                 SET("seed=2", "seed = 3", "nodes.hmi={scan: 1ms}", "nodes.hmi.phase=0s",
                     "network.delay.normal.mean=2us", "network.delay.normal.sd=1us"));
    const scenario_point *p = fixture_point(0);
    assert_int_equal(p->seed, 3);
    assert_true(p->plant.nodes[3].scan_ns == SIM_MS && !p->plant.nodes[3].random_phase);
    const sim_delay *delay = &p->network.link.delay;
    assert_true(delay->normal.mean_ns == 2000 && delay->normal.deviation_ns == 1000);
}

TEST_WITH(scenario_test, an_override_pins_or_sets_a_sweep) {
    static const struct {
        const char *override;
        uint32_t points;
        int64_t first_timeout_ms;
    } cases[] = {
        {"connections.estop.timeout=7ms", 2, 7},
        {"connections.estop={timeout: 7ms}", 2, 7},
        {"connections.estop={provider_level: 1}", 6, 40},
        {"sweep.connections.estop.timeout=[1ms, 2ms]", 4, 1},
        {"sweep.connections.estop.timeout=null", 2, 100},
        {"sweep.seed={from: 1, to: 5, step: 1}", 30, 40},
        {"sweep=null", 1, 100},
        {"load.stress=null", 3, 40},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const scenario *s = fixture_load(SWEPT_PLANT, SET(cases[i].override));
        assert_int_equal(scenario_point_count(s), cases[i].points);
        assert_int_equal(fixture_point(0)->plant.connections[0].timeout_ns,
                         cases[i].first_timeout_ms * SIM_MS);
    }
}

TEST_WITH(scenario_test, no_sweep_undoes_an_override) {
    const char *part_swept = SMALL_PLANT "network: {delay: {normal: {mean: 5us, sd: 1us}}}\n"
                                         "sweep: {network.delay.normal.sd: [1us, 2us]}\n";
    assert_int_equal(
        scenario_point_count(fixture_load(part_swept, SET("network.delay.normal.mean=9us"))), 2);
    assert_int_equal(fixture_point(1)->network.link.delay.normal.mean_ns, 9000);
    const char *const *pinning =
        SET("network.delay.normal.sd=9us", "network.delay=1us", "network.delay.exponential=1us");
    for (; *pinning != NULL; pinning++) {
        assert_int_equal(scenario_point_count(fixture_load(part_swept, SET(*pinning))), 1);
    }
    const char *whole_swept = SMALL_PLANT "sweep: {network.delay: [1us, 2us]}\n";
    assert_int_equal(
        scenario_point_count(fixture_load(whole_swept, SET("network.delay.exponential=1us"))), 1);

    const char *section_swept = SMALL_PLANT "sweep: {network: [{loss: 0.1}, {rate: 1Gbps}]}\n";
    assert_int_equal(scenario_point_count(fixture_load(section_swept, SET("network.delay=0s"))), 2);
    assert_contains(fixture_error(section_swept, SET("network.loss=0")),
                    "the sweep over network sets this too");
}

TEST_WITH(scenario_test, a_bad_override_is_named) {
    assert_string_equal(
        fixture_error(SMALL_PLANT, SET("seed=1", "nodes.sav.scan=1ms")),
        "--set nodes.sav.scan=1ms: nodes: nothing is named \"sav\"; did you mean \"saw\"?");
    static const fixture_refusal cases[] = {
        {"seed", "expected PATH=VALUE"},
        {"=1", "expected PATH=VALUE"},
        {"network.=1", "expected PATH=VALUE"},
        {"seed=", "there is no value"},
        {"seed=[1", "not valid YAML"},
        {"sead=1", "did you mean \"seed\"?"},
        {"seed.low=1", "has one value"},
        {"network.delay.normal.median=1ms", "did you mean \"mean\"?"},
        {"extends=other.yaml", "only be given in a file"},
        {"format=2", "out of range"},
        {"sweep.seed=1", "expected a list"},
        {"sweep.load.gone.rate=[1Hz]", "nothing is named \"gone\""},
    };
    fixture_refuses_overrides(cases, COUNT_OF(cases));
}

int main(void) {
    return unit_run(NULL, NULL);
}
