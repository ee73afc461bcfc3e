#include "experiments/csv/times.h"

#include "experiments/csv/header.h"
#include "experiments/csv/number.h"
#include "experiments/input/source.h"
#include "sim_core/base/time.h"
#include "sim_core/base/words.h"

#include <math.h>
#include <string.h>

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
static bool read_number(csv_table *self, csv_number *number) {
    const csv_record *row = &self->record;
    if (self->header.count > 1 && row->filled_count > self->header.count) {
        reader_fail(self->in, row->at, "", "this row has %zu cells, but the header has %zu%s",
                    row->filled_count, self->header.count,
                    self->rows.separator == ',' ? "; a decimal comma needs quotes around it" : "");
    }
    if (self->column >= row->count || (self->header.count == 1 && row->filled_count > 1 &&
                                       csv_column_number(self->request->column) == 0)) {
        reader_fail(self->in, row->at, "", "this row has %zu cell%s, which does not fit column %zu",
                    row->count, row->count == 1 ? "" : "s", self->column + 1);
    }
    if (self->rows.separator == ',' && self->request->decimal_mark != '.' &&
        self->header.filled_count == self->column + 1 && self->header.count > self->column + 1 &&
        csv_is_number(csv_cell_at(row, self->column + 1))) {
        reader_fail(self->in, row->at, "",
                    "the number after this column has no heading; a decimal comma needs quotes "
                    "around it, or else add decimal: point");
    }
    if (names_summary(row->cells[0])) {
        reader_fail(self->in, row->at, "", "the row %s is no measurement; remove it",
                    csv_quote(self, row->cells[0]));
    }
    csv_cell cell = row->cells[self->column];
    if (cell.size_bytes > 0 && !csv_number_read(cell, number)) {
        reader_fail(self->in, row->at, "", "%s is not a time", csv_quote(self, cell));
    }
    if (cell.size_bytes > 0 && number->has_space && self->rows.separator == '\n' &&
        self->request->decimal_mark == 0) {
        reader_fail(self->in, row->at, "",
                    "the space in %s may part two columns or mark thousands; put commas between "
                    "columns, or add decimal: point or decimal: comma",
                    csv_quote(self, cell));
    }
    return cell.size_bytes > 0;
}

/* The first rows that start with a word, and with a number, a date or a time. */
typedef struct {
    const char *word;
    position word_at;
    bool has_number;
} row_starts;

static void note_row_start(const csv_table *self, row_starts *starts) {
    csv_cell first = self->record.cells[0];
    if (first.size_bytes == 0) {
        return;
    }
    if ((first.text[0] >= '0' && first.text[0] <= '9') || csv_is_number(first)) {
        starts->has_number = true;
    } else if (starts->word == NULL) {
        starts->word = csv_quote(self, first);
        starts->word_at = self->record.at;
    }
}

/* A line such as "Samples;200" among numbered rows is likely to be a title or a footer. */
static void question_stray_word(const csv_table *self, const row_starts *starts) {
    if (starts->word == NULL || !starts->has_number) {
        return;
    }
    if (self->header.filled_count <= self->column) {
        reader_fail(self->in, starts->word_at, "",
                    "the row %s may be a title or a measurement, since others start with a "
                    "number; remove it, or put a header above the values",
                    starts->word);
    }
    reader_warn(self->in, starts->word_at, "",
                "the row %s is read as a measurement, though others start with a number; remove "
                "it if it is none",
                starts->word);
}

static void note_other_marks(csv_table *self) {
    for (size_t i = 0; i < self->record.filled_count; i++) {
        csv_cell cell = self->record.cells[i];
        csv_number number;
        if (csv_number_read(cell, &number) && number.mark != 0 && !number.is_ambiguous &&
            memchr(cell.text, number.mark, cell.size_bytes) != NULL) {
            self->others_have_mark[number.mark == ','] = true;
        }
    }
}

/* From the first value that can be read in only one way, or else from the kind of file. */
static void find_decimal_mark(csv_table *self) {
    self->decimal_mark = self->request->decimal_mark;
    csv_cursor rows = self->rows;
    for (size_t row = 0; self->decimal_mark == 0 && csv_next(self->in, &rows, &self->record);
         row++) {
        if (row < CSV_MOST_TITLE_LINES) {
            note_other_marks(self);
        }
        csv_number number;
        if (read_number(self, &number) && !number.is_ambiguous) {
            self->decimal_mark = number.mark;
            self->has_whole_hundreds |= number.value >= 100;
        }
    }
}

static double resolve_mark(csv_table *self, const csv_number *number, int64_t unit_ns) {
    if (number->mark == 0 || number->mark == self->decimal_mark) {
        return number->value;
    }
    bool is_comma = number->mark == ',';
    bool is_contradicted = self->others_have_mark[!is_comma] && !self->others_have_mark[is_comma];
    if (self->decimal_mark == 0 && !self->has_whole_hundreds && !is_contradicted &&
        is_comma == (self->rows.separator == ';')) {
        /* Such small units seldom have decimals, and often thousands. */
        if (unit_ns != 0 && unit_ns < SIM_MS && !self->others_have_mark[is_comma]) {
            reader_warn(self->in, self->record.at, "",
                        "the '%c' in %s is read as a decimal mark; if it marks thousands, add "
                        "decimal: %s",
                        number->mark, csv_quote(self, self->record.cells[self->column]),
                        is_comma ? "point" : "comma");
            self->others_have_mark[is_comma] = true;
        }
        return number->value;
    }
    const char *shown = csv_quote(self, self->record.cells[self->column]);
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

static int64_t read_time_ns(csv_table *self, const csv_number *number) {
    int64_t unit_ns = number->unit_ns != 0 ? number->unit_ns : self->unit_ns;
    double time_ns = resolve_mark(self, number, unit_ns) * (double)unit_ns;
    const char *cause = unit_ns == 0  ? "needs a unit; add one such as unit: ms to the scenario"
                        : time_ns < 0 ? "is negative, which a delay cannot be"
                        : time_ns >= (double)SIM_LONGEST_NS ? "is too long for a delay"
                                                            : NULL;
    if (cause != NULL) {
        reader_fail(self->in, self->record.at, "", "%s %s",
                    csv_quote(self, self->record.cells[self->column]), cause);
    }
    return llround(time_ns);
}

void csv_read_times(reader *in, char *bytes, size_t size_bytes, const csv_request *request,
                    csv_times *result) {
    csv_table *self = reader_alloc(in, 1, sizeof *self);
    self->in = in;
    self->request = request;
    position file = {.source = request->source};
    csv_read_header(self, csv_open(source_decode(in, file.source, bytes, size_bytes), file.source));
    find_decimal_mark(self);
    self->rows.doubtful_line = 0;
    result->heading = csv_cell_text(in, csv_cell_at(&self->header, self->column));
    row_starts starts = {0};
    for (uint32_t line = 0; csv_next(in, &self->rows, &self->record); line = self->rows.at.line) {
        if (self->record.count == 1 && line != self->record.at.line &&
            result->first_empty_line == 0) {
            result->first_empty_line = line;
        }
        csv_number number;
        if (!read_number(self, &number)) {
            result->first_blank_at =
                result->blank_count++ == 0 ? self->record.at : result->first_blank_at;
        } else {
            distribution_add(&result->times, read_time_ns(self, &number));
        }
        note_row_start(self, &starts);
    }
    question_stray_word(self, &starts);
    if (self->rows.doubtful_line != 0) {
        reader_warn(in, (position){file.source, self->rows.doubtful_line, 1}, "",
                    "rows that start with # are passed over, though this one may hold a value");
    }
    if (result->times.count == 0) {
        reader_fail(in, self->rows.at, "", "column %zu holds no values", self->column + 1);
    }
}
