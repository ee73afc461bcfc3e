/* The connection that is tuned, in its scenario. Its timeout is one key, which the legs of a
 * multicast and the copies of a cell share. */
#ifndef EXPERIMENTS_TUNE_SUBJECT_H
#define EXPERIMENTS_TUNE_SUBJECT_H

#include "experiments/scenario/load/scenario.h"
#include "sim_core/base/text.h"

typedef struct {
    /* Without a sweep over the timeout. Every point that is left must meet the requirements. */
    scenario *study;
    /* Such as "connections.estop". */
    const char *path;
    /* The longest scan of its consumers at any point. */
    int64_t scan_ns;
    /* The scenario's own timeout, and the longest that a timeout can be. */
    uint64_t given_scans, most_scans;
    /* Whether a function that holds it has a target for trips or availability. */
    bool has_lower_limit;
    /* Of those functions' response times, the one that allows least; NULL without any. */
    const char *limiting_function, *limiting_point;
    double response_time_ms;
    results_unit response_time_unit;
    /* What that allows, which may be 0. */
    uint64_t allowed_scans;
} tune_subject;

/* False, with a message, if there is no such connection or no function holds it. Clear it in either
 * case. Its strings live in `arena`. */
bool subject_find(base_arena *arena, const scenario *source, const char *name, tune_subject *self);
void subject_clear(tune_subject *self);

int64_t subject_timeout_ns(const tune_subject *self, uint64_t scans);

/* One point of the study with that timeout. */
typedef struct {
    scenario *alone;
    scenario_point *point;
    /* For each function, whether it holds the connection. */
    bool *holds;
    /* Its swept values, or "". */
    const char *label;
} subject_point;

/* False, with a message, if the scenario refuses the timeout. Clear it in either case. */
bool subject_load(base_arena *arena, const tune_subject *self, uint32_t index, uint64_t scans,
                  subject_point *loaded);
void subject_point_clear(subject_point *loaded);

/* The standard's bound as a share of its target, for the function and point where that is largest.
 */
double subject_response_share(const tune_subject *self, uint64_t scans);

#endif
