#include "results/read/read.h"

#include "results/store/connection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Every query starts with these, and goes on with the table's columns. */
enum { AT_RUN, AT_POINT, AT_REPLICATION, AT_POSITION, FIRST_COLUMN };

/* The owners of rows, under names that no table's column has. */
static const struct {
    const char *rows, *join;
} owners[] = {
    [RESULTS_OF_RUN] = {"run_id AS at_run, point AS at_point, replication AS at_replication"
                        " FROM stored_runs",
                        "run_id = at_run"},
    [RESULTS_OF_POINT] = {"0 AS at_run, point AS at_point, 0 AS at_replication FROM stored_points",
                          "point = at_point"},
    [RESULTS_OF_STUDY] = {"0 AS at_run, 0 AS at_point, 0 AS at_replication", "true"},
};

static void append_value(sqlite3_str *sql, const results_column *column, bool is_pooled) {
    if (is_pooled) {
        sqlite3_str_appendf(sql, ", %s", column->pooled != NULL ? column->pooled : "NULL");
    } else if (column->formula != NULL) {
        sqlite3_str_appendf(sql, ", %s", column->formula);
    } else {
        /* Without its table, SQLite would read a missing column as its own name in quotes. */
        sqlite3_str_appendf(sql, ", t.\"%w\"", column->name);
    }
}

static void append_filter(sqlite3_str *sql, const results_query *query) {
    sqlite3_str_appendall(sql, " WHERE true");
    if (query->point != NULL) {
        sqlite3_str_appendall(sql, " AND at_point = ?1");
    }
    if (query->table->owner != RESULTS_OF_STUDY) {
        sqlite3_str_appendall(
            sql, " AND +at_point BETWEEN 0 AND (SELECT point_count - 1 FROM stored_study)");
    }
    if (query->run_id != 0) {
        sqlite3_str_appendf(sql, " AND at_run = %lld", (long long)query->run_id);
    }
    if (query->subject != NULL) {
        sqlite3_str_appendf(sql, " AND t.\"%w\" = %Q", query->table->columns[0].name,
                            query->subject);
    }
}

static sqlite3_stmt *prepare(results_db *db, const results_query *query, base_error *error) {
    const results_table *table = query->table;
    bool is_pooled = query->pooling != RESULTS_EACH_ROW;
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    if (is_pooled) {
        sqlite3_str_appendf(sql, "SELECT 0, %s, 0, 0",
                            query->pooling == RESULTS_BY_POINT ? "at_point" : "NULL");
    } else {
        sqlite3_str_appendf(sql, "SELECT at_run, at_point, at_replication, %s",
                            table->unordered ? "0" : "position");
    }
    for (size_t i = 0; i < table->column_count; i++) {
        append_value(sql, &table->columns[i], is_pooled);
    }
    sqlite3_str_appendf(sql, " FROM (SELECT %s) JOIN %s t ON %s", owners[table->owner].rows,
                        table->source != NULL ? table->source : results_stored_name(table).text,
                        owners[table->owner].join);
    append_filter(sql, query);
    if (is_pooled) {
        const char *keys = table->keys != NULL ? table->keys : "NULL";
        sqlite3_str_appendf(sql, " GROUP BY 2, %s ORDER BY 2, %s", keys, keys);
    } else {
        sqlite3_str_appendf(sql, " ORDER BY at_point, at_replication%s",
                            table->unordered ? "" : ", position");
    }
    return results_prepare_built(db, sql, error);
}

/* The verdicts read each table once for every point, and preparing a query costs more than running
 * it. So that kind of query is kept. NULL for any other kind. */
static sqlite3_stmt **place_to_keep(results_db *db, const results_query *query) {
    int index = results_table_index(query->table);
    bool is_of_point = query->point != NULL && query->pooling == RESULTS_EACH_ROW &&
                       query->run_id == 0 && query->subject == NULL;
    return is_of_point && index >= 0 && !sqlite3_stmt_busy(db->point_reads[index])
               ? &db->point_reads[index]
               : NULL;
}

/* Only a file that was edited holds a count below 0. */
static uint64_t count_at(sqlite3_stmt *statement, int index) {
    int64_t value = sqlite3_column_int64(statement, index);
    return value > 0 ? (uint64_t)value : 0;
}

static void read_member(sqlite3_stmt *statement, int index, results_type type, void *member) {
    bool is_null = sqlite3_column_type(statement, index) == SQLITE_NULL;
    switch (type) {
    case RESULTS_BOOL:
        *(bool *)member = sqlite3_column_int64(statement, index) != 0;
        break;
    case RESULTS_UINT32:
    case RESULTS_UINT32_UNLESS_ZERO:
        *(uint32_t *)member = (uint32_t)count_at(statement, index);
        break;
    case RESULTS_INT64:
        *(int64_t *)member = sqlite3_column_int64(statement, index);
        break;
    case RESULTS_UINT64:
        *(uint64_t *)member = is_null ? RESULTS_NO_COUNT : count_at(statement, index);
        break;
    case RESULTS_DOUBLE:
        *(double *)member = is_null ? (double)NAN : sqlite3_column_double(statement, index);
        break;
    case RESULTS_TEXT:
        *(const char **)member = results_column_text(statement, index);
        break;
    case RESULTS_HEXADECIMAL:
        *(uint64_t *)member = strtoull(results_column_text(statement, index), NULL, 16);
        break;
    }
}

bool results_read(results_db *db, results_query query, results_taker *take, void *context,
                  base_error *error) {
    const results_table *table = query.table;
    if (!results_is_recorded(db, table)) {
        return results_fail(db, error, "its runs did not record %s", table->view);
    }
    sqlite3_stmt **kept = place_to_keep(db, &query);
    sqlite3_stmt *statement = kept != NULL && *kept != NULL ? *kept : prepare(db, &query, error);
    if (statement == NULL) {
        return false;
    }
    if (kept != NULL) {
        *kept = statement;
    }
    if (query.point != NULL) {
        sqlite3_bind_int64(statement, 1, *query.point);
    }
    char *row = heap_alloc(1, table->row_bytes);
    while (sqlite3_step(statement) == SQLITE_ROW) {
        for (size_t i = 0; i < table->column_count; i++) {
            read_member(statement, FIRST_COLUMN + (int)i, table->columns[i].type,
                        row + table->columns[i].offset_bytes);
        }
        const results_origin origin = {.run_id = sqlite3_column_int64(statement, AT_RUN),
                                       .point = (uint32_t)count_at(statement, AT_POINT),
                                       .replication = (uint32_t)count_at(statement, AT_REPLICATION),
                                       .position = count_at(statement, AT_POSITION)};
        take(context, &origin, row);
    }
    free(row);
    return (kept != NULL ? sqlite3_reset(statement) : sqlite3_finalize(statement)) == SQLITE_OK ||
           results_fail_sqlite(db, error);
}

typedef struct {
    base_arena *arena;
    const results_table *table;
    results_rows *rows;
} collector;

static void keep_row(void *context, const results_origin *origin, const void *row) {
    const collector *self = context;
    const results_table *table = self->table;
    results_rows *rows = self->rows;
    rows->items = arena_grow(self->arena, rows->items, rows->count, table->row_bytes);
    rows->origins = arena_grow(self->arena, rows->origins, rows->count, sizeof *origin);
    char *kept =
        memcpy((char *)rows->items + rows->count * table->row_bytes, row, table->row_bytes);
    rows->origins[rows->count++] = *origin;
    for (size_t i = 0; i < table->column_count; i++) {
        if (table->columns[i].type == RESULTS_TEXT) {
            const char **text = (void *)(kept + table->columns[i].offset_bytes);
            *text = text_format(self->arena, "%s", *text);
        }
    }
}

bool results_collect(results_db *db, results_query query, base_arena *arena, results_rows *rows,
                     base_error *error) {
    *rows = (results_rows){0};
    return results_read(db, query, keep_row, &(collector){arena, query.table, rows}, error);
}

bool results_begin_snapshot(results_db *db, base_error *error) {
    return results_execute(db, "SAVEPOINT snapshot", error);
}

void results_end_snapshot(results_db *db) {
    /* Nothing was written, so a failure loses nothing. */
    base_error ignored;
    results_execute(db, "RELEASE snapshot", &ignored);
}
