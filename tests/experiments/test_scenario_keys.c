/* Each key reaches its field, with its default, and the rules between keys hold. */
#include "scenario_fixture.h"
#include "sim_core/base/words.h"

#include <stdio.h>
#include <string.h>

TEST_WITH(scenario_test, defaults_are_the_documented_ones) {
    const scenario *s = fixture_load(SMALL_PLANT, NULL);
    assert_string_equal(scenario_name(s), "s");
    assert_string_equal(scenario_description(s), "");
    assert_true(scenario_confidence(s) == 0.95);
    assert_int_equal(scenario_run_count(s), 1);
    assert_null(scenario_warning(s, 0));

    const scenario_point *p = fixture_point(0);
    assert_string_equal(p->engine, DEFAULT_ENGINE);
    assert_int_equal(p->seed, 1);
    const node_config *node = &p->plant.nodes[0];
    assert_int_equal(node->scan_ns, 10 * SIM_MS);
    assert_true(node->random_phase && node->drift_ppm == 0);
    assert_true(node->jitter.kind == SIM_CONSTANT && node->jitter.constant_ns == 0);
    assert_int_equal(node->server.method_scans, 5);
    assert_int_equal(node->server.read_time_ns, 180 * SIM_US);
    assert_int_equal(node->server.stack_delay.constant_ns, 0);
    assert_int_equal(node->server.queue_limit, 200);
    assert_int_equal(node->server.max_calls, 0);

    assert_int_equal(p->network.kind, TOPOLOGY_STAR);
    assert_true(p->network.link.rate_bps == 100e6 && p->network.link.loss == 0);
    assert_int_equal(p->network.link.delay.constant_ns, SIM_US);
    assert_int_equal(p->network.switches.queue_frames, 128);
    assert_int_equal(p->network.switches.forwarding_delay_ns, 0);
    assert_int_equal(p->network.tcp.min_rto_ns, 200 * SIM_MS);
    assert_int_equal(p->network.tcp.delayed_ack_ns, 40 * SIM_MS);
    assert_false(p->network.tcp.nagle);

    const connection_config *c = &p->plant.connections[0];
    assert_int_equal(c->error_interval_limit_min, 600);
    assert_true(c->operator_ack_necessary);
    assert_int_equal(c->provider_level, 3);
    assert_true(c->structure.field_count == 1 && c->structure.fields[0] == SCL_BOOLEAN);
    assert_int_equal(c->non_safety_data_bytes, 0);
    assert_int_equal(c->next_request, NEXT_REQUEST_SAME_SCAN);
    assert_false(c->operator_ack.never);
    assert_int_equal(c->operator_ack.ack_after.constant_ns, 5 * SIM_S);
    assert_int_equal(c->client.call_timeout_ns, 100 * SIM_MS);
    assert_true(c->client.reconnect_after == 0 && delay_is_zero(&c->client.reconnect_delay));

    const load_config *load = &p->plant.loads[0];
    assert_true(load->clients == 1 && load->start_ns == 0);
    assert_int_equal(load->arrivals, ARRIVALS_PERIODIC);
    assert_int_equal(load->method, METHOD_READ_SAFETY_DATA);
}

static const char every_key[] =
    "format: 1\nname: Säge 2\ndescription: \"a: b\\n# c\"\nengine: ns3\nduration: 2h\n"
    "replications: 7\nseed: 9223372036854775807\nconfidence: 0.99\nestimator: counting\n"
    "nodes:\n"
    "  panel:\n"
    "  saw: {scan: 4ms, phase: 3ms, jitter: {uniform: [0ms, 1ms]}, drift: -12.5ppm, server:\n"
    "    {method_scans: 2, read_time: 9us, stack_delay: 6us, queue_limit: 11, max_calls: 3}}\n"
    "network: {topology: direct, rate: 2.5Gbps, delay: 7ns, loss: 1e-3,\n"
    "  switch: {queue: 13, scheduling: fifo, forwarding_delay: 8us},\n"
    "  tcp: {min_rto: 1s, nagle: true, delayed_ack: 0ms}}\n"
    "connections:\n"
    "  estop: {provider: saw, consumer: panel, mapper: client_server, timeout: 81ms,\n"
    "    error_interval_limit: 1h, operator_ack_necessary: false, provider_level: 2,\n"
    "    data: [Int16, Double], structure_identifier: Motör, non_safety_data: 32768,\n"
    "    base_id: 72962b91-FA75-4AE6-8D28-B404DC7DAF63, provider_id: 0xE0EA6B40, consumer_id: 17,\n"
    "    next_request: next_scan, operator: never,\n"
    "    client: {call_timeout: 70ms, reconnect_after: 40, reconnect_time: 950ms}}\n"
    "load:\n"
    "  tool: {kind: call, from: panel, to: saw, clients: 0, rate: 30/min, arrivals: poisson,\n"
    "    start: 2s, method: ReadSafetyDiagnostics}\n";

TEST_WITH(scenario_test, study_node_and_network_keys_reach_their_fields) {
    const scenario *s = fixture_load(every_key, NULL);
    assert_string_equal(scenario_name(s), "Säge 2");
    assert_string_equal(scenario_description(s), "a: b\n# c");
    assert_true(scenario_confidence(s) == 0.99);
    const scenario_point *p = fixture_point(0);
    assert_int_equal(p->duration_ns, 2 * SIM_H);
    assert_int_equal(p->description.replications, 7);
    assert_int_equal(p->seed, INT64_MAX);

    const node_config *saw = &p->plant.nodes[1];
    assert_int_equal(p->plant.node_count, 2);
    assert_string_equal(saw->name, "saw");
    assert_true(saw->scan_ns == 4 * SIM_MS && !saw->random_phase && saw->phase_ns == 3 * SIM_MS);
    assert_true(saw->jitter.uniform.high_ns == SIM_MS && saw->drift_ppm == -12.5);
    assert_true(saw->server.method_scans == 2 && saw->server.read_time_ns == 9 * SIM_US);
    assert_int_equal(saw->server.stack_delay.constant_ns, 6 * SIM_US);
    assert_true(saw->server.queue_limit == 11 && saw->server.max_calls == 3);

    const topology_config *net = &p->network;
    assert_int_equal(net->kind, TOPOLOGY_DIRECT);
    assert_true(net->link.rate_bps == 2.5e9 && net->link.loss == 0.001);
    assert_int_equal(net->link.delay.constant_ns, 7);
    assert_true(net->switches.queue_frames == 13 && net->switches.forwarding_delay_ns == 8000);
    assert_true(net->tcp.min_rto_ns == SIM_S && net->tcp.nagle && net->tcp.delayed_ack_ns == 0);
}

TEST_WITH(scenario_test, connection_and_load_keys_reach_their_fields) {
    fixture_load(every_key, NULL);
    const scenario_point *p = fixture_point(0);
    const connection_config *c = &p->plant.connections[0];
    assert_string_equal(c->name, "estop");
    assert_true(c->provider == 1 && c->consumer == 0 && c->timeout_ns == 81 * SIM_MS);
    assert_true(c->error_interval_limit_min == 60 && !c->operator_ack_necessary);
    assert_true(c->provider_level == 2 && c->non_safety_data_bytes == 32768);
    assert_int_equal(c->structure.field_count, 2);
    assert_true(c->structure.fields[0] == SCL_INT16 && c->structure.fields[1] == SCL_DOUBLE);
    assert_int_equal(c->structure.identifier_bytes, 6);
    assert_memory_equal(c->structure.identifier, "Motör", 6);
    const scl_guid base = {
        0x72962B91, 0xFA75, 0x4AE6, {0x8D, 0x28, 0xB4, 0x04, 0xDC, 0x7D, 0xAF, 0x63}};
    assert_memory_equal(&c->base_id, &base, sizeof base);
    assert_true(c->provider_id == 0xE0EA6B40 && c->consumer_id == 17);
    assert_true(c->next_request == NEXT_REQUEST_NEXT_SCAN && c->operator_ack.never);
    assert_true(c->client.call_timeout_ns == 70 * SIM_MS && c->client.reconnect_after == 40);
    assert_int_equal(c->client.reconnect_delay.constant_ns, 950 * SIM_MS);

    const load_config *load = &p->plant.loads[0];
    assert_string_equal(load->name, "tool");
    assert_true(load->kind == &call_load && load->from == 0 && load->to == 1);
    assert_true(load->clients == 0 && load->rate_hz == 0.5 && load->start_ns == 2 * SIM_S);
    assert_int_equal(load->arrivals, ARRIVALS_POISSON);
    assert_int_equal(load->method, METHOD_READ_SAFETY_DIAGNOSTICS);
}

TEST_WITH(scenario_test, data_is_types_or_bytes) {
    const scl_structure *data =
        &fixture_with("connections.estop.data=[boolean, SByte, Byte, Int16, UINT16, Int32, UInt32,"
                      " Int64, UInt64, Float, Double]")
             ->plant.connections[0]
             .structure;
    assert_int_equal(data->field_count, 11);
    for (size_t i = 0; i < 11; i++) {
        /* OPC UA's built-in type ids. */
        assert_int_equal(data->fields[i], i + 1);
    }
    data = &fixture_with("connections.estop.data=1500")->plant.connections[0].structure;
    assert_true(data->field_count == 1500 && data->fields[1499] == SCL_BYTE);

    char too_many[2048] = "connections.estop.data=[Double";
    for (size_t i = 1, used = strlen(too_many); i < 188; i++) {
        used += (size_t)snprintf(too_many + used, 16, i < 187 ? ",Double" : ",Double]");
    }
    assert_contains(fixture_error(SMALL_PLANT, SET(too_many)), "must take 1 to 1500 bytes");
}

TEST_WITH(scenario_test, each_consumer_of_a_list_gets_a_connection_and_ids) {
    const plant_config *plant = &fixture_with("connections.estop.consumer=[pc, panel]")->plant;
    assert_int_equal(plant->connection_count, 2);
    const connection_config *c = plant->connections;
    assert_string_equal(c[0].name, "estop/pc");
    assert_string_equal(c[1].name, "estop/panel");
    assert_true(c[0].consumer == 2 && c[1].consumer == 1);
    assert_memory_equal(&c[0].base_id, &c[1].base_id, sizeof(scl_guid));
    assert_true(c[0].provider_id != c[1].provider_id && c[0].consumer_id != c[1].consumer_id);
    /* FNV-1a over purpose and name, folded to 32 bits, as Python computes it. */
    assert_int_equal(c[0].base_id.data1, 0xD626E46A);
    assert_int_equal(c[0].provider_id, 0x81803B0A);
    assert_int_equal(c[0].consumer_id, 0xD491BE03);
    assert_int_equal(
        fixture_with("connections.estop.base_id=0x10")->plant.connections->base_id.data1, 16);
}

TEST_WITH(scenario_test, load_alone_or_connections_alone_will_do) {
    assert_int_equal(fixture_with("connections=null")->plant.connection_count, 0);
    assert_int_equal(fixture_with("load=null")->plant.load_count, 0);
    assert_contains(fixture_error(SMALL_PLANT, SET("load=null", "connections=null")),
                    "nothing to simulate");
}

TEST_WITH(scenario_test, what_the_models_rely_on_is_enforced) {
    static const fixture_refusal cases[] = {
        {"connections.estop.consumer=saw", "both provider and consumer"},
        {"connections.estop.consumer=[panel, saw]", "both provider and consumer"},
        {"connections.estop.consumer=[pc, pc]", "in the list twice"},
        {"connections.estop.consumer=[]", "names no node"},
        {"connections.estop.provider=sav", "unknown node \"sav\"; did you mean \"saw\"?"},
        {"connections.estop.timeout=0ms", "out of range"},
        {"connections.estop.timeout=1500ns", "not a whole number of us"},
        {"connections.estop.timeout=4294967296us", "out of range"},
        {"connections.estop.error_interval_limit=7min", "6min, 60min or 600min"},
        {"connections.estop.provider_level=5", "use 1 to 4"},
        {"connections.estop.provider_id=0", "out of range"},
        {"connections.estop.consumer_id=0x100000000", "out of range"},
        {"connections.estop.base_id=00000000-0000-0000-0000-000000000000", "is zero"},
        {"connections.estop.base_id=72962B91-FA75", "is not a GUID"},
        {"connections.estop.data=0", "out of range"},
        {"connections.estop.data=1501", "out of range"},
        {"connections.estop.data=[]", "1 to 1500 bytes"},
        {"connections.estop.data=[Bool]", "did you mean \"Boolean\"?"},
        {"connections.estop.data=Boolean", "needs brackets"},
        {"connections.estop.non_safety_data=32769", "out of range"},
        {"connections.estop.operator=always", "expected never or {ack_after: TIME}"},
        {"connections.estop.client.call_timeout=0s", "out of range"},
        {"connections.estop.client.reconnect_after=0", "or never"},
        {"connections.estop.provider=panel", "both provider and consumer"},
        {"load.stress.clients=25000", "more than 25000 clients in all"},
        {"load.stress.from=saw", "both from and to"},
        {"load.stress={kind: call, to: panel}", "provides no connection"},
        {"load.stress.rate=1001kHz", "out of range"},
        {"load.stress.rate=1e-30Hz", "out of range"},
        {"load.more={kind: read, from: pc, to: saw, rate: 1Hz, clients: 24999}", "25000 clients"},
        {"load.more={kind: read, from: pc, to: saw}", "load.more: missing key \"rate\""},
        {"network.topology=direct", "there are 3"},
        {"network.rate=0bps", "out of range"},
        {"network.loss=1.1", "out of range"},
        {"nodes.saw.scan=999ns", "out of range"},
        {"nodes.saw.drift=-1000000ppm", "out of range"},
        {"nodes.saw.server.method_scans=0", "out of range"},
        {"nodes.saw.server.queue_limit=0", "out of range"},
        {"nodes={a.b: {}}", "cannot contain \".\""},
        {"connections={a/b: {}}", "cannot contain \"/\""},
        {"name=../up", "cannot contain \"/\""},
        {"name=..", "cannot start with a dot"},
        {"seed=9223372036854775808", "too many digits"},
        {"seed=-1", "out of range"},
        {"replications=0", "out of range"},
        {"replications=2.5", "not a whole number"},
        {"confidence=95", "out of range"},
    };
    fixture_refuses_overrides(cases, COUNT_OF(cases));
}

TEST_WITH(scenario_test, doubtful_settings_get_one_warning) {
    static const fixture_refusal cases[] = {
        {"nodes.saw.jitter=2ms", "nodes.saw.jitter: a constant only shifts the scans; to vary "
                                 "them, write {uniform: [0ms, 2ms]}"},
        {"sweep.nodes.pc.jitter=[0ms, 1ms]", "only shifts"},
        {"load.stress.start=1min", "a run ends before this load starts"},
        {"load.stress.method=ReadSafetyDiagnostics", "no effect"},
        {"connections.estop={consumer: [pc, panel], consumer_id: 5}", "share this ID"},
        {"connections={estop: {provider_id: 5},"
         " b: {provider: saw, consumer: pc, timeout: 1s, provider_id: 0x5}}",
         "\"estop\" and \"b\" have the same BaseID and ProviderID"},
    };
    fixture_warns_on(SMALL_PLANT, cases, COUNT_OF(cases));
}

TEST_WITH(scenario_test, the_nearest_word_is_a_plausible_slip) {
    const char *const *words = SET("run", "report", "export", "timeout", "queue_limit");
    assert_string_equal(words_nearest("rnu", words), "run");
    assert_string_equal(words_nearest("REPORT", words), "report");
    assert_string_equal(words_nearest("exprot", words), "export");
    assert_string_equal(words_nearest("queue", words), "queue_limit");
    assert_null(words_nearest("banana", words));
    assert_null(words_nearest("", words));
}

int main(void) {
    return unit_run(NULL, NULL);
}
