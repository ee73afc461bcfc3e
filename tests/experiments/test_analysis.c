#include "experiments/analysis/analysis.h"
#include "experiments/analysis/summary.h"
#include "plots/charts/charts.h"
#include "results/store/writer.h"
#include "results/tables/load_tables.h"
#include "results/tables/plant_tables.h"
#include "results/tables/saw_tables.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <math.h>
#include <string.h>

static base_arena arena;
static base_error error;

static const results_connection typical = {.connection = "estop",
                                           .timeout_ms = 80,
                                           .requests = 1000,
                                           .availability = 0.999,
                                           .enabled_s = 60,
                                           .rtt_count = 1000,
                                           .rtt_min_ms = 40,
                                           .rtt_mean_ms = 50,
                                           .rtt_max_ms = 70};

static const results_connection never_enabled = {.connection = "estop",
                                                 .timeout_ms = 80,
                                                 .rtt_min_ms = NAN,
                                                 .rtt_mean_ms = NAN,
                                                 .rtt_max_ms = NAN};

/* A sweep over 0, 1, 2 and so on clients, at a confidence of 90 %. */
static results_db *create_study(uint32_t points, uint32_t replications) {
    results_db *db = results_open_for_writing("results.db", &error);
    results_study study = {"s", "", "format: 1\n", "1", "3.37", 0.9, points};
    assert_true(results_begin_deriving(db, &error));
    assert_true(results_add_study(db, &study, &error));
    for (uint32_t i = 0; i < points; i++) {
        results_parameter clients = {"load.a.clients", text_format(&arena, "%u", i), i, ""};
        assert_true(results_add_point(db, &(results_point){i, replications, &clients, 1}, &error));
    }
    assert_true(results_commit(db, &error));
    return db;
}

static void begin_run(results_db *db, uint32_t point, uint32_t replication) {
    results_run run = {100 * point + replication, point, replication, 1, "ns3", 60};
    assert_true(results_begin_run(db, &run, &error));
}

static void add_row(results_db *db, const results_table *table, const void *row) {
    assert_true(results_add_row(db, table, row, &error));
}

static void add_run(results_db *db, uint32_t point, uint32_t replication,
                    const results_connection *rows, size_t count) {
    begin_run(db, point, replication);
    for (size_t i = 0; i < count; i++) {
        add_row(db, &results_connection_table, &rows[i]);
    }
    assert_true(results_commit(db, &error));
}

static plots_summary summarize_and_close(results_db *db) {
    plots_summary summary;
    assert_true(analysis_summarize(db, ANALYSIS_WITH_TAILS, NULL, &arena, &summary, &error));
    results_close(db);
    return summary;
}

static const char *print_and_close(results_db *db) {
    text_stream out;
    text_stream_open(&out);
    assert_true(analysis_print(db, ANALYSIS_TABLES, NULL, out.file, &error));
    results_close(db);
    return text_stream_close(&arena, &out);
}

TEST_WITH(scratch_test, replications_are_pooled_at_the_studys_confidence_and_points_are_not) {
    results_db *db = create_study(2, 2);
    results_connection slow = typical;
    slow.rtt_min_ms = 42;
    slow.rtt_mean_ms = 52;
    slow.rtt_max_ms = 99;
    slow.timeouts = slow.trips = 30;
    slow.availability = 0.899;
    add_run(db, 0, 0, &typical, 1);
    add_run(db, 1, 0, &typical, 1);
    add_run(db, 0, 1, &slow, 1);
    add_run(db, 1, 1, &typical, 1);
    plots_summary summary = summarize_and_close(db);
    const plots_result *mixed = &summary.connections.results[0];
    /* Of two values, the standard error is half their distance; t has a closed form. */
    double t = tan(0.45 * M_PI);
    assert_near(mixed->rtt_mean_ms.low, 51 - t, 1e-9);
    assert_near(mixed->rtt_min_ms, 40, 0);
    assert_near(mixed->rtt_max_ms, 99, 0);
    assert_near(mixed->timeout_share.high, 0.015 + 0.015 * t, 1e-9);
    assert_near(mixed->availability.low, 0.949 - 0.05 * t, 1e-9);
    assert_near(mixed->availability.high, 1, 0);

    const plots_result *clean = &summary.connections.results[1];
    assert_near(clean->rtt_max_ms, 70, 0);
    assert_near(clean->timeout_share.high, 1 - pow(0.1, 1.0 / 2000), 1e-12);
    assert_true(clean->no_outage_seen && isnan(clean->availability.low));
    assert_int_equal(summary.notices.count, 1);
    assert_contains(summary.notices.items[0], "fewer than 5 replications: 2 of 2");
}

TEST_WITH(scratch_test, a_run_that_never_started_counts_as_unavailable) {
    results_db *db = create_study(1, 2);
    add_run(db, 0, 0, &typical, 1);
    add_run(db, 0, 1, &never_enabled, 1);
    const plots_result *result = summarize_and_close(db).connections.results;
    assert_near(result->availability.value, 0.4995, 1e-12);
    assert_near(result->rtt_mean_ms.value, 50, 0);
    assert_true(isnan(result->rtt_mean_ms.low));
    assert_false(result->no_outage_seen);
}

TEST_WITH(scratch_test, the_tail_uses_upper_edges_and_counts_unanswered_calls) {
    results_db *db = create_study(2, 2);
    results_connection row = typical;
    row.calls_unanswered = 250;
    for (uint32_t run = 0; run < 4; run++) {
        begin_run(db, run / 2, run % 2);
        add_row(db, &results_connection_table, &row);
        add_row(db, &results_bin_table, &(results_bin){"estop", 40, 41, 750});
        add_row(db, &results_bin_table, &(results_bin){"estop", 70, 71, 250});
        assert_true(results_commit(db, &error));
    }
    const plots_result *result = &summarize_and_close(db).connections.results[1];
    assert_int_equal(result->tail_count, 2);
    assert_near(result->tail[0].time_ms, 41, 0);
    assert_near(result->tail[0].share, 0.4, 1e-12);
    assert_near(result->tail[1].share, 0.2, 1e-12);
}

TEST_WITH(scratch_test, connections_come_worst_first) {
    results_db *db = create_study(1, 1);
    results_connection rows[] = {typical, typical, typical, typical, never_enabled};
    const char *const names[] = {"a", "b", "c", "d", "e"};
    rows[1].timeout_ms = 75;
    rows[2].trips = rows[3].trips = 1;
    rows[3].availability = 0.5;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        rows[i].connection = names[i];
    }
    add_run(db, 0, 0, rows, COUNT_OF(rows));
    plots_summary summary = summarize_and_close(db);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_string_equal(summary.connections.names[i], names[4 - i]);
        assert_string_equal(summary.connections.results[i].subject, names[4 - i]);
    }
}

TEST_WITH(scratch_test, the_table_states_what_limits_it) {
    results_db *db = create_study(3, 2);
    results_connection lossy = typical;
    lossy.calls_unanswered = 7;
    add_run(db, 0, 0, &lossy, 1);
    add_run(db, 1, 0, &never_enabled, 1);
    const char *table = print_and_close(db);
    /* 1 - 0.1^(1/1000) is 0.22999 %. */
    assert_contains(table, "      0  1 of 2     50.0    70.0         0       < 0.23      0  ");
    assert_contains(table, "no requests      0  0 (never enabled in 1 of 1)\n");
    assert_contains(table, "      2  0 of 2        -       -         -            -      -  ");
    assert_contains(table, "one-sided 90 % exact binomial");
    assert_contains(table, "4 of 6 runs are missing");
    assert_contains(table, "no interval at 2 of 3 points");
    assert_contains(table, "unanswered when the run ended: 7.");
}

TEST_WITH(scratch_test, a_long_table_keeps_its_worst_rows) {
    results_db *db = create_study(45, 1);
    for (uint32_t point = 0; point < 45; point++) {
        results_connection row = typical;
        row.rtt_max_ms = 700 + point;
        add_run(db, point, 0, &row, 1);
    }
    const char *table = print_and_close(db);
    assert_contains(table, "worst 40 of 45 rows");
    assert_contains(table, "705.0");
    assert_contains(table, "744.0");
    assert_null(strstr(table, "704.0"));
}

static void add_healthy_rows(results_db *db, const char *name) {
    add_row(db, &results_chain_table,
            &(results_chain){name, "a > b", "a", "b", 9, 0, 0, 0, 9, 1, 2, 3, 4, 50});
    add_row(db, &results_call_table, &(results_call){name, "pubsub_method", 9, 9, 0, 1, 2, 3, 4});
    add_row(db, &results_pubsub_method_table, &(results_pubsub_method){name, 9, 9, 9});
    add_row(db, &results_traffic_table, &(results_traffic){name, 9, 9, 1, 2, 3, 4});
    add_row(db, &results_partner_table, &(results_partner){name, 9, 0, 8, 1, 2, 3, 1, 2});
    add_row(db, &results_disturbance_table, &(results_disturbance){name, "restart", "n", 9, 1, 4});
    add_row(db, &results_saw_stop_table,
            &(results_saw_stop){name, name, NULL, 9, 9, 0, 0, 0, 1, 2, 3, 4, 50});
    add_row(db, &results_fault_table,
            &(results_fault){name, "estop", "loss", "response", 0, 9, .harmless = 9});
    add_row(db, &results_load_table, &(results_load){name, 9, 9, 0, 0, 2, 4});
}

/* Their names all start with "x-". */
static void add_missed_and_unmeasured_rows(results_db *db) {
    add_row(db, &results_chain_table,
            &(results_chain){"x-missed", "a > b", "a", "b", 9, 9, 0, 0, 0, NAN, NAN, NAN, NAN, 50});
    add_row(
        db, &results_chain_table,
        &(results_chain){"x-untested", "a > b", "a", "b", 9, 0, 0, 9, 0, NAN, NAN, NAN, NAN, 50});
    add_row(db, &results_call_table,
            &(results_call){"x-unanswered", "call", 9, 0, 0, NAN, NAN, NAN, NAN});
    add_row(db, &results_call_table, &(results_call){"x-lossy", "call", 9, 1, 0, 1, 1, 1, 1});
    add_row(db, &results_traffic_table, &(results_traffic){"x-silent", 0, 0, NAN, NAN, NAN, NAN});
    add_row(db, &results_partner_table,
            &(results_partner){"x-unchanged", 1, 0, 0, NAN, NAN, NAN, NAN, NAN});
    add_row(db, &results_disturbance_table,
            &(results_disturbance){"x-unstruck", "restart", "n", 0, 0, NAN});
    add_row(db, &results_saw_stop_table,
            &(results_saw_stop){"x-idle", "x", NULL, 9, 0, 9, 0, 0, NAN, NAN, NAN, NAN, 50});
    add_row(db, &results_fault_table,
            &(results_fault){"x-uninjected", "estop", "loss", "response"});
    add_row(db, &results_load_table, &(results_load){"x-refused", 9, 1, 8, 0, 1, 1});
    add_row(db, &results_load_table, &(results_load){"x-undue", 0, 0, 0, 0, NAN, NAN});
}

TEST_WITH(scratch_test, no_cap_prefers_a_healthy_row_to_a_missed_or_unmeasured_one) {
    results_db *db = create_study(1, 1);
    begin_run(db, 0, 0);
    for (int i = 0; i < 45; i++) {
        add_healthy_rows(db, text_format(&arena, "healthy%d", i));
    }
    add_missed_and_unmeasured_rows(db);
    assert_true(results_commit(db, &error));
    plots_summary summary;
    assert_true(analysis_summarize(db, ANALYSIS_WITH_TAILS, NULL, &arena, &summary, &error));
    plots_gallery gallery = plots_gallery_plan(&arena, &summary);
    const char *scripts = "";
    for (size_t i = 0; i < gallery.count; i++) {
        scripts = text_join(&arena, scripts, "", gallery.pictures[i].script);
    }
    const char *tables = print_and_close(db);
    const char *const drawn[] = {"x-missed",    "x-untested", "x-unanswered", "x-lossy",
                                 "x-unchanged", "x-unstruck", "x-idle"};
    for (size_t i = 0; i < COUNT_OF(drawn); i++) {
        assert_contains(tables, drawn[i]);
        assert_contains(scripts, drawn[i]);
    }
    const char *const listed[] = {"x-silent", "x-uninjected", "x-refused", "x-undue"};
    for (size_t i = 0; i < COUNT_OF(listed); i++) {
        assert_contains(tables, listed[i]);
    }
}

TEST_WITH(scratch_test, a_long_table_keeps_a_point_without_runs) {
    results_db *db = create_study(45, 1);
    for (uint32_t point = 0; point < 44; point++) {
        add_run(db, point, 0, &typical, 1);
    }
    assert_contains(print_and_close(db), "44  0 of 1");
}

TEST_WITH(scratch_test, no_cap_drops_a_finding) {
    results_db *db = create_study(45, 1);
    for (uint32_t point = 0; point < 45; point++) {
        results_connection row = typical;
        row.demands = 1;
        row.sfrt_bound_ms = 170;
        row.undetected = point % 3 == 0 ? 2 : 0;
        row.overdue = point % 3 == 1 ? 1 : 0;
        row.response_max_ms = point % 3 == 2 ? 170.000001 : 170;
        begin_run(db, point, 0);
        add_row(db, &results_connection_table, &row);
        add_row(db, &results_incident_table, &(results_incident){"other", 1, "foreign_accepted"});
        add_row(db, &results_incident_table,
                &(results_incident){"estop", 2.5,
                                    point % 3 == 0 ? "foreign_accepted" : "value_overdue"});
        assert_true(results_commit(db, &error));
    }
    const char *table = print_and_close(db);
    assert_ptr_equal(strstr(table, "SAFETY FINDING: in 45 of 45 runs"), table);
    assert_contains(table,
                    "Run 4200 (clients 42, replication 0):\n  “estop” accepted 2 responses that it "
                    "should not have; another provider's data first at 2.5 s.\nRun 4300");
    assert_contains(table, "past its bound of 170 ms 1 time; first at 2.5 s.\nRun 4400");
    assert_contains(table, "took 170.000001 ms to pass on a demand");
    assert_contains(table, "170.1 (ABOVE THE BOUND)");
}

TEST_WITH(scratch_test, response_times_count_missed_demands_and_stop_at_the_longest) {
    results_db *db = create_study(1, 1);
    results_connection row = typical;
    /* One is still on its way. */
    row.demands = 11;
    row.demands_missed = 2;
    row.demands_in_safe_state = 4;
    /* Jitter has stretched the cycle to 10 ms. */
    row.timeout_ms = 80;
    row.scan_ms = 9;
    row.responses_ok = 990;
    row.response_max_ms = row.sfrt_bound_ms = 170;
    begin_run(db, 0, 0);
    add_row(db, &results_connection_table, &row);
    add_row(db, &results_response_bin_table, &(results_bin){"estop", 40, 41, 5});
    add_row(db, &results_response_bin_table, &(results_bin){"estop", 170, 171, 3});
    assert_true(results_commit(db, &error));
    plots_summary summary = summarize_and_close(db);
    const plots_tail_step *steps = summary.connections.results->response_tail;
    assert_near(steps[0].share, 0.5, 1e-12);
    assert_near(steps[1].share, 0.2, 1e-12);
    assert_near(steps[1].time_ms, 170, 0);
    assert_string_equal(summary.monitor_verdict,
                        "The monitor has no finding in 990 accepted responses.");
    assert_contains(summary.notices.items[2], "fail-safe values already there: 4.");
    assert_contains(summary.notices.items[3], "above 2 x timeout + scan: 1.");
}

TEST_WITH(scratch_test, the_error_rate_is_that_of_the_faults_that_led_to_errors) {
    results_db *db = create_study(1, 1);
    results_connection row = typical;
    row.errors_tolerated = 3;
    row.error_interval_limit_min = 6;
    row.enabled_s = 361;
    const results_fault faults[] = {
        {"a", "estop", "corruption", "response", 0.25, 2, .caught_by_crc = 2},
        {"b", "estop", "insertion", "response", 0.5, 1, .caught_by_mnr = 1},
        {"c", "estop", "loss", "response", 1, 5, .caught_by_timeout = 5},
        {"d", "other", "corruption", "response", 2, 1, .caught_by_crc = 1}};
    begin_run(db, 0, 0);
    add_row(db, &results_connection_table, &row);
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        add_row(db, &results_fault_table, &faults[i]);
    }
    assert_true(results_commit(db, &error));
    const plots_result *result = summarize_and_close(db).connections.results;
    assert_near(result->error_rate_hz, 0.75, 0);
    assert_near(result->tripping_share.high, 1 - cbrt(0.05), 1e-12);
}

TEST_WITH(scratch_test, a_study_of_load_alone_shows_the_load) {
    results_db *db = create_study(1, 1);
    begin_run(db, 0, 0);
    add_row(db, &results_load_table, &(results_load){"a", 100, 90, 8, 3, 1.5, 4});
    assert_true(results_commit(db, &error));
    assert_int_equal(analysis_make_report(db, NULL, ".", &error), PLOTS_REPORT_WHOLE);
    assert_true(scratch_exists("plots/round-trip.png"));
    assert_contains(print_and_close(db), "100        90        8       3     1.50    4.00\n");
}

TEST_WITH(scratch_test, a_study_without_runs_says_so) {
    results_db *db = create_study(2, 3);
    assert_int_equal(analysis_make_report(db, NULL, ".", &error), PLOTS_REPORT_WHOLE);
    assert_true(scratch_exists("report.html"));
    assert_contains(print_and_close(db), "6 of 6 runs are missing");
}

static int clear_pool(void **state) {
    (void)state;
    arena_clear(&arena);
    return 0;
}

int main(void) {
    return unit_run(NULL, clear_pool);
}
