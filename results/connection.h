/* What is behind results_db, for this folder's own files. */
#ifndef RESULTS_CONNECTION_H
#define RESULTS_CONNECTION_H

#include "results/database.h"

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
    INSERT_CONNECTION,
    INSERT_BIN,
    INSERT_LOAD,
    INSERT_DIAGNOSTIC,
    INSERT_TRACE,
    INSERT_WARNING,
    INSERT_RESPONSE_BIN,
    INSERT_FAULT,
    INSERT_INCIDENT,
    INSERT_KINDS
} results_insert;

struct results_db {
    sqlite3 *sqlite;
    char *path;
    /* Opened for writing, and known to be ours. */
    bool writer;
    sqlite3_stmt *inserts[INSERT_KINDS];
    /* The run being stored, and its rows of each kind so far. */
    int64_t run_id;
    int64_t row_counts[INSERT_KINDS];
};

/* Both write "PATH: cause" and return false. The second takes the cause from SQLite. */
bool results_fail(const results_db *db, results_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool results_fail_sqlite(const results_db *db, results_error *error);

/* NULL on failure. The caller finalizes the statement. */
sqlite3_stmt *results_prepare(results_db *db, const char *sql, results_error *error);

/* Finalizes `statement`, and fails if its last step did. */
bool results_finalize(results_db *db, sqlite3_stmt *statement, results_error *error);

/* "" for NULL. It holds until the next step. */
const char *results_column_text(sqlite3_stmt *row, int column);

/* Runs statements that have no parameters. */
bool results_execute(results_db *db, const char *sql, results_error *error);

/* Opens a transaction that writes without shutting readers out. */
bool results_begin_writing(results_db *db, results_error *error);

/* Creates the tables and views in an empty database. */
bool results_create_schema(results_db *db, results_error *error);

#endif
