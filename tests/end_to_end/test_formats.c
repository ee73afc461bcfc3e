/* What users stored with a release opens whole in this one. */
#include "program.h"

#include <string.h>

#define KEPT SOURCE_DIR "/tests/end_to_end/format-1"

/* A later version may migrate the copy in "old"; "kept" stays as it was. */
static int copy_database(void **state) {
    int status = scratch_enter(state);
    shell(0, "mkdir old kept && cp '" KEPT "/results.db' old && cp old/results.db kept");
    return status;
}

static void every_view_exports_all_its_rows(void **state) {
    (void)state;
    stored_rows views = stored_query("kept", "SELECT name FROM sqlite_master WHERE type = 'view'");
    char *rest = NULL;
    for (const char *view = strtok_r(views.text, ",", &rest); view != NULL;
         view = strtok_r(NULL, ",", &rest)) {
        char sql[128];
        snprintf(sql, sizeof sql, "SELECT count(*) FROM %s", view);
        double rows = 0;
        const char *json = sclsim(0, "export", "old", view, "--format", "json").out;
        for (const char *line = json; (line = strchr(line, '\n')) != NULL; line++) {
            rows += line[1 + strspn(line + 1, " ")] == '{';
        }
        assert_near(rows, stored_number("kept", sql), 0);
    }
    assert_stored("old", "SELECT count(*) FROM runs", "4");
}

static void its_verdicts_and_its_report_come_again(void **state) {
    (void)state;
    /* 4.0e-10 + 4.0e-11 is within 1e-9. */
    assert_contains(sclsim(0, "check", "old").out, "4.4e-10");
    sclsim(0, "report", "old");
    shell(0, "grep -q 'onward/robot' old/report.html");
}

static void a_view_that_it_lacks_is_empty_and_the_file_stays_as_it_is(void **state) {
    (void)state;
    const char *out = sclsim(0, "export", "old", "send_waits").out;
    assert_contains(out, "calls_held");
    assert_string_equal(strchr(out, '\n'), "\n");
    sclsim(0, "merge", "joined", "old", "--no-report");
    assert_stored("joined", "SELECT count(*), (SELECT count(*) FROM send_waits) FROM runs", "4|0");
    shell(0, "cmp old/results.db kept/results.db");
}

static void it_can_be_merged_from_and_into(void **state) {
    (void)state;
    sclsim(0, "merge", "--no-report", "new", "kept");
    assert_contains(sclsim(0, "merge", "--no-report", "old", "new").err, "4 repeated");
}

static void the_scenario_runs_with_the_same_meaning(void **state) {
    (void)state;
    sclsim(0, "run", (KEPT "/scenario.yaml"), "--out", "new", "--no-report");
    const char *folders[] = {"kept", "new"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        /* Twice the timeout and a scan; and the one corruption trips the second hop. */
        assert_stored(folders[i],
                      "SELECT DISTINCT sfrt_bound_ms FROM connection_results"
                      " WHERE connection = 'estop' ORDER BY run_id",
                      "210.0,310.0");
        assert_stored(folders[i],
                      "SELECT connection, sum(errors_tripped) FROM connection_results"
                      " GROUP BY connection",
                      "estop|0,onward/robot|4");
    }
}

/* If this fails, raise RESULTS_FORMAT, write the migration, and keep a fixture of the new one. */
static void the_schema_changes_only_with_the_format(void **state) {
    (void)state;
    sclsim(0, "run", (KEPT "/scenario.yaml"), "--out", "new", "--no-report", "--only", "1");
    assert_stored("new", "PRAGMA user_version", "1");
    /* These three may be absent at format 1, and the fixture is without them. */
    stored_rows names = stored_query("new", "SELECT name FROM sqlite_master WHERE name NOT GLOB"
                                            " '*send_waits' AND name NOT GLOB"
                                            " '*transit_batches' AND name NOT GLOB"
                                            " '*waited_rtt_histogram' ORDER BY name");
    assert_stored("kept", "SELECT name FROM sqlite_master ORDER BY name", names.text);
    char *rest = NULL;
    for (const char *name = strtok_r(names.text, ",", &rest); name != NULL;
         name = strtok_r(NULL, ",", &rest)) {
        char sql[160];
        snprintf(sql, sizeof sql, "SELECT sql FROM sqlite_master WHERE name = '%s'", name);
        assert_stored("kept", sql, stored_query("new", sql).text);
    }
}

#define old_test(test) cmocka_unit_test_setup_teardown(test, copy_database, scratch_leave)

int main(void) {
    const struct CMUnitTest tests[] = {
        old_test(every_view_exports_all_its_rows),
        old_test(its_verdicts_and_its_report_come_again),
        old_test(a_view_that_it_lacks_is_empty_and_the_file_stays_as_it_is),
        old_test(it_can_be_merged_from_and_into),
        old_test(the_scenario_runs_with_the_same_meaning),
        old_test(the_schema_changes_only_with_the_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
