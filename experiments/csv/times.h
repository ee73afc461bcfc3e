/* Times from one column of a CSV file, or from a plain list of values. What could be read in two
 * ways is refused, with the line and the way out.
 *
 * A value such as 1.234 is read by the column's other values. If they do not tell, a comma is a
 * decimal one between semicolons and a point is one elsewhere, unless there is also a whole value
 * of 100 or more, or the other columns have only the other mark. Any other case is refused, as are
 * text in the column, negative values, totals, rows that do not fit the header, and "1 234" alone
 * in a row. */
#pragma once

#include "experiments/input/distribution.h"
#include "experiments/input/reader.h"

enum { CSV_MOST_MIB = 256 };

/* All but `source` may be zero. */
typedef struct {
    /* Names the file in messages. */
    const char *source;
    /* A heading, or a number from 1. Without it, the only column or "rtt_ms". */
    const char *column;
    int64_t unit_ns;
    /* '.' or ','. */
    char decimal_mark;
} csv_request;

/* Starts as {0}. The caller clears `times`, also after a failure. */
typedef struct {
    distribution times;
    /* "" if there is none. */
    const char *heading;
    /* Rows in which only this column is empty, and the first of them. */
    uint64_t blank_count;
    position first_blank_at;
    /* In a file of one column, where a blank is an empty row: the first between values, or 0. */
    uint32_t first_empty_line;
} csv_times;

/* `bytes` are the file's, in any encoding that a scenario may have. Fails through `in`, which
 * takes up to three times their size. */
void csv_read_times(reader *in, char *bytes, size_t size_bytes, const csv_request *request,
                    csv_times *result);
