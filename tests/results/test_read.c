#include "results/read/read.h"
#include "results/tables/plant_tables.h"
#include "sample.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <math.h>

static base_arena arena;
static base_error error;
static results_rows rows;

static const void *collect(results_db *db, results_query query, size_t count) {
    assert_true(results_collect(db, query, &arena, &rows, &error));
    assert_int_equal(rows.count, count);
    return rows.items;
}

static void rows_read_back_as_they_were_written(void **state) {
    (void)state;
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
    results_close(db);
}

static void rows_come_in_the_order_of_the_plan(void **state) {
    (void)state;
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

static int free_rows(void **state) {
    (void)state;
    arena_clear(&arena);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(rows_read_back_as_they_were_written),
        scratch_test(rows_come_in_the_order_of_the_plan),
    };
    return cmocka_run_group_tests(tests, NULL, free_rows);
}
