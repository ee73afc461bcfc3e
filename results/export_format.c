#include "export_format.h"
#include "connection.h"
#include "results/export.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef void text_printer(const char *text, FILE *out);

void results_print_json_number(double value, FILE *out) {
    if (isinf(value)) {
        /* JSON has no word for it; this overflows to infinity in every reader. */
        fputs(value > 0 ? "1e999" : "-1e999", out);
        return;
    }
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    fputs(text, out);
}

static void print_value(sqlite3_stmt *row, int column, text_printer *print_text,
                        const char *null_word, FILE *out) {
    switch (sqlite3_column_type(row, column)) {
    case SQLITE_NULL:
        fputs(null_word, out);
        break;
    case SQLITE_INTEGER:
        fprintf(out, "%lld", sqlite3_column_int64(row, column));
        break;
    case SQLITE_FLOAT:
        results_print_json_number(sqlite3_column_double(row, column), out);
        break;
    default:
        print_text(results_column_text(row, column), out);
    }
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

void export_csv(sqlite3_stmt *rows, FILE *out) {
    int columns = sqlite3_column_count(rows);
    for (int column = 0; column < columns; column++) {
        print_csv_text(sqlite3_column_name(rows, column), out);
        fputs(column + 1 < columns ? "," : "\r\n", out);
    }
    while (!ferror(out) && sqlite3_step(rows) == SQLITE_ROW) {
        for (int column = 0; column < columns; column++) {
            print_value(rows, column, print_csv_text, "", out);
            fputs(column + 1 < columns ? "," : "\r\n", out);
        }
    }
}

/* RFC 8259, 7. */
void results_print_json_text(const char *text, FILE *out) {
    putc('"', out);
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\') {
            fprintf(out, "\\%c", *at);
        } else if (*at == '\n') {
            fputs("\\n", out);
        } else if (*at < ' ') {
            fprintf(out, "\\u%04x", *at);
        } else {
            putc(*at, out);
        }
    }
    putc('"', out);
}

static void print_json_object(sqlite3_stmt *row, FILE *out) {
    for (int column = 0; column < sqlite3_column_count(row); column++) {
        fputs(column == 0 ? "{" : ", ", out);
        results_print_json_text(sqlite3_column_name(row, column), out);
        fputs(": ", out);
        print_value(row, column, results_print_json_text, "null", out);
    }
    putc('}', out);
}

void export_json(sqlite3_stmt *rows, FILE *out) {
    putc('[', out);
    int status = SQLITE_OK;
    for (bool first = true; !ferror(out) && (status = sqlite3_step(rows)) == SQLITE_ROW;
         first = false) {
        fputs(first ? "\n" : ",\n", out);
        print_json_object(rows, out);
    }
    /* Rows that were cut short must not parse as if they were all. */
    if (status == SQLITE_DONE) {
        fputs("\n]\n", out);
    }
}
