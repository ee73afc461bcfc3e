#include "results/store/connection.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *results_path(const results_db *db) {
    return db->path;
}

bool results_fail(const results_db *db, base_error *error, const char *format, ...) {
    /* A long path must leave room for the cause. */
    size_t used = (size_t)snprintf(error->text, sizeof error->text, "%.400s: ", db->path);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    va_end(arguments);
    return false;
}

bool results_fail_sqlite(const results_db *db, base_error *error) {
    int code = sqlite3_errcode(db->sqlite);
    int system_error = sqlite3_system_errno(db->sqlite);
    if (code == SQLITE_NOTADB) {
        return results_fail(db, error, "not a results database of sclsim");
    }
    if ((code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && system_error != 0) {
        return results_fail(db, error, "%s (%s)", sqlite3_errmsg(db->sqlite),
                            strerror(system_error));
    }
    return results_fail(db, error, "%s", sqlite3_errmsg(db->sqlite));
}

sqlite3_stmt *results_prepare(results_db *db, base_error *error, const char *format, ...) {
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    va_list arguments;
    va_start(arguments, format);
    sqlite3_str_vappendf(sql, format, arguments);
    va_end(arguments);
    return results_prepare_built(db, sql, error);
}

bool results_finalize(results_db *db, sqlite3_stmt *statement, base_error *error) {
    return sqlite3_finalize(statement) == SQLITE_OK || results_fail_sqlite(db, error);
}

bool results_execute(results_db *db, const char *sql, base_error *error) {
    return sqlite3_exec(db->sqlite, sql, NULL, NULL, NULL) == SQLITE_OK ||
           results_fail_sqlite(db, error);
}

sqlite3_stmt *results_prepare_built(results_db *db, sqlite3_str *sql, base_error *error) {
    bool built = sqlite3_str_errcode(sql) == SQLITE_OK || results_fail(db, error, "out of memory");
    char *text = sqlite3_str_finish(sql);
    sqlite3_stmt *statement = NULL;
    if (built && sqlite3_prepare_v2(db->sqlite, text, -1, &statement, NULL) != SQLITE_OK) {
        results_fail_sqlite(db, error);
    }
    sqlite3_free(text);
    return statement;
}

bool results_execute_built(results_db *db, sqlite3_str *sql, base_error *error) {
    bool built = sqlite3_str_errcode(sql) == SQLITE_OK || results_fail(db, error, "out of memory");
    char *text = sqlite3_str_finish(sql);
    bool executed = built && results_execute(db, text, error);
    sqlite3_free(text);
    return executed;
}

bool results_step_once(results_db *db, sqlite3_stmt *statement, base_error *error) {
    bool done = sqlite3_step(statement) == SQLITE_DONE || results_fail_sqlite(db, error);
    sqlite3_reset(statement);
    return done;
}

bool results_is_storing(results_db *db, base_error *error) {
    return !sqlite3_get_autocommit(db->sqlite) ||
           results_fail(db, error, "no study or run is being stored");
}

const char *results_column_text(sqlite3_stmt *row, int column) {
    const unsigned char *text = sqlite3_column_text(row, column);
    return text != NULL ? (const char *)text : "";
}
