#include "results/export/export.h"
#include "results/tables/verdicts.h"
#include "sample.h"
#include "support/scratch.h"
#include "support/stored.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SWEPT_HEADINGS "c.timeout,c.timeout [s],sweep.seed,c.next"

static stored_rows exported(results_db *db, const results_table *table,
                            results_export_format format) {
    stored_rows rows = {""};
    FILE *out = fmemopen(rows.text, sizeof rows.text, "w");
    base_error error;
    assert_true(results_export(db, table, format, out, &error));
    fclose(out);
    return rows;
}

static results_db *create_with_load(const char *name, double rtt_mean_ms) {
    base_error error;
    results_db *db = sample_create();
    sample_begin_run(db, 1);
    assert_true(results_add_row(db, &results_load_table,
                                &(results_load){name, 1, 2, 3, 4, rtt_mean_ms, NAN}, &error));
    assert_true(results_commit(db, &error));
    return db;
}

static void assert_load_exports(const char *name, double rtt_mean_ms, const char *in_csv,
                                const char *in_json) {
    results_db *db = create_with_load(name, rtt_mean_ms);
    assert_contains(exported(db, &results_load_table, RESULTS_CSV).text, in_csv);
    assert_contains(exported(db, &results_load_table, RESULTS_JSON).text, in_json);
    results_close(db);
    assert_int_equal(remove("results.db"), 0);
}

TEST_WITH(scratch_test, rows_carry_identity_and_swept_values_in_order_of_run) {
    results_db *db = sample_create();
    sample_add_run(db, 4);
    sample_add_run(db, 1);
    assert_string_equal(
        exported(db, &results_bin_table, RESULTS_CSV).text,
        "run_id,study,point,replication,seed,engine," SWEPT_HEADINGS
        ",connection,low_ms,high_ms,count\r\n"
        "1,saw,0,0,9223372036854775807,ns3,40ms,0.04,9007199254740993,same_scan,estop,8,8.5,7\r\n"
        "4,saw,1,1,9223372036854775807,ns3,1s,1,5,next_scan,estop,8,8.5,7\r\n");
    assert_string_equal(
        exported(db, &results_point_table, RESULTS_JSON).text,
        "[\n{\"study\": \"saw\", \"point\": 0, \"c.timeout\": \"40ms\", "
        "\"c.timeout [s]\": 0.04, \"sweep.seed\": 9007199254740993, "
        "\"c.next\": \"same_scan\", \"replications\": 2, \"runs_finished\": 1},\n"
        "{\"study\": \"saw\", \"point\": 1, \"c.timeout\": \"1s\", "
        "\"c.timeout [s]\": 1, \"sweep.seed\": 5, "
        "\"c.next\": \"next_scan\", \"replications\": 2, \"runs_finished\": 1}\n]\n");
    results_close(db);
}

TEST_WITH(scratch_test, an_empty_view_has_headings_or_an_empty_list) {
    results_db *db = sample_create();
    assert_string_equal(
        exported(db, &results_verdict_table, RESULTS_CSV).text,
        "study,point," SWEPT_HEADINGS ",function,requirement,target,estimate,bound,verdict,"
        "opposite_bound,unit,confidence,further_time_s,runs,simulated_s,sil,pfd_avg,"
        "method,claim,reason,evidence,assumptions,position\r\n");
    assert_string_equal(exported(db, &results_verdict_table, RESULTS_JSON).text, "[\n]\n");
    results_close(db);
}

/* SQLite's JSON parser is the independent judge. */
static void assert_sound_json(const char *view, const char *json) {
    char *sql = sqlite3_mprintf(
        "WITH export(text) AS (VALUES (%Q)) SELECT json_array_length(text) = (SELECT count(*) FROM "
        "%s), (SELECT count(*) - count(DISTINCT key) FROM json_each(text, '$[0]')) FROM export",
        json, view);
    assert_stored(".", sql, "1|0");
    sqlite3_free(sql);
}

TEST_WITH(scratch_test, every_view_exports_all_its_rows_under_distinct_names) {
    results_db *db = sample_create();
    sample_add_run(db, 1);
    sample_add_run(db, 3);
    size_t count = 0;
    for (const results_table *const *table = results_tables; *table != NULL; table++, count++) {
        assert_sound_json((*table)->view, exported(db, *table, RESULTS_JSON).text);
    }
    assert_int_equal(count,
                     stored_number(".", "SELECT count(*) FROM sqlite_schema WHERE type = 'view'"));
    results_close(db);
}

TEST_WITH(scratch_test, text_stays_text) {
    static const char *const cases[][3] = {
        {"a,b", ",\"a,b\",", "\"a,b\""},
        {"say \"hi\"", ",\"say \"\"hi\"\"\",", "\"say \\\"hi\\\"\""},
        {"a\nb\\\x01", ",\"a\nb\\\x01\",", "\"a\\nb\\\\\\u0001\""},
        {"S\xC3\xA4ge", ",S\xC3\xA4ge,", "\"S\xC3\xA4ge\""},
        {"", ",\"\",", "\"load\": \"\","},
        {"=1+1", ",'=1+1,", "\"=1+1\""},
        {"a;=1\n@b", ",\"a;'=1\n'@b\",", "\"a;=1\\n@b\""},
        {"+1", ",'+1,", "\"+1\""},
        {"-x", ",'-x,", "\"-x\""},
        {"@SUM(A1,A2)", ",\"'@SUM(A1,A2)\",", "\"@SUM(A1,A2)\""},
        {" =1", ",' =1,", "\" =1\""},
        {"\tx", ",\"'\tx\",", "\"\\u0009x\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_load_exports(cases[i][0], 1, cases[i][1], cases[i][2]);
    }
}

TEST_WITH(scratch_test, numbers_read_back_the_same) {
    assert_load_exports("x", 0.1, ",0.1,,3,", "\"rtt_mean_ms\": 0.1, \"rtt_max_ms\": null,");
    assert_load_exports("x", 0.1 + 0.2, ",0.30000000000000004,", ": 0.30000000000000004,");
    assert_load_exports("x", 1.0 / 3, ",0.3333333333333333,", ": 0.3333333333333333,");
    assert_load_exports("x", -2.5e-300, ",-2.5e-300,", ": -2.5e-300,");
    assert_load_exports("x", INFINITY, ",1e999,", ": 1e999,");
}

TEST_WITH(scratch_test, a_failed_write_is_an_error) {
    base_error error;
    results_db *db = sample_create();
    FILE *full = fopen("/dev/full", "w");
    assert_non_null(full);
    assert_false(results_export(db, &results_run_table, RESULTS_CSV, full, &error));
    assert_int_equal(errno, ENOSPC);
    assert_contains(error.text, strerror(ENOSPC));
    fclose(full);
    results_close(db);
}

int main(void) {
    return unit_run(NULL, NULL);
}
