/* What is behind results_db, for this folder's own files. */
#ifndef RESULTS_STORE_CONNECTION_H
#define RESULTS_STORE_CONNECTION_H

#include "results/store/database.h"

#include <sqlite3.h>
#include <stdint.h>

/* The writer's statements. Each is prepared at its first use and kept. */
typedef enum {
    INSERT_STUDY,
    INSERT_POINT,
    INSERT_PARAMETER,
    INSERT_FITTED,
    INSERT_BAND,
    INSERT_RUN,
    INSERT_WARNING,
    INSERT_KINDS
} results_insert;

enum {
#define TABLE(name) PLACE_OF_##name,
#include "results/tables/tables.def"
#undef TABLE
    RESULTS_TABLE_COUNT
};

typedef struct {
    sqlite3_stmt *insert;
    /* Of the run being stored. */
    int64_t row_count;
} results_table_state;

struct results_db {
    sqlite3 *sqlite;
    char *path;
    /* Opened for writing, and known to be ours. */
    bool writer;
    sqlite3_stmt *inserts[INSERT_KINDS];
    sqlite3_stmt *find_run;
    results_table_state tables[RESULTS_TABLE_COUNT];
    /* The run being stored. */
    int64_t run_id;
    uint64_t warning_count;
};

/* Both write "PATH: cause" and return false. The second takes the cause from SQLite. */
bool results_fail(const results_db *db, base_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool results_fail_sqlite(const results_db *db, base_error *error);

/* NULL on failure. The caller finalizes the statement. */
sqlite3_stmt *results_prepare(results_db *db, const char *sql, base_error *error);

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

/* Opens a transaction that writes without shutting readers out. */
bool results_begin_writing(results_db *db, base_error *error);

/* The tables that describe a study and its points, ended by NULL. */
extern const char *const results_study_tables[];

/* Creates the tables and views in an empty database. */
bool results_create_schema(results_db *db, base_error *error);
/* The part of that which tables.def lists. */
bool results_create_tables(results_db *db, base_error *error);

/* As empty ones. A reader's are in memory, so its file stays as it is. */
bool results_supply_absent_tables(results_db *db, base_error *error);

bool results_empty_derived(results_db *db, base_error *error);

void results_append_stored_name(sqlite3_str *sql, const results_table *table);
/* Each with a comma before it. */
void results_append_columns(sqlite3_str *sql, const results_table *table);

#endif
