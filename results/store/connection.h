/* The SQLite connection behind a results_db. Only results/ includes this. */
#pragma once

#include "results/store/database.h"
#include "results/tables/study_tables.h"

#include <sqlite3.h>
#include <stdint.h>

struct results_db {
    sqlite3 *sqlite;
    const char *path;
    /* It holds this struct too. */
    base_arena arena;
    /* It was opened for writing, and is known to be a results database. */
    bool writer;
    /* It works on a temporary copy of the file. */
    bool is_copy;
    /* A writer found it in an earlier format. */
    bool needs_migration;
    /* Each is prepared at its first use, and kept. */
    sqlite3_stmt *inserts[RESULTS_TABLE_COUNT], *point_reads[RESULTS_TABLE_COUNT];
    sqlite3_stmt *find_run, *find_unrecorded;
    /* The run that is being stored, and its rows so far in each table. */
    int64_t run_id, row_counts[RESULTS_TABLE_COUNT];
};

/* Both write "PATH: cause" and return false. The second takes the cause from SQLite. */
bool results_fail(const results_db *db, base_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool results_fail_sqlite(const results_db *db, base_error *error);

/* `format` is that of sqlite3_mprintf(). NULL on failure. The caller finalizes the statement. */
sqlite3_stmt *results_prepare(results_db *db, base_error *error, const char *format, ...);

/* Finalizes `statement`, and fails if its last step did. */
bool results_finalize(results_db *db, sqlite3_stmt *statement, base_error *error);

/* "" for NULL. It holds until the next step. */
const char *results_column_text(sqlite3_stmt *row, int column);

/* Runs statements that have no parameters. */
bool results_execute(results_db *db, const char *sql, base_error *error);

/* The same two for SQL that was built up. They free `sql`. */
sqlite3_stmt *results_prepare_built(results_db *db, sqlite3_str *sql, base_error *error);
bool results_execute_built(results_db *db, sqlite3_str *sql, base_error *error);

/* Runs a statement that gives no rows, and resets it. */
bool results_step_once(results_db *db, sqlite3_stmt *statement, base_error *error);

/* Fails outside a transaction. After some errors SQLite rolls back by itself; a row must not then
 * be stored alone. */
bool results_is_storing(results_db *db, base_error *error);

/* Opens a transaction that writes without shutting readers out, and migrates the file if need be.
 */
bool results_begin_writing(results_db *db, base_error *error);

typedef struct {
    char text[64];
} results_name;

/* Of the private table behind a view. */
results_name results_stored_name(const results_table *table);

/* The stored columns, with commas between them. */
void results_append_columns(sqlite3_str *sql, const results_table *table, bool with_types);

/* Whether `table` stores what runs measured; and whether it stores the study's description. */
bool results_holds_measurements(const results_table *table);
bool results_holds_plan(const results_table *table);

/* Creates the tables and views in an empty database. */
bool results_create_schema(results_db *db, base_error *error);

/* Fails if a view or its table is missing. */
bool results_check_schema(results_db *db, base_error *error);

/* Brings a database of an earlier format up to this one: a writer's within the transaction that is
 * open, and a reader's without changing its file. */
bool results_migrate(results_db *db, base_error *error);
