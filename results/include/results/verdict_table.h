/* The rows of the `verdicts` view: a derived table, see results/table.h. */
#ifndef RESULTS_VERDICT_TABLE_H
#define RESULTS_VERDICT_TABLE_H

#include "results/table.h"

typedef struct {
    const char *function, *requirement;
    double target, estimate, bound;
    /* "pass", "fail" or "inconclusive". */
    const char *verdict;
} results_verdict_row;

extern const results_table results_verdict_table;

#endif
