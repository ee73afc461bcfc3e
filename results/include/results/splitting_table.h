/* The view `splitting_results`: what one replication found out about one function's trips. */
#ifndef RESULTS_SPLITTING_TABLE_H
#define RESULTS_SPLITTING_TABLE_H

#include <stdint.h>

/* A replication's work is a number of independent passes, each with a weight w and an estimate y of
 * the trips per hour with process values. The weights add up to 1. */
typedef struct {
    /* The only pointer. NULL unless the row is on its way into the database. */
    const char *function;
    uint64_t passes;
    /* The sum of w y. NAN if a connection never had process values. */
    double trips_per_h;
    /* The sums of w^2 y^k and of w^3 y^k, for the variance and the skew. */
    double w2, w2_y, w2_y2, w3, w3_y, w3_y2, w3_y3;
    /* The windows in which the run was split, and the fewest that led to a trip for any one of the
     * function's connections. */
    uint64_t windows, windows_with_trips;
    /* What the passes counted without splitting: all trips, and the time with process values of the
     * connection that had least. */
    uint64_t counted_trips;
    double counted_s;
    /* All the work, with the pilot and every branch. */
    double simulated_s;
    /* How often the budget or the memory kept it from work that the precision needed. */
    uint64_t cut_short;
} results_splitting;

#endif
