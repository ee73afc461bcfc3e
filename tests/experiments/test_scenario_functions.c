/* Safety functions, the estimator, and loading from memory. */
#include "scenario_fixture.h"

#define RELAY                                                                                      \
    "duration: 60s\n"                                                                              \
    "nodes: {button: {}, plc: {}, a: {}, b: {}}\n"                                                 \
    "connections:\n"                                                                               \
    "  out: {provider: plc, consumer: [a, b], timeout: 50ms}\n"                                    \
    "  in: {provider: button, consumer: plc, timeout: 100ms}\n"

TEST_WITH(scenario_test, targets_reach_their_fields) {
    fixture_load(SMALL_PLANT "functions:\n"
                             "  all: {connections: [estop], response_time: 250ms, sil: 3,\n"
                             "        availability: 0.999}\n"
                             "  one: {connections: estop, spurious_trips: 1/h}\n"
                             "sweep: {functions.all.spurious_trips: [0.5/h, 1/d, 5/y, 2/min]}\n",
                 NULL);
    const double per_h[] = {0.5, 1.0 / 24, 5.0 / 8760, 120};
    for (uint32_t i = 0; i < COUNT_OF(per_h); i++) {
        assert_true(fixture_point(i)->functions[0].spurious_trips_per_h == per_h[i]);
    }
    const scenario_point *point = fixture_point(0);
    assert_int_equal(point->function_count, 2);
    const function_config *all = &point->functions[0];
    assert_string_equal(all->name, "all");
    assert_true(all->response_time_ns == 250 * SIM_MS && all->availability == 0.999);
    assert_int_equal(all->sil, 3);
    const function_config *one = &point->functions[1];
    assert_true(one->response_time_ns == 0 && one->availability == 0 && one->sil == 0);
    assert_true(one->spurious_trips_per_h == 1 && one->connection_count == 1);
}

TEST_WITH(scenario_test, a_multicast_is_one_hop_with_all_its_legs) {
    fixture_load(RELAY "functions:\n"
                       "  both: {connections: [in, out], sil: 2}\n"
                       "  only_b: {connections: [in, out/b], sil: 2}\n",
                 NULL);
    const scenario_point *point = fixture_point(0);
    const function_config *both = &point->functions[0];
    assert_true(both->hop_count == 2 && both->connection_count == 3);
    assert_memory_equal(both->connections, ((uint32_t[]){2, 0, 1}), 3 * sizeof(uint32_t));
    assert_true(both->hops[0].connection_count == 1 && both->hops[0].connections[0] == 2);
    assert_true(both->hops[1].connection_count == 2 && both->hops[1].connections[1] == 1);
    assert_int_equal(point->functions[1].connection_count, 2);
    assert_int_equal(point->functions[1].hops[1].connections[0], 1);
    assert_string_equal(point->connection_paths[1], "connections.out");
}

static void assert_list(connection_list list, const uint32_t *indices, uint32_t count) {
    assert_int_equal(list.count, count);
    assert_memory_equal(list.indices, indices, count * sizeof *indices);
}

TEST_WITH(scenario_test, joined_hops_feed_each_other_and_are_timed) {
    const char *demand = "connections.in.demand={every: 9s, lasts: 1s}";
    const char *function = "functions.f={connections: [in, out], response_time: 1s}";
    const char *const ways[][4] = {{demand, function},
                                   {demand, "connections.out.fed_by=in"},
                                   {demand, function, "connections.out.fed_by=[in]"}};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        assert_null(scenario_warning(fixture_load(RELAY, ways[i]), 0));
        const plant_config *plant = &fixture_point(0)->plant;
        assert_list(plant->connections[1].fed_by, (uint32_t[]){2}, 1);
        assert_true(plant->connections[2].fed_by.count == 0 && plant->chain_count == 2);
        assert_list(plant->chains[0].connections, (uint32_t[]){2, 0}, 2);
        assert_list(plant->chains[1].connections, (uint32_t[]){2, 1}, 2);
        assert_string_equal(plant->chains[1].name, i == 1 ? "out/b" : "f");
    }
    /* Only the leg that ends at the provider feeds it, and nothing is timed without a demand. */
    fixture_load(RELAY "  on: {provider: b, consumer: a, timeout: 1s, fed_by: out}\n", NULL);
    assert_list(fixture_point(0)->plant.connections[3].fed_by, (uint32_t[]){1}, 1);
    assert_int_equal(fixture_point(0)->plant.chain_count, 0);
}

TEST_WITH(scenario_test, a_series_has_no_gap_and_no_loop) {
    const char *text = RELAY "  back: {provider: plc, consumer: button, timeout: 1s, fed_by: in}\n";
    static const fixture_refusal refused[] = {
        {"connections.in.fed_by=back", "would feed itself"},
        {"connections.in.fed_by=out", "\"out\" has no consumer on \"button\""},
    };
    fixture_refuses_on(text, refused, COUNT_OF(refused));
    static const fixture_refusal warned[] = {
        {"functions.f={connections: [out, in], response_time: 1s}",
         "no demand is timed from end to end"},
        {"functions.f={connections: [back, in], sil: 1}",
         "\"back\" does not pass its value on to \"in\""},
    };
    fixture_warns_on(text, warned, COUNT_OF(warned));
    const connection_config *connections = fixture_point(0)->plant.connections;
    assert_true(connections[2].fed_by.count == 0 && connections[3].fed_by.count == 1);
}

TEST_WITH(scenario_test, bad_functions_are_refused) {
    static const fixture_refusal cases[] = {
        {RELAY "functions: {f: {connections: [in]}}", "6:13: functions.f: requires nothing"},
        {RELAY "functions: {f: {sil: 2}}", "missing key \"connections\""},
        {RELAY "functions: {f: {connections: [], sil: 2}}", "names no connection"},
        {RELAY "functions: {f: {connections: [in, otu], sil: 2}}",
         "6:35: functions.f.connections: unknown connection \"otu\""},
        {RELAY "functions: {f: {connections: [out, out/b], sil: 2}}",
         "\"out/b\" is in the list twice"},
        {RELAY "functions: {f: {connections: [in], spurious_trips: 1}}", "needs a unit"},
        {RELAY "functions: {f: {connections: [in], spurious_trips: 0/h}}", "out of range"},
        {RELAY "functions: {f: {connections: [in], availability: 99.9}}", "out of range"},
        {RELAY "functions: {f: {connections: [in], sil: 5}}", "out of range"},
    };
    fixture_refuses_files(cases, COUNT_OF(cases));
}

TEST_WITH(scenario_test, splitting_runs_on_the_fast_engine_only) {
    const char *text = RELAY "estimator: splitting\n"
                             "functions: {f: {connections: [in], spurious_trips: 1/y}}\n";
    fixture_load(text, NULL);
    assert_int_equal(fixture_point(0)->estimator, ESTIMATOR_SPLITTING);
    assert_string_equal(fixture_point(0)->engine, "fast");
    assert_true(fixture_point(0)->splitting_precision == 0.15);
    assert_int_equal(fixture_point(0)->splitting_budget_ns, 1000 * SIM_H);
    fixture_load(text, SET("duration=2h"));
    assert_int_equal(fixture_point(0)->splitting_budget_ns, 2000 * SIM_H);
    fixture_load(text, SET("duration=1y"));
    assert_int_equal(fixture_point(0)->splitting_budget_ns, SIM_LONGEST_NS);
    fixture_load(text, SET("splitting.budget=3h"));
    assert_int_equal(fixture_point(0)->splitting_budget_ns, 3 * SIM_H);
    assert_contains(fixture_error(text, SET("engine=ns3")),
                    "--set engine=ns3: engine: estimator splitting saves and restores runs");
    assert_contains(fixture_error(text, SET("sweep.engine=[fast, ns3]")), "ns3 cannot do");
    fixture_load(text, SET("estimator=counting"));
    assert_string_equal(fixture_point(0)->engine, DEFAULT_ENGINE);
}

TEST_WITH(scenario_test, one_point_loads_as_a_scenario_of_its_own) {
    const scenario *whole = fixture_load(
        SMALL_PLANT "faults: {f: {connection: estop, at: 1s, field: data}}\n"
                    "fitted: [network.loss]\n"
                    "sweep: {faults.f.kind: [corruption, loss], network.loss: [0, 0.25]}\n",
        NULL);
    base_error error;
    scenario *one = scenario_load_point(whole, 3, SET("connections.estop.timeout=70ms"), 1, &error);
    assert_non_null(one);
    assert_null(scenario_load_point(whole, 3, SET("duration=0s"), 1, &error));
    assert_contains(error.text, "out of range");
    fixture_load(SMALL_PLANT, NULL);

    assert_int_equal(scenario_point_count(one), 1);
    scenario_point *point = scenario_point_create(one, 0);
    assert_true(point->network.link.loss == 0.25 && point->plant.faults[0].kind == &loss_fault);
    assert_int_equal(point->plant.connections[0].client.call_timeout_ns, 70 * SIM_MS);
    assert_int_equal(point->description.fitted_count, 0);
    scenario_point_free(point);
    scenario_free(one);
}

TEST_WITH(scenario_test, a_text_extends_no_file) {
    scratch_write("base.yaml", SMALL_PLANT);
    base_error error;
    assert_null(scenario_load_text("seed: 2\nextends: base.yaml\n", "stored", NULL, 0, &error));
    assert_string_equal(error.text, "stored:2:1: extends: can only be given in a file");
}

int main(void) {
    return unit_run(NULL, NULL);
}
