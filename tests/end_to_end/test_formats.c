/* What users stored with a release opens whole in this one. */
#include "program.h"

#include <string.h>

/* The first lacks three tables that were added within format 1, and the second has all. */
#define KEPT SOURCE_DIR "/tests/end_to_end/format-1"
#define RELEASED KEPT "-released"
#define UNRECORDED "send_waits,transit_batches,waited_rtt_histogram"

/* A later version may migrate the copy in "old"; "kept" stays as it was. */
static int copy_database(void **state) {
    int status = scratch_enter(state);
    shell(0, "mkdir old kept whole && cp '" KEPT "/results.db' old && cp old/results.db kept"
             " && cp '" RELEASED "/results.db' whole");
    return status;
}

#define old_test(test) cmocka_unit_test_setup_teardown(test, copy_database, scratch_leave)

TEST_WITH(old_test, every_view_exports_all_its_rows) {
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

TEST_WITH(old_test, its_verdicts_and_its_report_come_again) {
    /* 4.0e-10 + 4.0e-11 is within 1e-9. */
    assert_contains(sclsim(0, "check", "old").out, "4.4e-10");
    sclsim(0, "report", "old");
    shell(0, "grep -q 'onward/robot' old/report.html");
}

/* All views of `folder` print what the release printed. A view may have gained columns at its end.
 */
static void assert_exports_as_released(const char *folder) {
    char command[2048];
    snprintf(command, sizeof command,
             "export expected='" RELEASED "/exports.csv';"
             " sed -n 's/^# //p' \"$expected\" | while read -r view; do"
             " echo \"# $view\"; \"$0\" export %s \"$view\"; done >found;"
             " [ $(wc -l <found) = $(wc -l <\"$expected\") ] &&"
             " awk '{ getline was <ENVIRON[\"expected\"]; start = was; sub(/\\r$/, \",\", start) }"
             " $0 != was && !(start != was && index($0, start) == 1) { print; exit 1 }' found >&2",
             folder);
    assert_string_equal(shell(0, command).err, "");
}

TEST_WITH(old_test, a_released_database_opens_whole) {
    assert_exports_as_released("whole");
    assert_null(strstr(sclsim(3, "check", "whole").out, "did not record"));
    sclsim(0, "report", "whole");
    shell(0, "grep -q 'left stops right over estop' whole/plots/saw-stop-time.svg");
    shell(0, "! grep -E 'did not record|Cannot be read|plot is missing' whole/report.html");
    shell(0, "cmp whole/results.db '" RELEASED "/results.db'");
}

TEST_WITH(old_test, a_migration_keeps_every_row) {
    sclsim(0, "merge", "--no-report", "whole", "whole");
    assert_stored("whole", "SELECT count(*) FROM unrecorded_views", "0");
    /* A merge judges the runs anew, and a later version may word the verdicts otherwise. */
    stored_query("whole",
                 "ATTACH '" RELEASED "/results.db' AS released; DELETE FROM stored_verdicts;"
                 "INSERT INTO stored_verdicts SELECT * FROM released.stored_verdicts");
    assert_exports_as_released("whole");
}

TEST_WITH(old_test, a_view_that_it_lacks_is_unknown_and_the_file_stays_as_it_is) {
    program_result waits = sclsim(0, "export", "old", "send_waits");
    assert_contains(waits.out, "calls_held");
    assert_string_equal(strchr(waits.out, '\n'), "\n");
    assert_contains(waits.err, "did not record send_waits, so its rows are unknown");
    assert_string_equal(sclsim(0, "export", "old", "runs").err, "");
    sclsim(0, "report", "old");
    shell(0, "grep -q 'TCP: unknown' old/report.html && grep -q 'not record transit_batches' "
             "old/report.html");
    sclsim(0, "merge", "joined", "old", "--no-report");
    assert_stored("joined", "SELECT count(*), (SELECT count(*) FROM send_waits) FROM runs", "4|0");
    shell(0, "cmp old/results.db kept/results.db");
}

TEST_WITH(old_test, what_it_lacks_stays_unknown_through_merges) {
    sclsim(0, "merge", "--no-report", "new", "kept");
    assert_contains(sclsim(0, "merge", "--no-report", "old", "new").err, "4 repeated");
    sclsim(0, "merge", "--no-report", "new", "new");
    sclsim(0, "merge", "--no-report", "newer", "new");
    const char *folders[] = {"old", "new", "newer"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        assert_stored(folders[i], "SELECT name FROM unrecorded_views ORDER BY name", UNRECORDED);
    }
}

/* The release gave the runs that it merged an empty table for each that they lacked. */
TEST_WITH(old_test, a_table_that_an_earlier_merge_left_empty_is_unknown) {
    stored_query("whole", "DELETE FROM stored_transit_batches");
    assert_contains(sclsim(0, "export", "whole", "transit_batches").err, "unknown");
}

TEST_WITH(old_test, any_other_table_that_it_lacks_is_an_error) {
    stored_query("old", "DROP VIEW feed_results; DROP TABLE stored_feed_results");
    assert_contains(sclsim(2, "check", "old").err, "is damaged: no such table: feed_results");
}

TEST_WITH(old_test, a_refusal_leaves_it_in_its_format) {
    sclsim(2, "run", (KEPT "/scenario.yaml"), "--out", "old");
    assert_string_equal(shell(0, "cmp old/results.db kept/results.db && ls old").out,
                        "results.db\n");
    /* This one is refused only once it has begun to write. */
    stored_query("kept", "UPDATE stored_runs SET fingerprint = 'other'");
    sclsim(2, "merge", "old", "kept");
    assert_stored("old", "PRAGMA user_version", "1");
    assert_stored("old", "SELECT count(*) FROM sqlite_schema WHERE name GLOB '*unrecorded*'", "0");
}

TEST_WITH(old_test, the_scenario_runs_with_the_same_meaning) {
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

/* The quotation marks around names make no difference to SQLite. */
#define SCHEMA(database) "SELECT name, replace(sql, '\"', '') FROM " database ".sqlite_schema"

/* If this fails, a table has changed: see results/store/migrations.c. */
TEST_WITH(old_test, a_migrated_database_has_the_schema_of_a_new_one) {
    sclsim(0, "run", (KEPT "/scenario.yaml"), "--out", "new", "--no-report", "--only", "1");
    const char *folders[] = {"old", "whole"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        sclsim(0, "merge", "--no-report", folders[i], folders[i]);
        assert_stored(folders[i], "PRAGMA user_version",
                      stored_query("new", "PRAGMA user_version").text);
        assert_stored(folders[i],
                      "ATTACH 'new/results.db' AS new;" SCHEMA("new") " EXCEPT " SCHEMA(
                          "main") ";" SCHEMA("main") " EXCEPT " SCHEMA("new"),
                      "");
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}
