#include "csv/times.h"

#include "csv/number.h"
#include "scenario/source.h"
#include "scenario/words.h"
#include "sim_core/time.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TITLE_LINES = 200 };
#define DEFAULT_COLUMN "rtt_ms"

typedef struct {
    reader *in;
    const csv_request *request;
    /* At the first row of values. */
    csv_cursor rows;
    /* With no cells if there is none. */
    csv_record header;
    csv_record record;
    size_t column;
    int64_t unit_ns;
    char decimal_mark;
    /* Beside 987, 1.234 may well be a little more. */
    bool has_whole_hundreds;
} table;

static const char *quote(const table *self, csv_cell cell) {
    return reader_quote(self->in, csv_cell_text(self->in, cell));
}

static bool is_number(csv_cell cell) {
    return csv_number_read(cell, &(csv_number){0});
}

static size_t count_numbers(const csv_record *record) {
    size_t count = 0;
    for (size_t i = 0; i < record->filled_count; i++) {
        count += is_number(record->cells[i]);
    }
    return count;
}

/* From 1, or 0 for a name. */
static size_t column_number(const char *column) {
    bool is_digits = column != NULL && column[strspn(column, "0123456789")] == '\0';
    return is_digits ? strtoul(column, NULL, 10) : 0;
}

static bool find_named_header(table *self, csv_cursor cursor, const char *name) {
    for (int line = 0; line < MOST_TITLE_LINES && csv_next(self->in, &cursor, &self->header);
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
            return true;
        }
    }
    return false;
}

static bool is_row_of_units(const table *self) {
    return csv_unit_ns(csv_cell_at(&self->record, self->column)) != 0 &&
           count_numbers(&self->record) == 0;
}

/* The header is the line before the first row, which has a number in the column or, where that is
 * blank, beside it. Returns how many lines come before the header. */
static int find_first_row(table *self, csv_cursor cursor) {
    self->header.count = self->header.filled_count = 0;
    self->rows = cursor;
    for (int line = 0; line < MOST_TITLE_LINES && csv_next(self->in, &cursor, &self->record);
         line++) {
        csv_cell cell = csv_cell_at(&self->record, self->column);
        if (is_number(cell) ||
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
    reader_fail(self->in, (position){.source = self->request->source}, "",
                "found no numbers in column %zu", self->column + 1);
}

static _Noreturn void fail_for_column(table *self, const char *cause) {
    const char *headings = "";
    for (size_t i = 0; i < self->header.filled_count && i < 20; i++) {
        headings = reader_format(self->in, "%s%s%s", headings, i == 0 ? "; it has " : ", ",
                                 quote(self, self->header.cells[i]));
    }
    reader_fail(self->in, self->header.count > 0 ? self->header.at : self->record.at, "", "%s%s",
                cause, headings);
}

/* Whether the rows read like 12,5 under no header, or under one that has one cell. */
static bool may_have_decimal_commas(table *self) {
    if (self->rows.separator != ',' || self->header.count > 1) {
        return false;
    }
    csv_cursor lines = self->rows;
    lines.separator = '\n';
    csv_record *line = reader_alloc(self->in, 1, sizeof *line);
    for (int i = 0; i < MOST_TITLE_LINES && csv_next(self->in, &lines, line); i++) {
        if (!is_number(line->cells[0])) {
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

static void find_unnamed_column(table *self, csv_cursor start, size_t number) {
    self->column = number > 0 ? number - 1 : 0;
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
        reader_fail(self->in, self->header.at, "", "%s is not a time", quote(self, heading));
    }
    bool lacks_unit = csv_heading_unit_ns(heading) == 0;
    if (title_lines > (lacks_unit ? 0 : 1) || count_numbers(&self->header) > 0 ||
        (lacks_unit && strpbrk(csv_cell_text(self->in, heading), "0123456789") != NULL)) {
        reader_warn(self->in, self->header.at, "",
                    "this line is taken as the header, and no value is read up to here");
    }
}

static void find_column(table *self, csv_cursor start) {
    const char *column = self->request->column;
    size_t number = column_number(column);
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

static void find_unit(table *self) {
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
                    quote(self, heading));
    }
    int64_t given_ns = self->request->unit_ns;
    if (given_ns != 0 && self->unit_ns != 0 && given_ns != self->unit_ns) {
        reader_fail(self->in, self->header.at, "",
                    "%s names another unit than the scenario does; correct one of them",
                    quote(self, heading));
    }
    self->unit_ns = given_ns != 0 ? given_ns : self->unit_ns;
}

static bool names_summary(csv_cell cell) {
    char word[16] = "";
    if (cell.size_bytes == 0 || cell.size_bytes >= sizeof word || cell.text[0] <= '9') {
        return false;
    }
    memcpy(word, cell.text, cell.size_bytes);
    word[strcspn(word, ":.")] = '\0';
    return words_find(WORDS("total", "sum", "mean", "average", "avg", "median", "min", "minimum",
                            "max", "maximum", "stdev", "stddev", "count", "summe", "gesamt",
                            "ergebnis", "mittelwert"),
                      word) >= 0;
}

/* False for a blank. */
static bool read_number(table *self, csv_number *number) {
    const csv_record *row = &self->record;
    if (self->header.count > 1 && row->filled_count > self->header.count) {
        reader_fail(self->in, row->at, "", "this row has %zu cells, but the header has %zu%s",
                    row->filled_count, self->header.count,
                    self->rows.separator == ',' ? "; a decimal comma needs quotes around it" : "");
    }
    if (self->column >= row->count || (self->header.count == 1 && row->filled_count > 1 &&
                                       column_number(self->request->column) == 0)) {
        reader_fail(self->in, row->at, "", "this row has %zu cell%s, which does not fit column %zu",
                    row->count, row->count == 1 ? "" : "s", self->column + 1);
    }
    if (names_summary(row->cells[0])) {
        reader_fail(self->in, row->at, "", "the row %s is no measurement; remove it",
                    quote(self, row->cells[0]));
    }
    csv_cell cell = row->cells[self->column];
    if (cell.size_bytes > 0 && !csv_number_read(cell, number)) {
        reader_fail(self->in, row->at, "", "%s is not a time", quote(self, cell));
    }
    if (cell.size_bytes > 0 && number->has_space && self->rows.separator == '\n' &&
        self->request->decimal_mark == 0) {
        reader_fail(self->in, row->at, "",
                    "the space in %s may part two columns or mark thousands; put commas between "
                    "columns, or add decimal: point or decimal: comma",
                    quote(self, cell));
    }
    return cell.size_bytes > 0;
}

/* From the first value that can be read in only one way, or else from the kind of file. */
static void find_decimal_mark(table *self) {
    self->decimal_mark = self->request->decimal_mark;
    csv_cursor rows = self->rows;
    while (self->decimal_mark == 0 && csv_next(self->in, &rows, &self->record)) {
        csv_number number;
        if (read_number(self, &number) && !number.is_ambiguous) {
            self->decimal_mark = number.mark;
            self->has_whole_hundreds |= number.value >= 100;
        }
    }
}

static double resolve_mark(const table *self, const csv_number *number) {
    if (number->mark == 0 || number->mark == self->decimal_mark) {
        return number->value;
    }
    if (self->decimal_mark == 0 && !self->has_whole_hundreds &&
        number->mark == (self->rows.separator == ';' ? ',' : '.')) {
        return number->value;
    }
    const char *shown = quote(self, self->record.cells[self->column]);
    if (self->decimal_mark == 0) {
        reader_fail(self->in, self->record.at, "",
                    "in %s, the '%c' may mark decimals or thousands; add decimal: point or "
                    "decimal: comma",
                    shown, number->mark);
    }
    if (!number->is_ambiguous) {
        reader_fail(self->in, self->record.at, "", "%s does not fit the decimal %s of this column",
                    shown, self->decimal_mark == '.' ? "point" : "comma");
    }
    return number->value * 1000;
}

static int64_t read_time_ns(const table *self, const csv_number *number) {
    int64_t unit_ns = number->unit_ns != 0 ? number->unit_ns : self->unit_ns;
    double time_ns = resolve_mark(self, number) * (double)unit_ns;
    const char *cause = unit_ns == 0  ? "needs a unit; add one such as unit: ms to the scenario"
                        : time_ns < 0 ? "is negative, which a delay cannot be"
                        : time_ns >= (double)SIM_LONGEST_NS ? "is too long for a delay"
                                                            : NULL;
    if (cause != NULL) {
        reader_fail(self->in, self->record.at, "", "%s %s",
                    quote(self, self->record.cells[self->column]), cause);
    }
    return llround(time_ns);
}

void csv_read_times(reader *in, char *bytes, size_t size_bytes, const csv_request *request,
                    csv_times *result) {
    table *self = reader_alloc(in, 1, sizeof *self);
    self->in = in;
    self->request = request;
    position file = {.source = request->source};
    find_column(self, csv_open(source_decode(in, file.source, bytes, size_bytes), file.source));
    find_unit(self);
    find_decimal_mark(self);
    self->rows.doubtful_line = 0;
    result->heading = csv_cell_text(in, csv_cell_at(&self->header, self->column));
    for (uint32_t line = 0; csv_next(in, &self->rows, &self->record); line = self->rows.at.line) {
        if (self->record.count == 1 && line != self->record.at.line &&
            result->first_empty_line == 0) {
            result->first_empty_line = line;
        }
        csv_number number;
        if (!read_number(self, &number)) {
            result->first_blank_at =
                result->blank_count++ == 0 ? self->record.at : result->first_blank_at;
        } else if (!distribution_add(&result->times, read_time_ns(self, &number))) {
            reader_fail(in, file, "", "out of memory");
        }
    }
    if (self->rows.doubtful_line != 0) {
        reader_warn(in, (position){file.source, self->rows.doubtful_line, 1}, "",
                    "rows that start with # are passed over, though this one may hold a value");
    }
    if (result->times.count == 0) {
        reader_fail(in, file, "", "column %zu holds no values", self->column + 1);
    }
}
