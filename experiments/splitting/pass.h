/* A pass: one plain run, with a seed and phases of its own, cut into windows of which some are
 * split. Whatever earlier passes have taught it, its estimate is unbiased. */
#pragma once

#include "experiments/splitting/splitting.h"
#include "experiments/splitting/strata.h"
#include "experiments/splitting/window.h"

/* Sums over the windows that were split. A window's trips are divided by its chance of that. */
typedef struct {
    double windows, windows_with_trips, trips, squares, queueing_trips, steepness, simulated_s;
    /* The least `longest_backlog_weight` of any window that has a lead. */
    double lightest_backlog_weight;
    /* The sums of the sampling weights, which are 1 over that chance, and of their squares. */
    double weights, weight_squares;
    /* Summed over the windows that have a lead. */
    double lead_backlog_ns[BACKLOGS], backlog_ns[BACKLOGS];
} window_sums;

/* One of the function's connections. */
typedef struct {
    /* Its times and its chance are set anew for each window. */
    window_plan plan;
    strata choice;
    trip_paths paths;
    /* The rest describes the last pass. `trips` is a difference estimator: each window adds a
     * cautious guess at its trips, and each one that is split adds the error of its guess, divided
     * by its chance of being chosen. So it matters little how many are chosen. */
    double trips;
    window_sums found;
    uint64_t counted_trips;
    double process_values_h;
    /* The last three half windows, the newest first. */
    span_summary spans[3];
} split_connection;

typedef struct {
    const splitting_request *request;
    const sim_network *network;
    split_connection *connections;
    /* A window lasts twice its lead. */
    int64_t lead_ns;
    /* The duration, or in a steady plant less. */
    int64_t pass_ns;
    /* About how many windows a pass splits for each connection. */
    double effort;
    /* The time that all passes so far have simulated. */
    double simulated_s;
    /* What that will probably come to, for the request's `advanced`; 0 in the pilot. */
    double expected_s;

    /* Private. */
    window_tools tools;
    sim_snapshot *starts[2], *plain;
} splitter;

typedef enum { PASS_DONE, PASS_OVER_BUDGET, PASS_NO_ROOM, PASS_ABANDONED } pass_end;

/* It must be cleared before `arena` is. */
void splitter_init(splitter *self, base_arena *arena, const splitting_request *request,
                   const sim_network *network);
void splitter_clear(splitter *self);

double splitter_windows_per_pass(const splitter *self);

/* Gives up once `simulated_s` is past `limit_s`. */
pass_end splitter_pass(splitter *self, double limit_s);
