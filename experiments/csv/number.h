/* A cell's number as people and spreadsheets write it, read without the locale. */
#pragma once

#include "experiments/csv/records.h"

typedef struct {
    /* With `mark`, if it has one, taken as the decimal mark. */
    double value;
    /* The decimal mark that it has or implies: '.', ',' or 0. */
    char mark;
    /* Like 1,234, in which the mark might separate thousands instead. */
    bool is_ambiguous;
    /* Like 1 234, which might be two numbers. */
    bool has_space;
    /* The size of the unit of time that follows it, or 0. */
    int64_t unit_ns;
} csv_number;

/* False unless the cell is a number with nothing after it but a unit of time, or a PLC literal. */
bool csv_number_read(csv_cell cell, csv_number *number);

/* The size of a unit such as "ms" or "seconds", or 0 for any other word. */
int64_t csv_unit_ns(csv_cell name);

enum { CSV_SCALED_UNIT = -1 };

/* The size of the unit in a heading such as "rtt_ms" or "Delay [ms] A", or 0. CSV_SCALED_UNIT for
 * one such as "Delay [100 ns]". */
int64_t csv_heading_unit_ns(csv_cell heading);
