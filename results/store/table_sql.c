/* What follows from a table's description: its SQL, and the storing of its rows. */
#include "results/store/connection.h"
#include "results/store/writer.h"

#include <assert.h>
#include <string.h>

void results_append_stored_name(sqlite3_str *sql, const results_table *table) {
    if (table->stored_as != NULL) {
        sqlite3_str_appendall(sql, table->stored_as);
    } else {
        sqlite3_str_appendf(sql, "stored_%s", table->view);
    }
}

void results_append_columns(sqlite3_str *sql, const results_table *table) {
    for (size_t i = 0; i < table->column_count; i++) {
        sqlite3_str_appendf(sql, ", \"%w\"", table->columns[i].name);
    }
}

static const char *sql_type(results_type type) {
    if (type == RESULTS_TEXT) {
        return "TEXT";
    }
    return type == RESULTS_DOUBLE ? "REAL" : "INTEGER";
}

/* `lifetime` is "" or "TEMP ". */
static void append_table(sqlite3_str *sql, const results_table *table, const char *lifetime) {
    const char *owner = table->derived ? "point" : "run_id";
    sqlite3_str_appendf(sql, "CREATE %sTABLE ", lifetime);
    results_append_stored_name(sql, table);
    sqlite3_str_appendf(sql, " (%s INTEGER NOT NULL REFERENCES %s, position INTEGER NOT NULL",
                        owner, table->derived ? "stored_points" : "stored_runs");
    for (size_t i = 0; i < table->column_count; i++) {
        sqlite3_str_appendf(sql, ", \"%w\" %s", table->columns[i].name,
                            sql_type(table->columns[i].type));
    }
    sqlite3_str_appendf(sql, ", PRIMARY KEY (%s, position)) WITHOUT ROWID;", owner);
}

static void append_view(sqlite3_str *sql, const results_table *table, const char *lifetime) {
    sqlite3_str_appendf(sql, "CREATE %sVIEW %s AS SELECT ", lifetime, table->view);
    if (table->view_columns != NULL) {
        sqlite3_str_appendall(sql, table->view_columns);
    } else {
        sqlite3_str_appendall(
            sql, table->derived ? "(SELECT name FROM stored_study) AS study, point" : "run_id");
        results_append_columns(sql, table);
        sqlite3_str_appendall(sql, ", position");
    }
    sqlite3_str_appendall(sql, " FROM ");
    results_append_stored_name(sql, table);
    sqlite3_str_appendall(sql, ";");
}

bool results_create_tables(results_db *db, base_error *error) {
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        append_table(sql, *table, "");
        append_view(sql, *table, "");
    }
    return results_execute_built(db, sql, error);
}

static bool lacks_view(results_db *db, const char *view) {
    char query[128];
    sqlite3_snprintf(sizeof query, query, "SELECT * FROM %s LIMIT 0", view);
    return sqlite3_exec(db->sqlite, query, NULL, NULL, NULL) == SQLITE_ERROR;
}

bool results_is_recorded(results_db *db, const results_table *table) {
    char query[128];
    sqlite3_snprintf(sizeof query, query, "main.%s", table->view);
    return !table->may_be_absent || !lacks_view(db, query);
}

bool results_supply_absent_tables(results_db *db, base_error *error) {
    const char *lifetime = db->writer ? "" : "TEMP ";
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        if ((*table)->may_be_absent && lacks_view(db, (*table)->view)) {
            sqlite3_str *sql = sqlite3_str_new(db->sqlite);
            append_table(sql, *table, lifetime);
            append_view(sql, *table, lifetime);
            if (!results_execute_built(db, sql, error)) {
                return false;
            }
        }
    }
    return true;
}

bool results_empty_derived(results_db *db, base_error *error) {
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        if ((*table)->derived) {
            sqlite3_str_appendall(sql, "DELETE FROM ");
            results_append_stored_name(sql, *table);
            sqlite3_str_appendall(sql, ";");
        }
    }
    return results_execute_built(db, sql, error);
}

static int bind_count(sqlite3_stmt *statement, int index, uint64_t count) {
    if (count == RESULTS_NO_COUNT) {
        return sqlite3_bind_null(statement, index);
    }
    return count <= INT64_MAX ? sqlite3_bind_int64(statement, index, (int64_t)count) : SQLITE_RANGE;
}

static int bind_column(sqlite3_stmt *statement, int index, results_type type, const void *member) {
    switch (type) {
    case RESULTS_BOOL:
        return sqlite3_bind_int(statement, index, *(const bool *)member);
    case RESULTS_UINT32:
        return bind_count(statement, index, *(const uint32_t *)member);
    case RESULTS_UINT32_UNLESS_ZERO: {
        uint32_t value = *(const uint32_t *)member;
        return bind_count(statement, index, value == 0 ? RESULTS_NO_COUNT : value);
    }
    case RESULTS_INT64:
        return sqlite3_bind_int64(statement, index, *(const int64_t *)member);
    case RESULTS_UINT64:
        return bind_count(statement, index, *(const uint64_t *)member);
    case RESULTS_DOUBLE:
        /* SQLite itself stores NAN as NULL. */
        return sqlite3_bind_double(statement, index, *(const double *)member);
    default:
        return sqlite3_bind_text(statement, index, *(const char *const *)member, -1, SQLITE_STATIC);
    }
}

/* Its parameters are the run or point, the position, and the columns. Derived rows may come in
 * any order, so their position is looked up. */
static sqlite3_stmt *prepare_insert(results_db *db, const results_table *table, base_error *error) {
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    sqlite3_str_appendall(sql, "INSERT INTO ");
    results_append_stored_name(sql, table);
    if (table->derived) {
        sqlite3_str_appendall(sql, " VALUES (?1, (SELECT ifnull(max(position) + 1, 0) FROM ");
        results_append_stored_name(sql, table);
        sqlite3_str_appendall(sql, " WHERE point = ?1)");
    } else {
        sqlite3_str_appendall(sql, " VALUES (?1, ?2");
    }
    for (size_t i = 0; i < table->column_count; i++) {
        sqlite3_str_appendf(sql, ", ?%d", (int)i + 3);
    }
    sqlite3_str_appendall(sql, ")");
    return results_prepare_built(db, sql, error);
}

static bool insert_row(results_db *db, const results_table *table, int64_t owner, const void *row,
                       base_error *error) {
    int index = results_table_index(table);
    if (index < 0) {
        return results_fail(db, error, "has no view \"%s\"", table->view);
    }
    results_table_state *state = &db->tables[index];
    if (!results_is_storing(db, error) ||
        (state->insert == NULL && (state->insert = prepare_insert(db, table, error)) == NULL)) {
        return false;
    }
    sqlite3_bind_int64(state->insert, 1, owner);
    sqlite3_bind_int64(state->insert, 2, state->row_count++);
    for (size_t i = 0; i < table->column_count; i++) {
        const results_column *column = &table->columns[i];
        if (bind_column(state->insert, (int)i + 3, column->type,
                        (const char *)row + column->offset_bytes) != SQLITE_OK) {
            return results_fail(db, error, "%s.%s is too large", table->view, column->name);
        }
    }
    return results_step_once(db, state->insert, error);
}

bool results_add_row(results_db *db, const results_table *table, const void *row,
                     base_error *error) {
    assert(!table->derived);
    return insert_row(db, table, db->run_id, row, error);
}

bool results_begin_deriving(results_db *db, base_error *error) {
    return results_begin_writing(db, error) && results_empty_derived(db, error);
}

bool results_add_derived_row(results_db *db, const results_table *table, uint32_t point,
                             const void *row, base_error *error) {
    assert(table->derived);
    return insert_row(db, table, point, row, error);
}
