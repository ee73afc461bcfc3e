/* An exported row has its owner's identity, the swept values, and then the view's other columns. */
#include "results/export/export.h"
#include "results/store/connection.h"
#include "sim_core/base/json.h"

#include <errno.h>
#include <locale.h>
#include <string.h>

/* What a view's rows belong to. The view is `v`, and `owner` has the identity. */
typedef struct {
    const char *const identity[7];
    const char *join;
    const char *order;
} scope;

static const scope scopes[] = {
    [RESULTS_OF_RUN] = {{"run_id", "study", "point", "replication", "seed", "engine"},
                        "JOIN runs owner USING (run_id)",
                        "v.run_id"},
    [RESULTS_OF_POINT] = {{"study", "point"},
                          "JOIN (SELECT study, point FROM study, points) owner USING (point)",
                          "v.point"},
    [RESULTS_OF_STUDY] = {{"study"}, "JOIN study owner USING (study)", "v.study"},
};

/* The text, unless it is a plain number. A whole number, such as a seed, keeps all its digits. */
#define SWEPT_VALUE                                                                                \
    "CASE WHEN unit <> '' OR number IS NULL THEN value"                                            \
    " WHEN value = CAST(CAST(value AS INTEGER) AS TEXT) THEN CAST(value AS INTEGER)"               \
    " ELSE number END"
#define SWEPT_ROW " FROM point_parameters p WHERE p.point = owner.point AND p.name = %Q"

static bool append_swept_columns(results_db *db, sqlite3_str *sql, base_error *error) {
    sqlite3_stmt *keys = results_prepare(
        db, error,
        "SELECT name, max(unit) FROM point_parameters GROUP BY name ORDER BY min(position)");
    if (keys == NULL) {
        return false;
    }
    while (sqlite3_step(keys) == SQLITE_ROW) {
        const char *name = results_column_text(keys, 0);
        const char *unit = results_column_text(keys, 1);
        /* No view's column has a dot, so none can share the name. */
        const char *prefix = strchr(name, '.') == NULL ? "sweep." : "";
        sqlite3_str_appendf(sql, ", (SELECT " SWEPT_VALUE SWEPT_ROW ") AS \"%s%w\"", name, prefix,
                            name);
        if (unit[0] != '\0') {
            sqlite3_str_appendf(sql,
                                ", (SELECT number" SWEPT_ROW " AND unit = %Q) AS \"%s%w [%w]\"",
                                name, unit, prefix, name, unit);
        }
    }
    return results_finalize(db, keys, error);
}

static bool is_identity(const scope *owner, const char *column) {
    const char *const *name = owner->identity;
    while (*name != NULL && strcmp(*name, column) != 0) {
        name++;
    }
    return *name != NULL;
}

static bool append_own_columns(results_db *db, const results_table *table, sqlite3_str *sql,
                               base_error *error) {
    sqlite3_stmt *columns =
        results_prepare(db, error, "SELECT name FROM pragma_table_info(?) ORDER BY cid");
    if (columns == NULL) {
        return false;
    }
    sqlite3_bind_text(columns, 1, table->view, -1, SQLITE_STATIC);
    while (sqlite3_step(columns) == SQLITE_ROW) {
        const char *name = results_column_text(columns, 0);
        if (!is_identity(&scopes[table->owner], name)) {
            sqlite3_str_appendf(sql, ", v.\"%w\" AS \"%w\"", name, name);
        }
    }
    return results_finalize(db, columns, error);
}

static sqlite3_stmt *prepare_rows(results_db *db, const results_table *table, base_error *error) {
    const scope *owner = &scopes[table->owner];
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    for (size_t i = 0; owner->identity[i] != NULL; i++) {
        const char *name = owner->identity[i];
        sqlite3_str_appendf(sql, "%s owner.%s AS %s", i == 0 ? "SELECT" : ",", name, name);
    }
    bool built = (table->owner == RESULTS_OF_STUDY || append_swept_columns(db, sql, error)) &&
                 append_own_columns(db, table, sql, error);
    if (!built) {
        sqlite3_free(sqlite3_str_finish(sql));
        return NULL;
    }
    sqlite3_str_appendf(sql, " FROM %s v %s ORDER BY %s", table->view, owner->join, owner->order);
    if (table->export_order != NULL || !table->unordered) {
        sqlite3_str_appendf(sql, ", %s",
                            table->export_order != NULL ? table->export_order : "v.position");
    }
    return results_prepare_built(db, sql, error);
}

static bool starts_formula(char first) {
    return first != '\0' && strchr("=+-@", first) != NULL;
}

static bool looks_like_formula(const char *text) {
    return text[0] == '\t' || text[0] == '\r' || starts_formula(text[strspn(text, " \t\r\n")]);
}

/* RFC 4180, 2.5 to 2.7. Semicolons and tabs are quoted too: some spreadsheets split at them. */
static void print_csv_text(const char *text, FILE *out) {
    const char *quote = text[0] == '\0' || strpbrk(text, "\",;\t\r\n") != NULL ? "\"" : "";
    fprintf(out, "%s%s", quote, looks_like_formula(text) ? "'" : "");
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '"') {
            putc('"', out);
        }
        putc(*at, out);
        /* One that splits at semicolons ignores a quote in mid-cell, so a cell may start here. */
        if (strchr(";\t\r\n", *at) != NULL && starts_formula(at[1])) {
            putc('\'', out);
        }
    }
    fputs(quote, out);
}

static void print_csv_value(sqlite3_stmt *row, int column, FILE *out) {
    int type = sqlite3_column_type(row, column);
    if (type == SQLITE_INTEGER) {
        fprintf(out, "%lld", sqlite3_column_int64(row, column));
    } else if (type == SQLITE_FLOAT) {
        json_print_number(sqlite3_column_double(row, column), out);
    } else if (type != SQLITE_NULL) {
        print_csv_text(results_column_text(row, column), out);
    }
}

/* Both formats step `rows` to its end, its first error or the first error of `out`. */
static void export_csv(sqlite3_stmt *rows, FILE *out) {
    int columns = sqlite3_column_count(rows);
    for (int column = 0; column < columns; column++) {
        print_csv_text(sqlite3_column_name(rows, column), out);
        fputs(column + 1 < columns ? "," : "\r\n", out);
    }
    while (!ferror(out) && sqlite3_step(rows) == SQLITE_ROW) {
        for (int column = 0; column < columns; column++) {
            print_csv_value(rows, column, out);
            fputs(column + 1 < columns ? "," : "\r\n", out);
        }
    }
}

static void print_json_member(json_writer *json, sqlite3_stmt *row, int column) {
    const char *name = sqlite3_column_name(row, column);
    int type = sqlite3_column_type(row, column);
    if (type == SQLITE_INTEGER) {
        json_literal(json, name, "%lld", sqlite3_column_int64(row, column));
    } else if (type == SQLITE_FLOAT) {
        json_number(json, name, sqlite3_column_double(row, column));
    } else if (type == SQLITE_NULL) {
        json_literal(json, name, "null");
    } else {
        json_text(json, name, results_column_text(row, column));
    }
}

static void export_json(sqlite3_stmt *rows, FILE *out) {
    json_writer json = {.out = out};
    json_open(&json, NULL, '[', JSON_LINES);
    int status = SQLITE_OK;
    while (!ferror(out) && (status = sqlite3_step(rows)) == SQLITE_ROW) {
        json_open(&json, NULL, '{', JSON_INLINE);
        for (int column = 0; column < sqlite3_column_count(rows); column++) {
            print_json_member(&json, rows, column);
        }
        json_close(&json);
    }
    /* Rows that were cut short must not parse as if they were all. */
    if (status == SQLITE_DONE) {
        json_close(&json);
    }
}

static bool print_rows(results_db *db, sqlite3_stmt *rows, results_export_format format, FILE *out,
                       base_error *error) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t callers = uselocale(plain);
    (format == RESULTS_JSON ? export_json : export_csv)(rows, out);
    bool written = !ferror(out) && fflush(out) == 0;
    int cause = errno;
    uselocale(callers);
    freelocale(plain);
    bool read = results_finalize(db, rows, error);
    if (!written) {
        results_fail(db, error, "cannot write its rows: %s", strerror(cause));
        errno = cause;
    }
    return read && written;
}

bool results_export(results_db *db, const results_table *table, results_export_format format,
                    FILE *out, base_error *error) {
    sqlite3_stmt *rows = prepare_rows(db, table, error);
    return rows != NULL && print_rows(db, rows, format, out, error);
}
