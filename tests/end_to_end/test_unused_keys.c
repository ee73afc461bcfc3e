/* A key that has no effect on a connection's runs has none on its verdicts. */
#include "program.h"

/* With b's slower scan, the timeout is too short at the worst phase, so nothing may pass that rests
 * on trips. With the faster one all passes, but only just. */
static const char plant[] =
    "duration: 400s\n"
    "engine: fast\n"
    "nodes: {a: {scan: 100ms}, b: {}, c: {}}\n"
    "connections:\n"
    "  ab: {provider: a, consumer: b, timeout: 150ms, mapper: pubsub,\n"
    "       operator_ack_necessary: false}\n"
    "functions:\n"
    "  stop: {connections: [ab], response_time: 1s, spurious_trips: 40/h, availability: 0.99,\n"
    "         sil: 3}\n"
    "sweep: {nodes.b.scan: [100ms, 25ms]}\n";

/* The runs' fingerprints and the whole verdicts, at the points at which `where` holds. */
static stored_rows outcome(const char *setup, const char *sweep, const char *setting,
                           const char *where) {
    shell(0, "rm -rf out");
    scratch_write("plant.yaml", plant);
    sclsim(0, "run", "plant.yaml", "--out", "out", "--no-report", "--set", setup, "--set", sweep,
           "--set", setting);
    char sql[300];
    snprintf(sql, sizeof sql,
             "SELECT fingerprint, verdicts.* FROM verdicts JOIN runs USING (point) WHERE %s"
             " ORDER BY point, requirement",
             where);
    return stored_query("out", sql);
}

#define NOTHING "seed=1"

static void expect_no_effect(const char *setup, const char *const *settings) {
    stored_rows without = outcome(setup, NOTHING, NOTHING, "1");
    assert_contains(without.text, "|inconclusive|");
    for (; *settings != NULL; settings++) {
        assert_string_equal(outcome(setup, NOTHING, *settings, "1").text, without.text);
    }
}

/* For keys that are refused unless a point uses them. The sweep's first kind does not, and its
 * second does. */
static void expect_no_effect_on_first(const char *setup, const char *sweep,
                                      const char *const *settings) {
    stored_rows without = outcome(setup, sweep, NOTHING, "point = 0");
    for (; *settings != NULL; settings++) {
        assert_string_equal(outcome(setup, sweep, *settings, "point = 0").text, without.text);
    }
}

TEST_WITH(scratch_test, pubsub_ignores_the_keys_of_client_and_server) {
    expect_no_effect(
        NOTHING,
        WORDS("connections.ab.round_trip=5ms", "connections.ab.client.call_timeout=1ms",
              "connections.ab.client.reconnect_after=1", "connections.ab.client.reconnect_time=1h",
              "connections.ab.reference={empirical: [1ms, 2ms]}", "nodes.a.server.max_calls=1",
              "nodes.a.server.method_scans=50", "nodes.a.server.stack_delay=1s",
              "nodes.a.server.read_time=1s", "nodes.a.server.queue_limit=1",
              "network.tcp={nagle: true, split_writes: client, delayed_ack: 1s, min_rto: 60s}"));
    assert_stored("out", "SELECT point, verdict FROM verdicts WHERE requirement = 'spurious_trips'",
                  "0|inconclusive,1|pass");
    assert_contains(sclsim(0, "run", "plant.yaml", "--out", "warned", "--no-report", "--set",
                           "connections.ab.round_trip=5ms")
                        .err,
                    "has no effect unless mapper is client_server");
}

TEST_WITH(scratch_test, client_server_ignores_the_keys_of_pubsub) {
    expect_no_effect_on_first("nodes.a.server.method_scans=1",
                              "sweep={nodes.b.scan: null,"
                              " connections.ab.mapper: [client_server, pubsub]}",
                              WORDS("connections.ab.publish_interval=1s",
                                    "connections.ab.reference={empirical: [1ms, 2ms]}"));
}

/* Its calls go to another connection's provider, whose IDs it expects. */
TEST_WITH(scratch_test, a_routed_connection_ignores_its_own_round_trip) {
    expect_no_effect("connections={ac: {provider: a, consumer: c, timeout: 1s, provider_id: 7},"
                     " ab: {mapper: client_server, timeout: 550ms, routed_to: ac,"
                     " expects: {provider_id: 7}}}",
                     WORDS("connections.ab.round_trip=5ms"));
}

#define KINDS(entry, kinds) "sweep={nodes.b.scan: null, " entry ".kind: [" kinds "]}"
#define SPDU_KEYS "faults.f.direction=request", "faults.f.probability=0.5"

TEST_WITH(scratch_test, a_fault_ignores_the_keys_of_other_kinds) {
    const char *fault = "faults.f={connection: ab, node: a, link: a, at: [100s], lasts: 20ms}";
    expect_no_effect_on_first(fault, KINDS("faults.f", "loss, corruption, link_down, restart"),
                              WORDS("faults.f.field=mnr", "faults.f.bits=9", "faults.f.ber=0.5",
                                    "faults.f.lasts=1h", "faults.f.node=b", "faults.f.link=b",
                                    "faults.f.every=10s", "faults.f={every: 1h, phase: 1h}"));
    expect_no_effect_on_first(fault, KINDS("faults.f", "task_stall, corruption, link_down"),
                              WORDS(SPDU_KEYS, "faults.f.field=mnr", "faults.f.ber=0.5"));
    expect_no_effect_on_first(fault, KINDS("faults.f", "link_down, corruption, restart"),
                              WORDS(SPDU_KEYS, "faults.f.ber=0.5", "faults.f.every=10s"));
}

TEST_WITH(scratch_test, a_load_ignores_the_keys_of_other_kinds) {
    const char *load = "load.l={from: c, to: a, rate: 1Hz}";
    expect_no_effect_on_first(
        load, KINDS("load.l", "read, pubsub_method"),
        WORDS("load.l.method=ReadSafetyDiagnostics", "load.l.publish_interval=1s",
              "load.l.method_scans=9", "load.l.argument_bytes=1024",
              "load.l={duplication: 0.5, duplicate_delay: 1s}",
              "load.l={block: edge, executes_for: 1s, abort_after: 2s, ask_state: true}"));
    expect_no_effect_on_first(load,
                              "sweep={nodes.b.scan: null,"
                              " load.l: [{kind: read}, {kind: traffic, rate: 1kbps}]}",
                              WORDS("load.l.frame_bytes=64", "load.l.burst=1000"));
}

int main(void) {
    return unit_run(NULL, NULL);
}
