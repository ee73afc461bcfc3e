/* The connection that is tuned, in its scenario. Its timeout is one key, which the legs of a
 * multicast and the copies of a cell share. Timeouts are counted in scans of its consumer. */
#pragma once

#include "experiments/scenario/load/scenario.h"
#include "experiments/verdicts/requirements/requirements.h"

typedef struct {
    /* Its `function` is NULL if there is no verdict. */
    results_verdict verdict;
    /* The point's swept values, or "". */
    const char *point;
} point_verdict;

typedef struct {
    /* Where its strings live. */
    base_arena *arena;
    /* Without a sweep over the timeout. Every point that is left must meet the requirements. */
    scenario *study;
    /* Such as "connections.estop". */
    const char *path;
    /* The longest scan of its consumers at any point. */
    int64_t scan_ns;
    /* The scenario's own timeout, and the longest that a timeout can be. */
    uint64_t given_scans, most_scans;
    /* Whether a function that holds it has a statistical requirement, and whether one has a
     * requirement with a calculated bound. */
    bool has_lower_limit, has_upper_limit;
    /* Of the latter, the one that allows least, as the fail that a longer timeout would be; and
     * what it allows, which may be 0. */
    point_verdict upper_limit;
    uint64_t allowed_scans;
} tuned_connection;

/* Fails if there is no such connection or no function holds it. Clear it in either case. */
bool tuned_find(base_arena *arena, const scenario *source, const char *name, tuned_connection *self,
                base_error *error);
void tuned_clear(tuned_connection *self);

/* NAN for no scans. */
double tuned_timeout_ms(const tuned_connection *self, uint64_t scans);

/* The largest share of its target that a calculated bound takes; NAN without an upper limit. */
double tuned_share_of_limit(const tuned_connection *self, uint64_t scans);

/* One point of the study with one timeout. */
typedef struct {
    /* It has only the functions that hold the connection. */
    scenario_point point;
    /* Its swept values, or "". */
    const char *label;

    /* Private. */
    scenario *alone;
    scenario_point *whole;
} tuned_point;

/* Fails if the scenario refuses the timeout. Clear it in either case. */
bool tuned_load_point(base_arena *arena, const tuned_connection *self, uint32_t index,
                      uint64_t scans, tuned_point *loaded, base_error *error);
void tuned_clear_point(tuned_point *loaded);
