#include "results/export/export_format.h"
#include "results/store/connection.h"
#include "sim_core/base/json.h"

#include <string.h>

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

void export_csv(sqlite3_stmt *rows, FILE *out) {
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

void export_json(sqlite3_stmt *rows, FILE *out) {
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
