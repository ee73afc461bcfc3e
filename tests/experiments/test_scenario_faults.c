/* The keys for faults, demands, PubSub and the wiring of connections. */
#include "scenario_fixture.h"

#include <string.h>

/* Nine lines. The connections are, by index: cast/pc, cast/panel, estop, back and far. */
#define CELL                                                                                       \
    "duration: 60s\n"                                                                              \
    "nodes: {saw: {}, panel: {}, pc: {}}\n"                                                        \
    "connections:\n"                                                                               \
    "  cast: {provider: saw, consumer: [pc, panel], timeout: 100ms}\n"                             \
    "  estop: {provider: saw, consumer: panel, timeout: 100ms}\n"                                  \
    "  back: {provider: panel, consumer: saw, timeout: 100ms}\n"                                   \
    "  far: {provider: pc, consumer: saw, timeout: 100ms, non_safety_data: 4}\n"                   \
    "faults:\n"                                                                                    \
    "  emi: {kind: corruption, connection: estop, at: 10s}\n"

enum { CAST_PANEL = 1, ESTOP, BACK, FAR };

#define EVERY_KIND                                                                                 \
    "sweep:\n  faults.emi.kind: [corruption, repetition, sequence, loss, delay, insertion,"        \
    " masquerade, addressing, undetectable]\n"

static const plant_config *quiet_plant(const char *text, const char *const *overrides) {
    const char *warning = scenario_warning(fixture_load(text, overrides), 0);
    if (warning != NULL) {
        fail_msg("%s", warning);
    }
    return &fixture_point(0)->plant;
}

static const connection_config *estop_with(const char *override) {
    return &quiet_plant(CELL, SET(override))->connections[ESTOP];
}

static const fault_config *emi_with(const char *override) {
    return quiet_plant(CELL, SET(override))->faults;
}

TEST_WITH(scenario_test, a_plain_connection_and_fault_have_their_defaults) {
    const plant_config *plant = quiet_plant(CELL, NULL);
    const connection_config *c = &plant->connections[ESTOP];
    assert_true(c->mapper == &client_server_mapper && c->acknowledge_at == ACKNOWLEDGE_AT_CONSUMER);
    assert_true(c->demand.every_ns == 0 && !c->pair.is_set && !c->routed_to.is_set);
    assert_int_equal(c->activate_fsv.at.count + c->test_mode.at.count + c->disable.at.count, 0);
    assert_true(c->expects.provider_id == 0 && c->expects.provider_level == 0);
    assert_true(c->expects.base_id.data1 == 0 && c->expects.structure.field_count == 0);

    const fault_config *f = plant->faults;
    assert_int_equal(plant->fault_count, 1);
    assert_string_equal(f->name, "emi");
    assert_true(f->connection == ESTOP && f->direction == FAULT_ON_RESPONSES);
    assert_true(f->at.count == 1 && f->at.times_ns[0] == 10 * SIM_S);
    assert_true(f->rate_hz == 0 && f->probability == 0 && f->field == FIELD_ANY && f->bits == 1);
    assert_int_equal(estop_with("connections.estop.mapper=pubsub")->publish_interval_ns, 0);
}

TEST_WITH(scenario_test, connection_keys_reach_their_fields) {
    const connection_config *c = estop_with(
        "connections.estop={mapper: pubsub, publish_interval: 4ms, acknowledge_at: either,"
        " demand: {every: 1s, lasts: 200ms}, routed_to: far, activate_fsv: {at: 0s, lasts: 1s},"
        " test_mode: {at: [3s, 2000ms, 2s]}, disable: {at: [7s], lasts: 2s},"
        " expects: {base_id: 9, provider_id: 8, provider_level: 2}}");
    assert_true(c->mapper == &pubsub_mapper && c->publish_interval_ns == 4 * SIM_MS);
    assert_int_equal(c->acknowledge_at, ACKNOWLEDGE_AT_EITHER);
    assert_true(c->demand.every_ns == SIM_S && c->demand.lasts_ns == 200 * SIM_MS);
    assert_true(c->routed_to.is_set && c->routed_to.index == FAR);
    assert_true(c->activate_fsv.at.count == 1 && c->activate_fsv.lasts_ns == SIM_S);
    const int64_t sorted_ns[] = {2 * SIM_S, 2 * SIM_S, 3 * SIM_S};
    assert_true(c->test_mode.at.count == 3 && c->test_mode.lasts_ns == 0);
    assert_memory_equal(c->test_mode.at.times_ns, sorted_ns, sizeof sorted_ns);
    assert_true(c->disable.at.times_ns[0] == 7 * SIM_S && c->disable.lasts_ns == 2 * SIM_S);
    assert_true(c->expects.base_id.data3 == 9 && c->expects.base_id.data4[7] == 9);
    assert_true(c->expects.base_id.data1 == 9 && c->expects.provider_id == 8);
    assert_true(c->expects.provider_level == 2 && c->expects.structure.field_count == 0);
    assert_int_equal(estop_with("connections.estop.acknowledge_at=provider")->acknowledge_at,
                     ACKNOWLEDGE_AT_PROVIDER);
}

TEST_WITH(scenario_test, half_an_expected_structure_is_completed_from_the_provider) {
    static const struct {
        const char *override, *identifier;
        scl_type field;
    } cases[] = {
        {"connections.estop.expects.data=[Int16]", "SafetyData", SCL_INT16},
        {"connections.estop.expects.structure_identifier=Other", "Other", SCL_BOOLEAN},
        {"connections.estop.expects={data: 1, structure_identifier: same}", "same", SCL_BYTE},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const scl_structure *expected = &estop_with(cases[i].override)->expects.structure;
        assert_true(expected->field_count == 1 && expected->fields[0] == cases[i].field);
        assert_int_equal(expected->identifier_bytes, strlen(cases[i].identifier));
        assert_memory_equal(expected->identifier, cases[i].identifier, expected->identifier_bytes);
    }
}

TEST_WITH(scenario_test, a_pair_is_named_on_either_side_or_both) {
    const char *const *ways = SET(
        "connections.estop.pair=back", "connections.back.pair=estop",
        "connections={back: {pair: estop}, estop: {pair: back}}",
        "connections={back: {pair: estop}, estop: {operator: never, acknowledge_at: provider}}");
    for (; *ways != NULL; ways++) {
        const connection_config *c = quiet_plant(CELL, SET(*ways))->connections;
        assert_true(c[ESTOP].pair.is_set && c[ESTOP].pair.index == BACK);
        assert_true(c[BACK].pair.is_set && c[BACK].pair.index == ESTOP);
        assert_false(c[0].pair.is_set || c[FAR].pair.is_set);
    }
}

TEST_WITH(scenario_test, fault_keys_reach_their_fields) {
    const fault_config *f = emi_with(
        "faults.emi={connection: cast/panel, direction: request, at: [9s, 1s], rate: 30/min,"
        " probability: 0.25, field: monitoring_number, bits: 3}");
    assert_true(f->connection == CAST_PANEL && f->direction == FAULT_ON_REQUESTS);
    assert_true(f->at.count == 2 && f->at.times_ns[0] == SIM_S && f->at.times_ns[1] == 9 * SIM_S);
    assert_true(f->rate_hz == 0.5 && f->probability == 0.25 && f->field == FIELD_MNR &&
                f->bits == 3);
    assert_string_equal(scenario_fault_directions[FAULT_ON_REQUESTS], "request");
    assert_string_equal(scenario_fault_directions[FAULT_ON_RESPONSES], "response");

    const spdu_field fields[] = {FIELD_NON_SAFETY_DATA, FIELD_CRC,   FIELD_MNR,  FIELD_CONSUMER_ID,
                                 FIELD_SPDU_ID,         FIELD_FLAGS, FIELD_DATA, FIELD_ANY};
    quiet_plant(CELL, SET("connections.estop.routed_to=far",
                          "sweep.faults.emi.field=[non_safety_data, crc, mnr, consumer_id, "
                          "spdu_id, flags, safety_data, any]"));
    for (uint32_t i = 0; i < COUNT_OF(fields); i++) {
        assert_int_equal(fixture_point(i)->plant.faults->field, fields[i]);
    }
}

TEST_WITH(scenario_test, ber_alone_strikes_every_spdu) {
    const fault_config *f = emi_with("faults.emi={at: null, ber: 1e-3}");
    assert_true(f->probability == 1 && f->bits == 0 && f->ber == 1e-3);
    f = emi_with("faults.emi.ber=0.5");
    assert_true(f->probability == 0 && f->bits == 0 && f->at.count == 1);
    quiet_plant(CELL, SET("faults.emi={at: null, ber: 0.5}", "sweep.faults.emi.rate=[0Hz, 1Hz]"));
    assert_true(fixture_point(0)->plant.faults->probability == 0);
}

TEST_WITH(scenario_test, a_sweep_over_kinds_gives_each_only_its_own_keys) {
    static const struct {
        const fault_kind *kind;
        const char *name;
    } kinds[] = {
        {&corruption_fault, "corruption"},
        {&repetition_fault, "repetition"},
        {&sequence_fault, "sequence"},
        {&loss_fault, "loss"},
        {&delay_fault, "delay"},
        {&insertion_fault, "insertion"},
        {&masquerade_fault, "masquerade"},
        {&addressing_fault, "addressing"},
        {&undetectable_fault, "undetectable"},
    };
    quiet_plant(CELL EVERY_KIND, SET("faults.emi={lasts: 1s, field: crc, bits: 2}"));
    for (uint32_t i = 0; i < COUNT_OF(kinds); i++) {
        const fault_config *f = fixture_point(i)->plant.faults;
        assert_ptr_equal(f->kind, kinds[i].kind);
        assert_string_equal(f->kind->info.name, kinds[i].name);
        assert_int_equal(f->lasts.constant_ns, f->kind == &delay_fault ? SIM_S : 0);
        assert_int_equal(f->field, f->kind == &corruption_fault ? FIELD_CRC : FIELD_ANY);
    }
}

TEST_WITH(scenario_test, one_point_of_such_a_sweep_can_be_picked) {
    const char *const *picks = SET("faults.emi.kind=loss", "sweep.faults.emi.kind=[loss]");
    for (; *picks != NULL; picks++) {
        const scenario *s = fixture_load(CELL EVERY_KIND "fitted: [faults.emi.lasts]\n",
                                         SET("faults.emi.lasts=1s", *picks));
        assert_contains(scenario_warning(s, 0),
                        "faults.emi.lasts: has no effect unless kind is delay");
        assert_ptr_equal(fixture_point(0)->plant.faults->kind, &loss_fault);
    }
}

TEST_WITH(scenario_test, the_new_keys_can_be_swept) {
    quiet_plant(CELL "sweep:\n"
                     "  connections.estop.mapper: [client_server, pubsub]\n"
                     "  connections.estop.demand.every: [1s, 2s]\n"
                     "  connections.estop.expects.provider_level: [same, 1]\n"
                     "  connections.back: [{}, {routed_to: far, disable: {at: 1s}}]\n"
                     "  connections.cast.consumer: [[pc, panel], pc]\n"
                     "  faults.emi.at: [1s, [3s, 2s]]\n"
                     "  faults.emi: [{bits: 2}, {ber: 0.1}]\n",
                SET("connections.estop={publish_interval: 5ms, demand: {lasts: 200ms}, client: "
                    "{reconnect_after: 3}}"));
    const plant_config *plant = &fixture_point(0)->plant;
    const connection_config *c = &plant->connections[ESTOP];
    assert_true(c->publish_interval_ns == 0 && c->demand.every_ns == SIM_S);
    assert_true(c->expects.provider_level == 0 && !c[1].routed_to.is_set);
    assert_true(plant->faults->connection == ESTOP && plant->faults->bits == 2);

    /* The multicast has one connection less here. */
    plant = &fixture_point(127)->plant;
    c = &plant->connections[ESTOP - 1];
    assert_true(c->publish_interval_ns == 5 * SIM_MS && c->demand.every_ns == 2 * SIM_S);
    assert_true(c->expects.provider_level == 1 && c[1].routed_to.index == FAR - 1);
    assert_true(plant->faults->connection == ESTOP - 1 && plant->faults->at.count == 2);
    assert_true(plant->faults->bits == 0 && plant->faults->ber == 0.1);
}

static void assert_refused(const fixture_refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_contains(fixture_error(CELL, SET(cases[i].input)), cases[i].message);
    }
}

TEST_WITH(scenario_test, bad_connections_are_refused) {
    static const fixture_refusal cases[] = {
        {"connections.estop.publish_interval=scan", "no effect unless mapper is pubsub"},
        {"sweep.connections.estop.publish_interval=[1ms, 2ms]",
         "no effect unless mapper is pubsub"},
        {"connections.estop={mapper: pubsub, publish_interval: 0ms}", "out of range"},
        {"connections.estop.demand.every=1s", "missing key \"lasts\""},
        {"connections.estop.demand.lasts=1s", "missing key \"every\""},
        {"connections.estop.demand={every: 1s, lasts: 0s}", "out of range"},
        {"sweep.connections.estop.demand=[{}, {every: 1s, lasts: 1000ms}]", "must be shorter"},
        {"connections.estop.pair=bakc", "unknown connection \"bakc\"; did you mean \"back\"?"},
        {"connections.estop.pair=estop", "opposite way"},
        {"connections.estop.pair=far", "opposite way"},
        {"connections.far.pair=estop", "opposite way"},
        {"connections.cast.pair=back", "\"cast\" has several consumers"},
        {"connections.back.pair=cast/panel", "\"cast\" has several consumers"},
        {"connections={estop: {pair: back}, cast: {consumer: panel, pair: back}}", "two pairs"},
        {"connections={estop: {pair: back}, back: {pair: cast}, cast: {consumer: panel}}",
         "two pairs"},
        {"connections.estop.routed_to=estop", "itself"},
        {"connections.cast.routed_to=cast/pc", "itself"},
        {"connections.cast.routed_to=back", "is on \"panel\", as this consumer is"},
        {"sweep.connections.estop.routed_to=[far, back]", "is on \"panel\""},
        {"connections.estop.routed_to=[far]", "expected the name of a connection"},
        {"connections.estop.activate_fsv.lasts=1s", "no effect without \"at\""},
        {"connections.estop.test_mode.lasts=forever", "no effect without \"at\""},
        {"connections.estop.disable.lasts=1s", "no effect without \"at\""},
        {"connections.estop.disable={at: 1s, lasts: 0s}", "or forever"},
        {"connections.estop.expects.provider_level=5", "out of range"},
        {"connections.estop.expects.provider_id=0", "out of range"},
        {"connections.estop.expects.base_id=0", "is zero"},
    };
    assert_refused(cases, COUNT_OF(cases));
}

TEST_WITH(scenario_test, bad_faults_are_refused) {
    static const fixture_refusal cases[] = {
        {"faults.emi.kind=link_down", "has no effect"},
        {"faults.emi.link=[saw, pc]", "has no effect unless kind is link_down"},
        {"faults.emi.connection=null", "missing key \"connection\""},
        {"faults.emi.connection=cast", "use cast/pc or cast/panel"},
        {"faults.emi.connection=cast/pannel", "did you mean \"cast/panel\"?"},
        {"faults.emi.connection=estop/panel", "unknown connection"},
        {"sweep.connections.estop.consumer=[panel, [panel]]", "s.yaml:9:39: faults.emi.connection"},
        {"connections.estop=null", "unknown connection \"estop\""},
        {"faults.emi.at=null", "needs at, rate or probability"},
        {"faults.emi.at=[]", "has no time"},
        {"faults.emi.at=[1s, 2]", "unit"},
        {"faults.emi.at=[1s, -1s]", "out of range"},
        {"sweep.faults.emi.at=[[1s, 2s], [2s, 1s]]", "already has the value"},
        {"faults.emi.probability=1.5", "out of range"},
        {"faults.emi.ber=2", "out of range"},
        {"faults.emi.bits=0", "out of range"},
        {"sweep.faults.emi.kind=[loss, delay]", "missing key \"lasts\""},
        {"sweep.faults.emi=[{ber: 0.1}, {kind: delay, lasts: 0s}]", "out of range"},
        {"faults.emi.lasts=1s", "no effect unless kind is delay"},
        {"faults.emi={kind: loss, field: any}", "field: has no effect unless kind is corruption"},
        {"faults.emi={kind: loss, bits: 1}", "bits: has no effect"},
        {"faults.emi={kind: loss, ber: 0.1}", "ber: has no effect"},
        {"faults.emi={bits: 1, ber: 0.1}", "bits: has no effect"},
        {"faults.emi={kind: undetectable, direction: request}", "responses only"},
        {"faults.emi={direction: request, field: data}", "a request has no data"},
        {"faults.emi={direction: request, field: spdu_id}", "a request has no spdu_id"},
        {"faults.emi={direction: request, field: crc}", "a request has no crc"},
        {"faults.emi={direction: request, field: non_safety_data, connection: far}",
         "a request has no"},
        {"faults.emi.field=non_safety_data", "connections.estop.non_safety_data is 0"},
    };
    assert_refused(cases, COUNT_OF(cases));
    assert_contains(fixture_error(CELL, SET("faults.emi={connection: far, field: non_safety_data}",
                                            "connections.far.routed_to=back")),
                    "connections.back.non_safety_data is 0");
    assert_contains(fixture_error(CELL, SET("faults.emi={at: null, ber: 0.1}",
                                            "sweep.faults.emi.kind=[corruption, loss]")),
                    "loss needs at, rate or probability");
}

TEST_WITH(scenario_test, doubtful_settings_get_one_warning_each) {
    static const fixture_refusal cases[] = {
        {"connections.estop={mapper: pubsub, client: {call_timeout: 1s}}",
         "call_timeout: has no effect"},
        {"connections.estop={mapper: pubsub, client: {reconnect_after: 2}}",
         "unless mapper is client_server"},
        {"connections.estop={mapper: pubsub, client: {reconnect_time: 1s, call_timeout: timeout}}",
         "reconnect_time"},
        {"connections.estop.demand={every: 1s, lasts: 199ms}", "may be missed"},
        {"connections.estop={operator: never, acknowledge_at: either}", "operator is never"},
        {"connections.estop.activate_fsv.at=2min", "never happens"},
        {"connections.estop.test_mode.at=2min", "never happens"},
        {"connections.estop.disable.at=2min", "never happens"},
        {"connections.estop.disable={}", "while it is empty"},
        {"connections.estop.expects.provider_level=3", "what the provider has"},
        {"connections.estop={data: 1, expects: {data: [Byte]}}", "what the provider has"},
        {"connections.estop={provider_id: 4, expects: {provider_id: 4}}", "what the provider has"},
        {"connections.estop={base_id: 4, expects: {base_id: 4}}", "what the provider has"},
        {"faults.emi.at=[70s, 1s, 1min]", "ends at 60s, so what is set for 1min or later never"},
        {"sweep.duration=[20s, 10s]", "s.yaml:9:50: faults.emi.at: a run ends at 10s"},
        {"faults.emi={at: null, rate: 0Hz, probability: 0}", "has no effect"},
        {"faults.emi.ber=0", "has no effect"},
        {"sweep.faults.emi=[{kind: loss, bits: 2}, {}]", "bits: this value has no effect"},
        {"connections.cast.provider_id=7", "each consumer has a provider instance of its own"},
        {"connections={estop: {base_id: 1, provider_id: 7}, far: {base_id: 1, provider_id: 7}}",
         "the providers of \"estop\" and \"far\" have the same BaseID and ProviderID, so the "
         "safety layer cannot tell them apart"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const scenario *s = fixture_load(CELL, SET(cases[i].input));
        assert_contains(scenario_warning(s, 0), cases[i].message);
        assert_null(scenario_warning(s, 1));
    }
}

TEST_WITH(scenario_test, twins_need_both_ids_equal_at_some_point) {
    const char *same_id =
        "connections={estop: {provider_id: 7}, back: {provider_id: 7, base_id: 1}}";
    quiet_plant(CELL, SET(same_id));
    const scenario *s = fixture_load(CELL, SET(same_id, "sweep.connections.estop.base_id=[2, 1]"));
    assert_contains(scenario_warning(s, 0), "\"estop\" and \"back\"");

    /* The ID that is derived from the name estop/pc. */
    s = fixture_load(CELL, SET("faults=null", "connections.estop.consumer=[pc]",
                               "connections.cast={consumer: pc, provider_id: 0x81803B0A}"));
    assert_contains(scenario_warning(s, 0), "\"cast\" and \"estop/pc\"");
}

int main(void) {
    return unit_run(NULL, NULL);
}
