#include "experiments/csv/header.h"

#include "experiments/csv/number.h"
#include "sim_core/base/words.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NUMBERED_TITLE_LINES = 20 };
#define DEFAULT_COLUMN "rtt_ms"

const char *csv_quote(const csv_table *self, csv_cell cell) {
    return reader_quote(self->in, csv_cell_text(self->in, cell));
}

bool csv_is_number(csv_cell cell) {
    return csv_number_read(cell, &(csv_number){0});
}

static size_t count_numbers(const csv_record *record) {
    size_t count = 0;
    for (size_t i = 0; i < record->filled_count; i++) {
        count += csv_is_number(record->cells[i]);
    }
    return count;
}

size_t csv_column_number(const char *column) {
    bool is_digits = column != NULL && column[strspn(column, "0123456789")] == '\0';
    return is_digits ? strtoul(column, NULL, 10) : 0;
}

static void warn_of_title(const csv_table *self) {
    reader_warn(self->in, self->header.at, "",
                "this line is taken as the header, and no value is read up to here");
}

static bool find_named_header(csv_table *self, csv_cursor cursor, const char *name) {
    bool passed_values = false;
    for (int line = 0; line < CSV_MOST_TITLE_LINES && csv_next(self->in, &cursor, &self->header);
         line++) {
        size_t matches = 0;
        for (size_t i = 0; i < self->header.filled_count; i++) {
            if (words_match(csv_cell_text(self->in, self->header.cells[i]), name)) {
                self->column = i;
                matches++;
            }
        }
        if (matches > 1) {
            reader_fail(self->in, self->header.at, "",
                        "%zu columns are headed %s; give the number of one as column", matches,
                        reader_quote(self->in, name));
        }
        /* A title that only repeats the column's name is followed by the true header. */
        csv_cursor ahead = cursor;
        if (matches == 1 &&
            (self->header.filled_count > 1 || !csv_next(self->in, &ahead, &self->record) ||
             self->record.filled_count == 1 || count_numbers(&self->record) > 0)) {
            self->rows = cursor;
            if (passed_values) {
                warn_of_title(self);
            }
            return true;
        }
        passed_values |= count_numbers(&self->header) == self->header.filled_count;
    }
    return false;
}

static bool is_row_of_units(const csv_table *self) {
    return csv_unit_ns(csv_cell_at(&self->record, self->column)) != 0 &&
           count_numbers(&self->record) == 0;
}

/* The header is the line before the first row, which has a number in the column or, where that is
 * blank, beside it. Returns how many lines come before the header. */
static int find_first_row(csv_table *self, csv_cursor cursor) {
    self->header.count = self->header.filled_count = 0;
    self->rows = cursor;
    for (int line = 0; line < CSV_MOST_TITLE_LINES && csv_next(self->in, &cursor, &self->record);
         line++) {
        csv_cell cell = csv_cell_at(&self->record, self->column);
        if (csv_is_number(cell) ||
            (self->header.filled_count > 1 && count_numbers(&self->header) == 0 &&
             self->record.count >= self->header.filled_count && count_numbers(&self->record) > 0)) {
            return line - 1;
        }
        if (line > 0 && is_row_of_units(self)) {
            return line - 1;
        }
        self->header = self->record;
        self->rows = cursor;
    }
    reader_fail(self->in, cursor.at, "", "found no numbers in column %zu up to here",
                self->column + 1);
}

/* A title may hold numbers too, as in "Samples;200". The header is then known by its unit. */
static bool skip_title_with_numbers(csv_table *self, csv_cursor *start) {
    csv_cursor cursor = *start;
    bool has_numbers = false;
    for (int line = 0; line < MOST_NUMBERED_TITLE_LINES; line++) {
        csv_cursor before = cursor;
        if (!csv_next(self->in, &cursor, &self->record)) {
            break;
        }
        csv_cell cell = csv_cell_at(&self->record, self->column);
        if (count_numbers(&self->record) == 0 && csv_unit_ns(cell) == 0 &&
            csv_heading_unit_ns(cell) != 0 &&
            strpbrk(csv_cell_text(self->in, cell), "0123456789") == NULL) {
            *start = has_numbers ? before : *start;
            return has_numbers;
        }
        has_numbers |= csv_is_number(cell);
    }
    return false;
}

static _Noreturn void fail_for_column(csv_table *self, const char *cause) {
    const char *headings = "";
    for (size_t i = 0; i < self->header.filled_count && i < 20; i++) {
        headings = reader_format(self->in, "%s%s%s", headings, i == 0 ? "; it has " : ", ",
                                 csv_quote(self, self->header.cells[i]));
    }
    reader_fail(self->in, self->header.count > 0 ? self->header.at : self->record.at, "", "%s%s",
                cause, headings);
}

/* Whether the rows read like 12,5 under no header, or under one that has one cell. */
static bool may_have_decimal_commas(csv_table *self) {
    if (self->rows.separator != ',' || self->header.count > 1) {
        return false;
    }
    csv_cursor lines = self->rows;
    lines.separator = '\n';
    csv_record *line = reader_alloc(self->in, 1, sizeof *line);
    for (int i = 0; i < CSV_MOST_TITLE_LINES && csv_next(self->in, &lines, line); i++) {
        if (!csv_is_number(line->cells[0])) {
            return false;
        }
    }
    return true;
}

/* In the first row, these would pass for a heading, and the worst measurement would be lost. */
static bool is_failed_value(const char *text) {
    return (*text != '\0' && strchr("<>#", *text) != NULL && text[1] != '\0') ||
           words_find(WORDS("timeout", "timed out", "lost", "error", "failed", "nan", "inf",
                            "infinity", "n/a", "na", "null", "none", "-", "*"),
                      text) >= 0;
}

static void find_unnamed_column(csv_table *self, csv_cursor start, size_t number) {
    self->column = number > 0 ? number - 1 : 0;
    bool skipped_numbers = skip_title_with_numbers(self, &start);
    int title_lines = find_first_row(self, start);
    if (self->column == 0 && may_have_decimal_commas(self) && self->request->decimal_mark != '.') {
        if (self->request->decimal_mark != ',' &&
            csv_heading_unit_ns(csv_cell_at(&self->header, 0)) == 0) {
            reader_fail(self->in, self->record.at, "",
                        "the comma may be a decimal one or part two columns; add decimal: comma, "
                        "or decimal: point and the column");
        }
        self->rows.separator = '\n';
    } else if (number == 0 && (self->record.filled_count > 1 || self->header.filled_count > 1)) {
        fail_for_column(self, "there are several columns, so name one with column");
    }
    csv_cell heading = csv_cell_at(&self->header, self->column);
    if (is_failed_value(csv_cell_text(self->in, heading))) {
        reader_fail(self->in, self->header.at, "", "%s is not a time", csv_quote(self, heading));
    }
    bool lacks_unit = csv_heading_unit_ns(heading) == 0;
    if (skipped_numbers || title_lines > (lacks_unit ? 0 : 1) || count_numbers(&self->header) > 0 ||
        (lacks_unit && strpbrk(csv_cell_text(self->in, heading), "0123456789") != NULL)) {
        warn_of_title(self);
    }
}

static void find_column(csv_table *self, csv_cursor start) {
    const char *column = self->request->column;
    size_t number = csv_column_number(column);
    if (number == 0 && find_named_header(self, start, column != NULL ? column : DEFAULT_COLUMN)) {
        if (may_have_decimal_commas(self)) {
            self->rows.separator = '\n';
        }
        return;
    }
    if (number == 0 && column != NULL) {
        self->column = 0;
        find_first_row(self, start);
        fail_for_column(self, reader_format(self->in, "no column is headed %s",
                                            reader_quote(self->in, column)));
    }
    find_unnamed_column(self, start, number);
}

static void find_unit(csv_table *self) {
    csv_cell heading = csv_cell_at(&self->header, self->column);
    self->unit_ns = csv_heading_unit_ns(heading);
    csv_cursor ahead = self->rows;
    if (csv_next(self->in, &ahead, &self->record) && is_row_of_units(self)) {
        heading = self->record.cells[self->column];
        self->unit_ns = csv_unit_ns(heading);
        self->rows = ahead;
    }
    if (self->unit_ns == CSV_SCALED_UNIT) {
        reader_fail(self->in, self->header.at, "",
                    "%s may count in multiples of its unit; give the values in a plain one",
                    csv_quote(self, heading));
    }
    int64_t given_ns = self->request->unit_ns;
    if (given_ns != 0 && self->unit_ns != 0 && given_ns != self->unit_ns) {
        reader_fail(self->in, self->header.at, "",
                    "%s names another unit than the scenario does; correct one of them",
                    csv_quote(self, heading));
    }
    self->unit_ns = given_ns != 0 ? given_ns : self->unit_ns;
}

void csv_read_header(csv_table *self, csv_cursor start) {
    find_column(self, start);
    find_unit(self);
}
