#include "sample.h"
#include "support/unit.h"

#include <math.h>

const results_study sample_study = {.name = "saw",
                                    .description = "It's a \"saw\".",
                                    .scenario_yaml = "format: 1\nnodes:\n  scan: 10ms\nseed: 1\n",
                                    .sclsim_version = "0.1.0+abc",
                                    .ns3_version = "3.37",
                                    .confidence = 0.9,
                                    .point_count = 2,
                                    .diagnostics_cap = 7,
                                    .errors_cap = 8,
                                    .findings_cap = 6};

results_db *sample_create(void) {
    static const results_parameter swept[2][3] = {
        {{"c.timeout", "40ms", 0.04, "s"},
         {"seed", "9007199254740993", 0x1p53, ""},
         {"c.next", "same_scan", NAN, ""}},
        {{"c.timeout", "1s", 1, "s"}, {"seed", "5", 5, ""}, {"c.next", "next_scan", NAN, ""}}};
    static const results_band band = {"idle", "estop", "rtt_max", 70, NAN, "over 70 ms"};
    static const results_parameter fitted = {"n.read_time", "180us", 180e-6, "s"};
    base_error error;
    results_db *db = results_open_for_writing("results.db", &error);
    assert_non_null(db);
    assert_true(results_begin_deriving(db, &error));
    assert_true(results_add_study(db, &sample_study, &error));
    assert_true(
        results_add_point(db, &(results_point){0, 2, swept[0], 3, NULL, 0, NULL, 0}, &error));
    assert_true(
        results_add_point(db, &(results_point){1, 2, swept[1], 3, &band, 1, &fitted, 1}, &error));
    assert_true(results_add_warning(db, "a.yaml:1:2: twins", &error));
    assert_true(results_commit(db, &error));
    return db;
}

void sample_begin_run(results_db *db, int64_t run_id) {
    base_error error;
    results_run run = {.run_id = run_id,
                       .point = (uint32_t)(run_id - 1) / 2,
                       .replication = (uint32_t)(run_id - 1) % 2,
                       .seed = INT64_MAX,
                       .engine = "ns3",
                       .duration_s = 60,
                       .fingerprint = 0xab,
                       .diagnostics_total = 9};
    assert_true(results_begin_run(db, &run, &error));
}

void sample_add_run(results_db *db, int64_t run_id) {
    /* Every figure differs, so that two columns cannot be swapped unseen. */
    static const results_connection connection = {.connection = "estop",
                                                  .requests = 1,
                                                  .responses_ok = 2,
                                                  .timeouts = 3,
                                                  .errors_tolerated = 4,
                                                  .errors_tripped = 5,
                                                  .trips = 6,
                                                  .availability = 0.5,
                                                  .rtt_count = 7,
                                                  .rtt_min_ms = 8,
                                                  .rtt_mean_ms = 9,
                                                  .rtt_p99_ms = 10,
                                                  .rtt_max_ms = 11,
                                                  .sfrt_bound_ms = 12,
                                                  .timeout_ms = 13,
                                                  .enabled_s = 14,
                                                  .process_values_s = 15,
                                                  .calls_unanswered = 16,
                                                  .reconnects = 17,
                                                  .undetected = 18,
                                                  .overdue = 19,
                                                  .demands = 20,
                                                  .demands_missed = 21,
                                                  .demands_in_safe_state = 24,
                                                  .scan_ms = 25,
                                                  .response_mean_ms = 22,
                                                  .response_max_ms = 23,
                                                  .error_interval_limit_min = 60};
    base_error error;
    sample_begin_run(db, run_id);
    assert_true(results_add_row(db, &results_connection_table, &connection, &error));
    assert_true(
        results_add_row(db, &results_bin_table, &(results_bin){"estop", 8, 8.5, 7}, &error));
    assert_true(results_add_row(db, &results_response_bin_table,
                                &(results_bin){"estop", 22, 23.5, 3}, &error));
    const results_fault fault = {"emi", "estop", "loss", "request", 0.5, 28, 1, 2, 3, 4, 5, 6};
    assert_true(results_add_row(db, &results_fault_table, &fault, &error));
    assert_true(results_add_row(db, &results_incident_table,
                                &(results_incident){"estop", 3.5, "old_accepted"}, &error));
    assert_true(results_add_row(db, &results_load_table,
                                &(results_load){"stress", 1, 2, 3, 4, 5.5, NAN}, &error));
    assert_true(results_add_row(db, &results_diagnostic_table,
                                &(results_diagnostic){"estop", 2.5, 8, "TO"}, &error));
    assert_true(results_add_row(db, &results_trace_table,
                                &(results_trace){"estop", 1.5, "accept", 0, 18, NAN}, &error));
    assert_true(results_commit(db, &error));
}
