/* Finds the header below any title, and from it the column and its unit. */
#pragma once

#include "experiments/csv/records.h"
#include "experiments/csv/times.h"

enum { CSV_MOST_TITLE_LINES = 200 };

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
    /* The column has a whole value of 100 or more. Beside 987, the value 1.234 may well mean
     * 1234. */
    bool has_whole_hundreds;
    /* Whether another column has a number with a point, or a comma, that is surely a decimal one.
     */
    bool others_have_mark[2];
} csv_table;

/* Needs `in` and `request`, and sets all up to `unit_ns`. */
void csv_read_header(csv_table *self, csv_cursor start);

/* From 1, or 0 for a name. */
size_t csv_column_number(const char *column);

bool csv_is_number(csv_cell cell);
const char *csv_quote(const csv_table *self, csv_cell cell);
