/* Exports, and what they import to. */
#include "nodeset_rig.h"

#include <string.h>

typedef struct {
    const plant_config *plant;
    uint32_t node;
    const char *xml;
} exporting;

static void export_step(reader *in, void *context) {
    exporting *self = context;
    self->xml = nodeset_export(in, self->plant, self->node, "plant.yaml");
}

static const char *export_node(const plant_config *plant, uint32_t node) {
    exporting self = {plant, node, NULL};
    assert_true(reader_try(&memory, export_step, &self));
    return self.xml;
}

static size_t export_all(const plant_config *plant, nodeset_file *files) {
    for (uint32_t i = 0; i < plant->node_count; i++) {
        files[i] = file_of("node.xml", export_node(plant, i));
    }
    return plant->node_count;
}

static const char plant_yaml[] =
    "duration: 1s\n"
    "nodes:\n"
    "  'S\xC3\xA4ge <1> & \"2\"': {scan: 4ms, server: {method_scans: 3}}\n"
    "  a: {scan: 2500us}\n"
    "  b: {}\n"
    "connections:\n"
    "  motor: {provider: 'S\xC3\xA4ge <1> & \"2\"', consumer: a, timeout: 123456us,\n"
    "    data: [Int16, Boolean, Float], structure_identifier: Mot\xC3\xB6rhead,\n"
    "    base_id: 72962B91-FA75-4AE6-8D28-B404DC7DAF63, provider_id: 0xE0EA6B40,\n"
    "    provider_level: 2, error_interval_limit: 6min, operator_ack_necessary: false,\n"
    "    non_safety_data: 300}\n"
    "  estop: {provider: 'S\xC3\xA4ge <1> & \"2\"', consumer: [a, b], timeout: 50ms,\n"
    "    mapper: pubsub, publish_interval: 7ms, data: 1500}\n";

TEST_WITH(nodeset_test, an_export_has_the_standards_values) {
    const char *xml = export_node(load(plant_yaml), 0);
    /* The signature of 7.2.3.5, 0xE2E86173; three scans of 4 ms; and 4 ms + 7 ms. */
    assert_contains(xml, ">3806880115<");
    assert_contains(xml, ">12000<");
    assert_contains(xml, ">11000<");
    assert_contains(xml, ">72962B91-FA75-4AE6-8D28-B404DC7DAF63<");
    assert_contains(xml, "BrowseName=\"1:estop/b\"");
    assert_contains(xml, "BrowseName=\"2:ReadSafetyData\"");
    assert_contains(xml, "BrowseName=\"2:SafetyPDUs\"");
    assert_null(strstr(xml, "SafetyConsumerTimeout"));
}

TEST_WITH(nodeset_test, exports_import_to_the_same_exports) {
    nodeset_file before[3];
    nodeset_file after[3];
    nodeset_imported got = import(before, export_all(load(plant_yaml), before));
    assert_int_equal(got.mismatches.count + got.assumptions.count, 0);
    const plant_config *plant = load(got.scenario_yaml);
    assert_int_equal(export_all(plant, after), 3);
    for (size_t i = 0; i < 3; i++) {
        assert_string_equal(after[i].bytes, before[i].bytes);
    }
    assert_int_equal(plant->connections[0].timeout_ns, 123456000);
    assert_int_equal(plant->connections[0].non_safety_data_bytes, 300);
    assert_string_equal(plant->connections[2].name, "estop/b");
}

TEST_WITH(nodeset_test, one_export_alone_gets_a_partner) {
    nodeset_file files[3];
    export_all(load(plant_yaml), files);
    nodeset_imported got = import(&files[1], 1);
    assert_int_equal(got.mismatches.count, 2);
    assert_contains(got.mismatches.items[0], "no provider has");
    const plant_config *plant = load(got.scenario_yaml);
    assert_int_equal(scl_structure_signature(&plant->connections[0].structure), 0xE2E86173);

    got = import(&files[0], 1);
    assert_int_equal(got.mismatches.count, 0);
    assert_contains(got.assumptions.items[0], "no consumer expects the provider \"motor\"");
    assert_int_equal(load(got.scenario_yaml)->connections[0].provider_id, 0xE0EA6B40);
}

TEST_WITH(nodeset_test, each_mismatch_is_named_and_kept) {
    static const char *const cases[][2] = {
        {"base_id: 7", "expects the SafetyBaseID 00000007-"},
        {"provider_id: 9", "SafetyProviderID 0x00000009, but the provider \"c\" on \"p\" has"},
        {"provider_level: 1", "level 1, but the provider \"c\" on \"p\" has level 3"},
        {"data: [Double]", "expects the SafetyStructureSignature"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        nodeset_file before[2];
        nodeset_file after[2];
        export_all(load(reader_format(&memory,
                                      "duration: 1s\nnodes: {p: {}, q: {}}\nconnections:\n  c: "
                                      "{provider: p, consumer: q, timeout: 1s, expects: {%s}}\n",
                                      cases[i][0])),
                   before);
        nodeset_imported got = import(before, 2);
        assert_int_equal(got.mismatches.count, 1);
        assert_contains(got.mismatches.items[0], cases[i][1]);
        assert_contains(got.scenario_yaml, cases[i][1]);
        export_all(load(got.scenario_yaml), after);
        assert_string_equal(after[1].bytes, before[1].bytes);
    }
}

TEST_WITH(nodeset_test, cloned_machines_are_named) {
    nodeset_file files[4];
    export_all(load(plant_yaml), files);
    files[3] = files[0];
    nodeset_imported got = import(files, 4);
    assert_int_equal(got.mismatches.count, 3);
    assert_contains(got.mismatches.items[0], "has the same SafetyBaseID and SafetyProviderID");
    assert_int_equal(load(got.scenario_yaml)->connection_count, 6);
}

TEST_WITH(nodeset_test, partners_are_providers_under_their_own_names) {
    nodeset_file files[4];
    export_all(
        load("duration: 1min\nnodes: {robot: {}, cart: {}, m1: {}, m2: {}}\n"
             "partners: {press: {node: m1, provider_id: 1111}, idle: {node: m1},\n"
             "  lathe: {node: m2, provider_id: 2222}}\nconnections:\n"
             "  dock: {consumer: robot, timeout: 1s, visits: [\n"
             "    {partner: press, at: 0s, lasts: 9s}, {partner: lathe, at: 10s, lasts: 9s}]}\n"
             "  park: {consumer: cart, timeout: 1s, mapper: pubsub, publish_interval: 70ms,\n"
             "    visits: [{partner: lathe, at: 0s, lasts: 9s}]}\n"),
        files);
    assert_contains(files[2].bytes, "BrowseName=\"1:press\"");
    assert_null(strstr(files[2].bytes, "dock"));
    assert_contains(memory.warnings.items[0], "the partner \"idle\" is left out");
    /* One provider for both visitors, with both mappers and the longer delay. */
    assert_null(strstr(files[3].bytes, "SafetyData2DataType"));
    assert_contains(files[3].bytes, ">2222<");
    assert_contains(files[3].bytes, "2:ReadSafetyData");
    assert_contains(files[3].bytes, "2:SafetyPDUs");
    assert_contains(files[3].bytes, ">80000<");
    assert_contains(files[0].bytes, ">00000000-0000-0000-0000-000000000000<");

    nodeset_imported got = import(files, 4);
    assert_int_equal(got.mismatches.count, 0);
    assert_contains(got.assumptions.items[0], "any others are not checked");
    assert_int_equal(load(got.scenario_yaml)->connections[0].provider_id, 1111);
}

TEST_WITH(nodeset_test, the_delay_follows_round_trips_and_names_what_it_lacks) {
    scratch_write("m.csv", "id,rtt_ms\n1,20\n2,\n3,93.5\n");
    /* The provider's keys, the connection's, further ones; the delay, and the warning. */
    static const char *const cases[][5] = {
        {"", "", "", ">50000<", NULL},
        {"", "round_trip: 7ms", "", ">7000<", NULL},
        {"", "round_trip: {uniform: [1ms, 9s]}", "", ">9000000<", NULL},
        {"", "round_trip: m.csv", "", ">93500<", "unanswered calls"},
        /* 10 ms * ln(1e6) */
        {"", "round_trip: {exponential: 10ms}", "", ">138156<", "one call in a million"},
        {"jitter: 1ms, server: {stack_delay: 1ms}", "", "", ">50000<", "its jitter, stack_delay"},
        {"", "", "faults: {f: {kind: task_stall, node: p, at: 0s, lasts: 1s}}", ">50000<",
         "stalls"},
        {"", "", "load: {l: {kind: call, from: q, to: p, rate: 1Hz}}", ">50000<", "its load"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const plant_config *plant =
            load(reader_format(&memory,
                               "duration: 1s\nnodes: {p: {%s}, q: {}}\nconnections:\n"
                               "  c: {provider: p, consumer: q, timeout: 1s, %s}\n%s\n",
                               cases[i][0], cases[i][1], cases[i][2]));
        size_t before = memory.warnings.count;
        assert_contains(export_node(plant, 0), cases[i][3]);
        assert_int_equal(memory.warnings.count - before, cases[i][4] != NULL);
        if (cases[i][4] != NULL) {
            assert_contains(memory.warnings.items[before], cases[i][4]);
        }
    }
}

static const char typed_yaml[] =
    "duration: 1s\nnodes: {p: {}, q: {}}\nconnections:\n"
    "  c: {provider: p, consumer: q, timeout: 1s, data: [Float], mapper: pubsub}\n";

TEST_WITH(nodeset_test, a_provider_may_leave_out_its_signature_and_interface) {
    nodeset_file files[2] = {{.bytes = ""}, {.bytes = ""}};
    export_all(load(typed_yaml), files);
    files[0] = file_of("p.xml", replaced(replaced(files[0].bytes, "2:SafetyPDUs", "2:Other"),
                                         "2:SafetyStructureSignature\"", "2:Other\""));
    nodeset_imported got = import(files, 2);
    assert_int_equal(got.mismatches.count, 0);
    assert_contains(got.assumptions.items[0], "is not checked");
    const connection_config *connection = load(got.scenario_yaml)->connections;
    assert_int_equal(connection->structure.fields[0], SCL_FLOAT);
    assert_int_equal(connection->expects.structure.field_count, 0);
}

TEST_WITH(nodeset_test, other_fields_under_the_same_signature_are_named) {
    nodeset_file files[2] = {{.bytes = ""}, {.bytes = ""}};
    export_all(load(typed_yaml), files);
    files[1] = file_of("q.xml", replaced(replaced(files[1].bytes, "\"i=10\"", "\"i=6\""),
                                         "2:SafetyStructureIdentifier", "2:Other"));
    nodeset_imported got = import(files, 2);
    assert_int_equal(got.mismatches.count, 1);
    assert_contains(got.mismatches.items[0], "has other fields");
}

TEST_WITH(nodeset_test, delays_and_identifiers_of_any_kind_come_back) {
    /* The provider's keys, and those of one of its two connections. */
    static const char *const cases[][2] = {{"", "round_trip: 7ms"},
                                           {"", "round_trip: 93500us"},
                                           {"scan: 1500500ns, server: {method_scans: 3}", ""},
                                           {"scan: 1us", "round_trip: 1s"},
                                           {"", "structure_identifier: ''"},
                                           {"", "structure_identifier: \" a\\n\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        nodeset_file before[2] = {{.bytes = ""}, {.bytes = ""}};
        nodeset_file after[2] = {{.bytes = ""}, {.bytes = ""}};
        export_all(load(reader_format(&memory,
                                      "duration: 1s\nnodes: {p: {%s}, q: {}}\nconnections:\n"
                                      "  c: {provider: p, consumer: q, timeout: 2s, %s}\n"
                                      "  d: {provider: p, consumer: q, timeout: 2s}\n",
                                      cases[i][0], cases[i][1])),
                   before);
        export_all(load(import(before, 2).scenario_yaml), after);
        assert_string_equal(after[0].bytes, before[0].bytes);
        assert_string_equal(after[1].bytes, before[1].bytes);
    }
}

TEST_WITH(nodeset_test, identifiers_that_differ_late_are_named) {
    nodeset_file files[2];
    export_all(load(reader_format(
                   &memory,
                   "duration: 1s\nnodes: {p: {}, q: {}}\nconnections:\n"
                   "  c: {provider: p, consumer: q, timeout: 1s, structure_identifier: x%0300d,\n"
                   "    expects: {structure_identifier: x%0300d}}\n",
                   1, 2)),
               files);
    assert_contains(import(files, 2).scenario_yaml, "expects the SafetyStructureIdentifier");
}

int main(void) {
    return unit_run(NULL, NULL);
}
