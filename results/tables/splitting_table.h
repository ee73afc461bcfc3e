/* The view `splitting_results`: what one replication found out about one function's trips. */
#pragma once

#include "results/tables/table.h"

/* A replication's work is a number of independent passes, each with a weight w and an estimate y of
 * the trips per hour with process values. The weights add up to 1. */
typedef struct {
    /* The only pointer. NULL unless the row is on its way into the database. */
    const char *function;
    uint64_t passes;
    /* The sum of w y. NAN without passes, or if a connection never had process values. */
    double trips_per_h;
    /* For the interval: the sums of w^2, w^2 y and w^2 y^2, and the largest w y. */
    double w2, w2_y, w2_y2, largest_w_y;
    /* The windows in which the run was split, and the fewest that led to a trip for any one of the
     * function's connections. */
    uint64_t windows, windows_with_trips;
    /* What the passes counted without splitting: all trips, and the time with process values of the
     * connection that had least. */
    uint64_t counted_trips;
    double counted_s;
    /* All the work, with the pilot and every branch. */
    double simulated_s;
    /* The budget kept it from work that the precision needed. */
    bool cut_short;
    /* A results_splitting_obstacle. */
    uint32_t obstacle;
} results_splitting;

/* What kept splitting from a cause of trips. The numbers are stored. */
typedef enum {
    SPLITTING_UNHINDERED = 0,
    SPLITTING_PLANT_TOO_LARGE = 1,
    SPLITTING_SLOW_QUEUE = 2,
    SPLITTING_LONG_BURSTS = 3,
    SPLITTING_LONG_PERIOD = 4,
    SPLITTING_OBSTACLES
} results_splitting_obstacle;

extern const results_table results_splitting_table;
