#include "results/read/outline.h"
#include "results/read/read.h"
#include "results/store/connection.h"
#include "results/tables/plant_tables.h"
#include "sample.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <math.h>
#include <string.h>

static base_arena arena;
static base_error error;
static results_rows rows;

static const void *collect(results_db *db, results_query query, size_t count) {
    assert_true(results_collect(db, query, &arena, &rows, &error));
    assert_int_equal(rows.count, count);
    return rows.items;
}

TEST_WITH(scratch_test, rows_read_back_as_they_were_written) {
    results_db *db = sample_create();
    sample_add_run(db, 3);
    const results_study *study = collect(db, (results_query){.table = &results_study_table}, 1);
    assert_string_equal(study->scenario_yaml, sample_study.scenario_yaml);
    assert_true(study->confidence == 0.9 && study->findings_cap == 6 && !study->traced);
    const results_run *run = collect(db, (results_query){.table = &results_run_table}, 1);
    assert_true(run->run_id == 3 && run->seed == INT64_MAX && run->fingerprint == 0xab);
    const results_connection *connection =
        collect(db, (results_query){.table = &results_connection_table}, 1);
    assert_string_equal(connection->connection, "estop");
    assert_true(connection->requests == 1 && connection->scan_ms == 25);
    const results_trace *trace = collect(db, (results_query){.table = &results_trace_table}, 1);
    assert_true(trace->monitoring_number == 0 && trace->consumer_state == 18);
    assert_true(isnan(trace->rtt_ms));
    const results_parameter *swept =
        collect(db, (results_query){.table = &results_parameter_table}, 6);
    assert_true(strcmp(swept[5].value, "next_scan") == 0 && isnan(swept[5].number));
    assert_true(rows.origins[5].point == 1 && rows.origins[5].position == 2);
    const results_band *band = collect(db, (results_query){.table = &results_band_table}, 1);
    assert_true(band->low == 70 && isnan(band->high) && strcmp(band->reported, "over 70 ms") == 0);
    const results_point_runs *points =
        collect(db, (results_query){.table = &results_point_table}, 2);
    assert_true(points[0].finished == 0 && points[1].finished == 1 && points[1].replications == 2);
    const results_missing_run *missing =
        collect(db, (results_query){.table = &results_missing_run_table}, 3);
    assert_true(missing[1].run_id == 2 && missing[2].run_id == 4);
    results_close(db);
}

TEST_WITH(scratch_test, rows_come_in_the_order_of_the_plan) {
    results_db *db = sample_create();
    for (int64_t run_id = 4; run_id > 0; run_id--) {
        sample_add_run(db, run_id);
    }
    collect(db, (results_query){.table = &results_bin_table}, 4);
    for (uint32_t i = 0; i < 4; i++) {
        const results_origin *origin = &rows.origins[i];
        assert_true(origin->run_id == i + 1 && origin->point == i / 2 &&
                    origin->replication == i % 2);
    }
    collect(db, (results_query){.table = &results_bin_table, .point = &(uint32_t){1}}, 2);
    assert_int_equal(rows.origins[0].run_id, 3);
    collect(db, (results_query){.table = &results_bin_table, .run_id = 2, .subject = "estop"}, 1);
    collect(db, (results_query){.table = &results_bin_table, .subject = "it's"}, 0);
    results_close(db);
}

static void read_other_point(void *context, const results_origin *origin, const void *row) {
    (void)row;
    assert_int_equal(origin->point, 0);
    collect(context, (results_query){.table = &results_bin_table, .point = &(uint32_t){1}}, 1);
    assert_int_equal(rows.origins[0].run_id, 3);
}

TEST_WITH(scratch_test, a_taker_may_read_the_same_table) {
    results_db *db = sample_create();
    for (int64_t run_id = 1; run_id <= 3; run_id++) {
        sample_add_run(db, run_id);
    }
    const results_query first = {.table = &results_bin_table, .point = &(uint32_t){0}};
    assert_true(results_read(db, first, read_other_point, db, &error));
    collect(db, first, 2);
    results_close(db);
}

TEST_WITH(scratch_test, rows_are_pooled_by_point_and_keys) {
    const results_chain runs[] = {
        {"c", "a > b", .response_count = 1, .response_min_ms = 10, .response_mean_ms = 10,
         .response_max_ms = 10, .sfrt_bound_ms = 40},
        {"c", "a > b", .response_count = 3, .response_min_ms = 20, .response_mean_ms = 30,
         .response_max_ms = 50, .sfrt_bound_ms = 25},
        {"c", "a > b", .response_min_ms = NAN, .response_mean_ms = NAN, .response_max_ms = NAN,
         .sfrt_bound_ms = 40}};
    results_db *db = sample_create();
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        sample_begin_run(db, (int64_t)i + 1);
        assert_true(results_add_row(db, &results_chain_table, &runs[i], &error) &&
                    results_commit(db, &error));
    }
    const results_chain *pooled =
        collect(db, (results_query){.table = &results_chain_table, .pooling = RESULTS_BY_POINT}, 2);
    assert_true(pooled->response_count == 4 && pooled->runs_past_bound == 1);
    assert_true(pooled->response_min_ms == 10 && pooled->response_mean_ms == 25);
    assert_true(pooled->response_max_ms == 50 && pooled->share_of_bound == 2);
    /* A quantile cannot be pooled, and what was not measured stays so. */
    assert_true(isnan(pooled->response_p99_ms) && isnan(pooled[1].response_mean_ms));
    assert_true(rows.origins[1].point == 1 && pooled[1].runs_past_bound == 0);
    collect(db, (results_query){.table = &results_chain_table, .pooling = RESULTS_BY_STUDY}, 1);
    results_close(db);
}

TEST_WITH(scratch_test, a_table_that_was_not_recorded_cannot_be_read) {
    results_db *db = sample_create();
    collect(db, (results_query){.table = &results_send_wait_table}, 0);
    assert_true(
        results_execute(db, "INSERT INTO stored_unrecorded_views VALUES ('send_waits')", &error));
    assert_false(results_is_recorded(db, &results_send_wait_table));
    assert_true(results_is_recorded(db, &results_bin_table));
    assert_false(results_collect(db, (results_query){.table = &results_send_wait_table}, &arena,
                                 &rows, &error));
    assert_string_equal(error.text, "results.db: its runs did not record send_waits");
    results_close(db);
}

TEST_WITH(scratch_test, every_description_is_complete) {
    results_db *db = sample_create();
    sample_add_run(db, 1);
    for (const results_table *const *next = results_tables; *next != NULL; next++) {
        const results_table *table = *next;
        assert_true(table->view != NULL && table->row_bytes > 0 && table->column_count > 0);
        /* Only these follow from the columns. */
        assert_true(table->schema != NULL ||
                    (table->owner != RESULTS_OF_STUDY && !table->unordered));
        assert_true(!table->derived || table->owner == RESULTS_OF_POINT);
        assert_null(table->columns[0].formula);
        for (size_t i = 0; i < table->column_count; i++) {
            assert_true(table->columns[i].offset_bytes < table->row_bytes);
            for (size_t earlier = 0; earlier < i; earlier++) {
                assert_int_not_equal(table->columns[i].offset_bytes,
                                     table->columns[earlier].offset_bytes);
            }
        }
        results_query query = {.table = table};
        assert_true(results_collect(db, query, &arena, &rows, &error));
        query.pooling = RESULTS_BY_POINT;
        assert_true(table->keys == NULL || results_collect(db, query, &arena, &rows, &error));
    }
    results_close(db);
}

TEST_WITH(scratch_test, a_snapshot_does_not_see_later_runs) {
    const results_query runs = {.table = &results_run_table};
    results_db *writer = sample_create();
    results_db *reader = results_open_for_reading("results.db", &error);
    assert_true(results_begin_snapshot(reader, &error));
    collect(reader, runs, 0);
    sample_add_run(writer, 1);
    collect(reader, runs, 0);
    results_end_snapshot(reader);
    collect(reader, runs, 1);
    results_close(reader);
    results_close(writer);
}

TEST_WITH(scratch_test, a_missing_or_damaged_study_is_refused) {
    const char *const damages[] = {
        "UPDATE stored_study SET confidence = 1", "UPDATE stored_study SET point_count = 1",
        "DELETE FROM stored_parameters WHERE point = 1 AND position = 2"};
    results_study study;
    results_db *db = sample_create();
    assert_true(results_read_study(db, &arena, &study, &error));
    for (size_t i = 0; i < COUNT_OF(damages); i++) {
        assert_true(results_execute(db, "BEGIN", &error) &&
                    results_execute(db, damages[i], &error));
        assert_false(results_read_study(db, &arena, &study, &error));
        assert_contains(error.text, "results.db: the description of its study is damaged");
        results_roll_back(db);
    }
    assert_true(results_execute(db, "DELETE FROM stored_study", &error));
    assert_false(results_read_study(db, &arena, &study, &error));
    assert_contains(error.text, "holds no study");
    results_close(db);
}

static int free_rows(void **state) {
    (void)state;
    arena_clear(&arena);
    return 0;
}

int main(void) {
    return unit_run(NULL, free_rows);
}
