#include "sample.h"
#include "support/scratch.h"
#include "support/stored.h"

#include <linux/capability.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static void assert_refused(const char *cause) {
    base_error error;
    assert_null(results_open_for_reading("results.db", &error));
    assert_contains(error.text, cause);
    assert_null(results_open_for_writing("results.db", &error));
    assert_contains(error.text, cause);
}

/* -1 if they cannot be read. */
static int finished_runs(void) {
    base_error error;
    results_run_counts counts;
    results_db *db = results_open_for_reading("results.db", &error);
    bool counted = db != NULL && results_count_runs(db, &counts, &error);
    results_close(db);
    return counted ? (int)counts.finished : -1;
}

static int wait_for(pid_t child) {
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static int finished_runs_in_read_only_folder(void) {
    assert_int_equal(chmod(".", 0500), 0);
    pid_t child = fork();
    if (child == 0) {
        /* Root may write anywhere until it gives up its capabilities. */
        struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
        struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {{0}};
        syscall(SYS_capset, &header, none);
        _exit(mkdir("probe", 0700) == 0 ? -1 : finished_runs());
    }
    int status = wait_for(child);
    assert_int_equal(chmod(".", 0700), 0);
    return WEXITSTATUS(status);
}

TEST_WITH(scratch_test, the_file_carries_its_format) {
    results_close(sample_create());
    assert_int_equal(stored_number(".", "PRAGMA user_version"), RESULTS_FORMAT);
    assert_stored(".", "SELECT printf('%X', application_id) FROM pragma_application_id",
                  "53434C73");
    assert_false(results_is_foreign("results.db"));
    char text[96];
    snprintf(text, sizeof text, "PRAGMA user_version = %d", RESULTS_FORMAT + 1);
    stored_query(".", text);
    assert_true(results_is_foreign("results.db"));
    snprintf(text, sizeof text, "results.db: has format %d, but this sclsim reads formats up to %d",
             RESULTS_FORMAT + 1, RESULTS_FORMAT);
    assert_refused(text);
}

TEST_WITH(scratch_test, a_missing_table_or_view_is_refused) {
    results_close(sample_create());
    stored_query(".", "DROP VIEW transit_batches");
    assert_refused("results.db: is damaged: no such table: transit_batches");
    stored_query(".", "DROP TABLE stored_connections");
    assert_refused("results.db: is damaged: no such table: main.stored_connections");
}

TEST_WITH(scratch_test, a_missing_file_is_named_and_not_created) {
    base_error error;
    assert_null(results_open_for_reading("results.db", &error));
    assert_string_equal(error.text, "results.db: No such file or directory");
    assert_false(scratch_exists("results.db"));
    assert_null(results_open_for_writing("nowhere/results.db", &error));
    assert_contains(error.text, "nowhere/results.db: ");
}

TEST_WITH(scratch_test, a_foreign_file_is_refused_and_left_alone) {
    scratch_write("results.db", "These are my notes, and they are not a database.\n");
    assert_refused("results.db: not a results database of sclsim");
    assert_true(results_is_foreign("results.db"));
    char *notes = scratch_read("results.db");
    assert_string_equal(notes, "These are my notes, and they are not a database.\n");
    free(notes);

    scratch_write("results.db", "");
    stored_query(".", "CREATE TABLE runs (x); PRAGMA user_version = 1");
    assert_refused("results.db: not a results database of sclsim");
    assert_stored(".", "SELECT name FROM sqlite_schema", "runs");
}

TEST_WITH(scratch_test, a_file_that_lacks_its_last_byte_is_refused) {
    results_close(sample_create());
    struct stat status;
    assert_int_equal(stat("results.db", &status), 0);
    assert_int_equal(truncate("results.db", status.st_size - 1), 0);
    assert_refused("results.db: the file is cut short");
}

TEST_WITH(scratch_test, a_path_is_never_taken_for_a_uri) {
    const char *const paths[] = {"file:a?mode=memory#%41", ":memory:", "s\xC3\xA4ge 'x'.db"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        base_error error;
        results_close(results_open_for_writing(paths[i], &error));
        assert_true(scratch_exists(paths[i]));
        results_db *db = results_open_for_reading(paths[i], &error);
        assert_non_null(db);
        results_close(db);
    }
}

TEST_WITH(scratch_test, readers_and_the_writer_do_not_wait_for_each_other) {
    results_db *db = sample_create();
    sqlite3 *reader = stored_hold(".");
    sample_add_run(db, 1);
    sample_begin_run(db, 2);
    assert_int_equal(finished_runs(), 1);
    results_close(db);
    sqlite3_close(reader);
    /* The reader kept the writer from leaving log mode. */
    assert_false(scratch_exists("results.db-wal"));
    assert_int_equal(finished_runs_in_read_only_folder(), 1);
}

TEST_WITH(scratch_test, a_finished_database_is_one_plain_file) {
    results_db *db = sample_create();
    sample_add_run(db, 1);
    results_close(db);
    assert_int_equal(finished_runs(), 1);
    assert_false(scratch_exists("results.db-wal"));
    assert_false(scratch_exists("results.db-shm"));
    assert_stored(".", "PRAGMA journal_mode", "delete");
    assert_int_equal(finished_runs_in_read_only_folder(), 1);
}

TEST_WITH(scratch_test, an_earlier_format_opens_in_a_read_only_folder) {
    sqlite3 *old = NULL;
    sqlite3_open_v2(SOURCE_DIR "/tests/end_to_end/format-1/results.db", &old, SQLITE_OPEN_READONLY,
                    NULL);
    assert_int_equal(sqlite3_exec(old, "VACUUM INTO 'results.db'", NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(old);
    assert_int_equal(chmod("results.db", 0400), 0);
    assert_int_equal(finished_runs_in_read_only_folder(), 4);
    assert_stored(".", "PRAGMA user_version", "1");
}

TEST_WITH(scratch_test, a_killed_writer_loses_only_its_open_run) {
    pid_t writer = fork();
    if (writer == 0) {
        results_db *db = sample_create();
        sample_add_run(db, 1);
        sample_add_run(db, 2);
        sample_begin_run(db, 3);
        raise(SIGKILL);
    }
    assert_true(WIFSIGNALED(wait_for(writer)));
    assert_int_equal(finished_runs_in_read_only_folder(), 2);
    /* Backup programs often leave the log's index out. */
    assert_int_equal(unlink("results.db-shm"), 0);
    assert_int_equal(finished_runs_in_read_only_folder(), 2);
    base_error error;
    results_db *db = results_open_for_writing("results.db", &error);
    sample_add_run(db, 3);
    results_close(db);
    assert_false(scratch_exists("results.db-wal"));
    assert_stored(".", "SELECT run_id FROM connection_results", "1,2,3");
}

int main(void) {
    return unit_run(NULL, NULL);
}
