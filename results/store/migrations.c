/* The steps from each format of the database to the next.
 *
 * To change a table: raise RESULTS_FORMAT, and add steps that lead to the new format. Their SQL is
 * written out, since it must stay the same when a description changes again. A step that adds a
 * table of measurements also says that earlier runs did not record it. A column that a step adds is
 * NULL in earlier runs, which reads as not measured; it goes last in its table and in its view. A
 * test holds the result against the schema of a new database. */
#include "results/store/connection.h"

#include <string.h>

typedef struct {
    /* The format that it leads to. */
    int format;
    /* It does more than create tables and views and fill them, so a reader must work on a copy. */
    bool alters;
    /* If this is not NULL, the step is only for a database that lacks this table. */
    const char *missing_table;
    const char *sql;
} migration_step;

#define UNRECORDED(view)                                                                           \
    "INSERT INTO stored_unrecorded_views SELECT '" view "'"                                        \
    " WHERE EXISTS (SELECT * FROM stored_runs)"

/* In the order in which they are taken. */
static const migration_step steps[] = {
    {.format = 2,
     .sql = "CREATE TABLE stored_unrecorded_views (name TEXT PRIMARY KEY ON CONFLICT IGNORE)"
            " WITHOUT ROWID;"
            "CREATE VIEW unrecorded_views AS SELECT (SELECT name FROM stored_study) AS study,"
            " name FROM stored_unrecorded_views"},
    /* Three tables were added within format 1. */
    {.format = 2,
     .missing_table = "stored_transit_batches",
     .sql = "CREATE TABLE stored_transit_batches (run_id INTEGER NOT NULL REFERENCES stored_runs,"
            " position INTEGER NOT NULL, connection TEXT, batch INTEGER, least_transit_ms REAL,"
            " PRIMARY KEY (run_id, position)) WITHOUT ROWID;"
            "CREATE VIEW transit_batches AS SELECT run_id, connection, batch, least_transit_ms,"
            " position FROM stored_transit_batches;" UNRECORDED("transit_batches")},
    {.format = 2,
     .missing_table = "stored_send_waits",
     .sql = "CREATE TABLE stored_send_waits (run_id INTEGER NOT NULL REFERENCES stored_runs,"
            " position INTEGER NOT NULL, connection TEXT, calls_held INTEGER, wait_max_ms REAL,"
            " waited_rtt_min_ms REAL, waited_rtt_mean_ms REAL, waited_rtt_p99_ms REAL,"
            " waited_rtt_max_ms REAL, PRIMARY KEY (run_id, position)) WITHOUT ROWID;"
            "CREATE VIEW send_waits AS SELECT run_id, connection, calls_held, wait_max_ms,"
            " waited_rtt_min_ms, waited_rtt_mean_ms, waited_rtt_p99_ms, waited_rtt_max_ms,"
            " position FROM stored_send_waits;" UNRECORDED("send_waits")},
    {.format = 2,
     .missing_table = "stored_waited_rtt_histogram",
     .sql = "CREATE TABLE stored_waited_rtt_histogram (run_id INTEGER NOT NULL REFERENCES"
            " stored_runs, position INTEGER NOT NULL, connection TEXT, low_ms REAL, high_ms REAL,"
            " count INTEGER, PRIMARY KEY (run_id, position)) WITHOUT ROWID;"
            "CREATE VIEW waited_rtt_histogram AS SELECT run_id, connection, low_ms, high_ms, count"
            " FROM stored_waited_rtt_histogram;" UNRECORDED("waited_rtt_histogram")},
    /* A merge at format 1 gave earlier runs these tables as empty ones. That can be told only of
     * this table, since a run with functions always has rows in it. */
    {.format = 2,
     .sql = UNRECORDED("transit_batches") " AND EXISTS (SELECT * FROM stored_function_batches)"
                                          " AND NOT EXISTS (SELECT * FROM stored_transit_batches)"},
};

enum { STEP_COUNT = sizeof steps / sizeof steps[0] };

static bool read_format(results_db *db, int *format, base_error *error) {
    sqlite3_stmt *query = results_prepare(db, error, "PRAGMA user_version");
    if (query == NULL) {
        return false;
    }
    *format = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : 0;
    return results_finalize(db, query, error);
}

/* SQLite keeps a database without a name among the temporary files, and deletes it on closing. */
static bool continue_on_copy(results_db *db, base_error *error) {
    sqlite3 *original = db->sqlite;
    sqlite3_backup *backup = sqlite3_open("", &db->sqlite) == SQLITE_OK
                                 ? sqlite3_backup_init(db->sqlite, "main", original, "main")
                                 : NULL;
    int status = backup != NULL ? sqlite3_backup_step(backup, -1) : SQLITE_NOMEM;
    sqlite3_backup_finish(backup);
    sqlite3_close(original);
    return status == SQLITE_DONE ||
           results_fail(db, error, "cannot make the temporary copy that its format needs: %s",
                        sqlite3_errstr(status));
}

/* With `beside_file`, what the step creates is temporary, and so is not in the file. */
static bool take_step(results_db *db, const migration_step *step, bool beside_file,
                      base_error *error) {
    static const char create[] = "CREATE ";
    if (step->missing_table != NULL &&
        sqlite3_table_column_metadata(db->sqlite, NULL, step->missing_table, NULL, NULL, NULL, NULL,
                                      NULL, NULL) == SQLITE_OK) {
        return true;
    }
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    const char *rest = step->sql;
    for (const char *at; beside_file && (at = strstr(rest, create)) != NULL;
         rest = at + strlen(create)) {
        sqlite3_str_appendf(sql, "%.*sCREATE TEMP ", (int)(at - rest), rest);
    }
    sqlite3_str_appendall(sql, rest);
    return results_execute_built(db, sql, error);
}

bool results_migrate(results_db *db, base_error *error) {
    int format = 0;
    if (!read_format(db, &format, error)) {
        return false;
    }
    bool alters = db->is_copy;
    for (size_t i = 0; i < STEP_COUNT; i++) {
        alters |= steps[i].format > format && steps[i].alters;
    }
    bool beside_file = !db->writer && !alters;
    bool migrated = db->writer || beside_file || continue_on_copy(db, error);
    for (size_t i = 0; migrated && i < STEP_COUNT; i++) {
        migrated = steps[i].format <= format || take_step(db, &steps[i], beside_file, error);
    }
    if (migrated && db->writer && format < RESULTS_FORMAT) {
        sqlite3_str *stamp = sqlite3_str_new(db->sqlite);
        sqlite3_str_appendf(stamp, "PRAGMA user_version = %d", RESULTS_FORMAT);
        migrated = results_execute_built(db, stamp, error);
    }
    return migrated && results_check_schema(db, error);
}
