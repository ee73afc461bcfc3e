#include "results/store/writer.h"
#include "results/store/connection.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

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
    case RESULTS_HEXADECIMAL: {
        char digits[17];
        snprintf(digits, sizeof digits, "%016" PRIx64, *(const uint64_t *)member);
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): SQLITE_TRANSIENT is a cast of -1. */
        return sqlite3_bind_text(statement, index, digits, -1, SQLITE_TRANSIENT);
    }
    default:
        return sqlite3_bind_text(statement, index, *(const char *const *)member, -1, SQLITE_STATIC);
    }
}

/* The parameters of an insert: the run or point, the position within a run, and the columns. */
enum { OWNER = 1, POSITION, FIRST_COLUMN };

static sqlite3_stmt *prepare_insert(results_db *db, const results_table *table, base_error *error) {
    /* The rows of points may come in any order, so their position is looked up. */
    static const struct {
        const char *columns, *values;
    } places[] = {
        [RESULTS_OF_RUN] = {", run_id, position", ", ?1, ?2"},
        [RESULTS_OF_POINT] =
            {", point, position",
             ", ?1, (SELECT ifnull(max(position) + 1, 0) FROM %s WHERE point = ?1)"},
        [RESULTS_OF_STUDY] = {", position", ", (SELECT ifnull(max(position) + 1, 0) FROM %s)"},
    };
    results_name name = results_stored_name(table);
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    sqlite3_str_appendf(sql, "INSERT INTO %s (", name.text);
    results_append_columns(sql, table, false);
    sqlite3_str_appendf(sql, "%s) VALUES (?%d",
                        table->unordered ? "" : places[table->owner].columns, FIRST_COLUMN);
    for (size_t i = 1; i < table->column_count; i++) {
        if (table->columns[i].formula == NULL) {
            sqlite3_str_appendf(sql, ", ?%d", FIRST_COLUMN + (int)i);
        }
    }
    sqlite3_str_appendf(sql, table->unordered ? "" : places[table->owner].values, name.text);
    sqlite3_str_appendall(sql, ")");
    return results_prepare_built(db, sql, error);
}

static bool insert_row(results_db *db, const results_table *table, int64_t owner, const void *row,
                       base_error *error) {
    int index = results_table_index(table);
    if (index < 0) {
        return results_fail(db, error, "has no view \"%s\"", table->view);
    }
    sqlite3_stmt **insert = &db->inserts[index];
    if (!results_is_storing(db, error) ||
        (*insert == NULL && (*insert = prepare_insert(db, table, error)) == NULL)) {
        return false;
    }
    sqlite3_bind_int64(*insert, OWNER, owner);
    sqlite3_bind_int64(*insert, POSITION, db->row_counts[index]++);
    for (size_t i = 0; i < table->column_count; i++) {
        const results_column *column = &table->columns[i];
        if (column->formula == NULL &&
            bind_column(*insert, FIRST_COLUMN + (int)i, column->type,
                        (const char *)row + column->offset_bytes) != SQLITE_OK) {
            return results_fail(db, error, "%s.%s is too large", table->view, column->name);
        }
    }
    return results_step_once(db, *insert, error);
}

bool results_begin_deriving(results_db *db, base_error *error) {
    if (!results_begin_writing(db, error)) {
        return false;
    }
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        if ((*table)->derived) {
            sqlite3_str_appendf(sql, "DELETE FROM %s;", results_stored_name(*table).text);
        }
    }
    return results_execute_built(db, sql, error);
}

bool results_add_derived_row(results_db *db, const results_table *table, uint32_t point,
                             const void *row, base_error *error) {
    assert(table->derived);
    return insert_row(db, table, point, row, error);
}

bool results_add_study(results_db *db, const results_study *study, base_error *error) {
    return insert_row(db, &results_study_table, 0, study, error);
}

bool results_add_warning(results_db *db, const char *warning, base_error *error) {
    return insert_row(db, &results_warning_table, 0, &(results_warning){warning}, error);
}

static bool insert_rows(results_db *db, const results_table *table, uint32_t point,
                        const void *rows, size_t count, base_error *error) {
    bool stored = true;
    for (size_t i = 0; stored && i < count; i++) {
        stored = insert_row(db, table, point, (const char *)rows + i * table->row_bytes, error);
    }
    return stored;
}

bool results_add_point(results_db *db, const results_point *point, base_error *error) {
    uint32_t index = point->point;
    const results_point_runs runs = {.point = index, .replications = point->replications};
    return insert_row(db, &results_point_table, index, &runs, error) &&
           insert_rows(db, &results_parameter_table, index, point->parameters,
                       point->parameter_count, error) &&
           insert_rows(db, &results_fitted_table, index, point->fitted, point->fitted_count,
                       error) &&
           insert_rows(db, &results_band_table, index, point->bands, point->band_count, error);
}

bool results_begin_run(results_db *db, const results_run *run, base_error *error) {
    db->run_id = run->run_id;
    memset(db->row_counts, 0, sizeof db->row_counts);
    return results_begin_deriving(db, error) &&
           insert_row(db, &results_run_table, run->run_id, run, error);
}

bool results_add_row(results_db *db, const results_table *table, const void *row,
                     base_error *error) {
    assert(results_holds_measurements(table));
    return insert_row(db, table, db->run_id, row, error);
}

bool results_commit(results_db *db, base_error *error) {
    return results_execute(db, "COMMIT", error);
}

void results_roll_back(results_db *db) {
    sqlite3_exec(db->sqlite, "ROLLBACK", NULL, NULL, NULL);
}
