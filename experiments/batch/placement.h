/* Where stored runs belong in the plan of a scenario, which may have other replications or other
 * sweep values than theirs had. Two points are the same if all their settings are, the number of
 * replications and the choice of units aside. A run's random numbers depend on nothing else, so it
 * is then the very run that the scenario would make. */
#ifndef EXPERIMENTS_BATCH_PLACEMENT_H
#define EXPERIMENTS_BATCH_PLACEMENT_H

#include "results/read/outline.h"
#include "results/store/transfer.h"

/* Zero it before its first use. It remembers its last match, so use it for one `wanted` only. */
typedef struct {
    /* One for each point of `stored`. */
    results_place *places;
    base_arena arena;
    const char *matched_yaml;
    uint32_t matched_count;
} placement;

typedef enum { PLACE_STORED_RUNS, PLACE_PLANNED_RUNS } placement_scope;

typedef enum {
    /* Every such run has its place. */
    PLACEMENT_FITS,
    /* `why` says which has none, and what differs. `places` is filled in all the same. */
    PLACEMENT_MISFITS,
    PLACEMENT_FAILED,
} placement_result;

/* Of `wanted`, only the scenario and the points count. `why` is to follow the database's path. */
placement_result placement_find(placement *self, const results_outline *stored,
                                const results_outline *wanted, placement_scope scope,
                                base_error *why);
void placement_clear(placement *self);

#endif
