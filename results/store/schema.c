/* The schema that follows from the tables' descriptions. */
#include "results/store/connection.h"

#include <stdio.h>

results_name results_stored_name(const results_table *table) {
    results_name name;
    bool is_named = table->stored_as != NULL;
    snprintf(name.text, sizeof name.text, "%s%s", is_named ? "" : "stored_",
             is_named ? table->stored_as : table->view);
    return name;
}

bool results_holds_measurements(const results_table *table) {
    return table->source == NULL && table->owner == RESULTS_OF_RUN && table != &results_run_table;
}

bool results_holds_plan(const results_table *table) {
    return table->source == NULL && table->owner != RESULTS_OF_RUN && !table->derived &&
           table != &results_unrecorded_table;
}

static const char *sql_type(results_type type) {
    if (type == RESULTS_TEXT || type == RESULTS_HEXADECIMAL) {
        return " TEXT";
    }
    return type == RESULTS_DOUBLE ? " REAL" : " INTEGER";
}

void results_append_columns(sqlite3_str *sql, const results_table *table, bool with_types) {
    const char *comma = "";
    for (size_t i = 0; i < table->column_count; i++) {
        const results_column *column = &table->columns[i];
        if (column->formula == NULL) {
            sqlite3_str_appendf(sql, "%s\"%w\"%s", comma, column->name,
                                with_types ? sql_type(column->type) : "");
            comma = ", ";
        }
    }
}

static void append_table(sqlite3_str *sql, const results_table *table) {
    bool is_of_run = table->owner == RESULTS_OF_RUN;
    const char *owner = is_of_run ? "run_id" : "point";
    results_name name = results_stored_name(table);
    sqlite3_str_appendf(
        sql, "CREATE TABLE %s (%s INTEGER NOT NULL REFERENCES %s, position INTEGER NOT NULL, ",
        name.text, owner, is_of_run ? "stored_runs" : "stored_points");
    results_append_columns(sql, table, true);
    sqlite3_str_appendf(sql,
                        ", PRIMARY KEY (%s, position)) WITHOUT ROWID; CREATE VIEW %s AS SELECT ",
                        owner, table->view);
    if (table->view_columns != NULL) {
        sqlite3_str_appendall(sql, table->view_columns);
    } else {
        sqlite3_str_appendall(sql, is_of_run ? "run_id, "
                                             : "(SELECT name FROM stored_study) AS study, point, ");
        results_append_columns(sql, table, false);
        sqlite3_str_appendall(sql, ", position");
    }
    sqlite3_str_appendf(sql, " FROM %s;", name.text);
}

bool results_create_schema(results_db *db, base_error *error) {
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        if ((*table)->schema != NULL) {
            sqlite3_str_appendf(sql, "%s;", (*table)->schema);
        } else {
            append_table(sql, *table);
        }
    }
    return results_execute_built(db, sql, error);
}

bool results_check_schema(results_db *db, base_error *error) {
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        sqlite3_stmt *query = results_prepare(db, error, "SELECT * FROM %s", (*table)->view);
        if (query == NULL) {
            return sqlite3_errcode(db->sqlite) == SQLITE_ERROR &&
                   results_fail(db, error, "is damaged: %s", sqlite3_errmsg(db->sqlite));
        }
        sqlite3_finalize(query);
    }
    return true;
}
