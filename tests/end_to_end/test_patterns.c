/* Series, changing partners and disturbances, from a scenario file to their views. The times are
 * those that tests/models/test_patterns.c and test_disturbances.c work out. */
#include "program.h"

#define HEAD "format: 1\nname: plant\nengine: fast\n"

static void run_scenario(const char *text) {
    scratch_write("plant.yaml", text);
    sclsim(0, "run", "plant.yaml", "--out", "out", "--no-report");
}

TEST_WITH(scratch_test, a_function_alone_joins_its_connections_in_series) {
    run_scenario(HEAD "duration: 401s\n"
                      "nodes: {a: {phase: 5ms}, b: {phase: 0ms}, c: {phase: 3ms}}\n"
                      "connections:\n"
                      "  ab: {provider: a, consumer: b, mapper: pubsub, timeout: 80ms,\n"
                      "       demand: {every: 1s, lasts: 400ms}}\n"
                      "  bc: {provider: b, consumer: c, mapper: pubsub, timeout: 80ms}\n"
                      "functions: {stop: {connections: [ab, bc], response_time: 340ms}}\n");
    assert_near(stored_number("out", "SELECT response_max_ms FROM chain_results WHERE chain ="
                                     " 'stop' AND path = 'ab > bc' AND sfrt_bound_ms = 340"),
                17.9, 0.1);
    assert_near(stored_number("out", "SELECT sum(count) FROM chain_histogram"), 400, 0);
    assert_near(stored_number("out", "SELECT count(*) FROM feed_results WHERE connection = 'bc'"
                                     " AND fed_by = 'ab' AND fail_safe_spells = 0"),
                1, 0);
    assert_near(stored_number("out", "SELECT estimate FROM verdicts"), 17.9, 0.1);
}

TEST_WITH(scratch_test, each_visit_gets_a_row) {
    run_scenario(HEAD "duration: 6s\n"
                      "nodes: {agv: {phase: 0ms}, m1: {phase: 5ms}, m2: {phase: 5ms}}\n"
                      "partners: {press: {node: m1}, lathe: {node: m2}}\n"
                      "connections:\n"
                      "  robot:\n"
                      "    consumer: agv\n"
                      "    timeout: 80ms\n"
                      "    visits:\n"
                      "      - {partner: press, at: 0s, lasts: 1s}\n"
                      "      - {partner: lathe, at: 1500ms, lasts: 1s}\n"
                      "      - {partner: press, at: 3s, lasts: 1s, reaches: lathe}\n");
    assert_near(stored_number("out", "SELECT sum(change_ms) FROM partner_visits"), 600, 0);
    assert_near(stored_number("out", "SELECT began_s FROM partner_visits WHERE outcome = 'failed'"
                                     " AND reached = 'lathe' AND join_ms IS NULL"),
                3, 0);
    assert_near(stored_number("out", "SELECT change_max_ms FROM partner_results"
                                     " WHERE visits = 3 AND visits_failed = 1 AND changes = 1"),
                600, 0);
}

TEST_WITH(scratch_test, trips_have_causes_and_round_trips_parts) {
    run_scenario(HEAD "duration: 10s\n"
                      "nodes: {saw: {phase: 5ms}, panel: {phase: 0ms}}\n"
                      "connections:\n"
                      "  estop: {provider: saw, consumer: panel, timeout: 80ms,\n"
                      "          operator_ack_necessary: false}\n"
                      "faults:\n"
                      "  renewal: {kind: server_stall, node: saw, at: [1s], lasts: 100ms}\n"
                      "  boot: {kind: restart, node: panel, at: [8s], lasts: 1s}\n");
    assert_near(stored_number("out", "SELECT trips FROM trip_causes WHERE cause = 'restart'"), 1,
                0);
    assert_near(stored_number("out", "SELECT trips FROM trip_causes WHERE cause = 'stall'"), 1, 0);
    assert_near(stored_number("out", "SELECT sum(mean_ms) FROM round_trip_parts"),
                stored_number("out", "SELECT rtt_mean_ms FROM connection_results"), 1e-9);
    assert_near(stored_number("out", "SELECT longest_ms FROM disturbance_results"
                                     " WHERE kind = 'server_stall' AND strikes = 1"),
                100, 0);
}

int main(void) {
    return unit_run(NULL, NULL);
}
