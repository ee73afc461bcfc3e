/* Cuts CSV text into records and cells, as RFC 4180 has it and as spreadsheets bend it. */
#pragma once

#include "experiments/input/reader.h"

enum { CSV_MOST_CELLS = 1024 };

/* Within the text, without its quotes and outer spaces. A quote inside is still doubled. */
typedef struct {
    const char *text;
    size_t size_bytes;
} csv_cell;

typedef struct {
    position at;
    /* The number of cells up to the last one that is not empty, and the number of all cells. */
    size_t filled_count, count;
    csv_cell cells[CSV_MOST_CELLS];
} csv_record;

/* A copy reads on independently. */
typedef struct {
    const char *text;
    position at;
    /* '\n' if there is only one column. */
    char separator;
    /* The last line that was skipped as a comment but may be a row, such as "#7,1.5"; or 0. */
    uint32_t doubtful_line;
} csv_cursor;

/* The separator is that of a first line such as "sep=;", or else is found from the rows. */
csv_cursor csv_open(const char *text, const char *source);

/* Passes over empty rows and those that start with '#'. False at the end. */
bool csv_next(reader *in, csv_cursor *cursor, csv_record *record);

/* Empty beyond the record's end. */
csv_cell csv_cell_at(const csv_record *record, size_t index);

const char *csv_cell_text(reader *in, csv_cell cell);
