/* Maps the points of a stored study to those of a scenario, which may have other replications or
 * other sweep values. Two points are the same if all their settings are, the number of replications
 * and the choice of units aside. A run's random numbers depend on nothing else, so a stored run is
 * then the very run that the scenario would make. */
#pragma once

#include "experiments/scenario/load/scenario.h"
#include "results/read/outline.h"
#include "results/store/transfer.h"

/* Starts as {0}. It keeps its last result for reuse, so use it with one `wanted` only. */
typedef struct {
    /* One for each point of `stored`. */
    results_place *places;

    /* Private. The two scenarios are loaded only if they differ. */
    base_arena arena;
    scenario *stored, *wanted;
    const char *matched_yaml;
    uint32_t matched_count;
} point_mapping;

typedef enum { MAP_STORED_RUNS, MAP_PLANNED_RUNS } point_mapping_scope;

typedef enum {
    /* Every run within the scope has a place in `wanted`. */
    MAPPING_FITS,
    /* `why` says which has none, and what differs. `places` is filled in all the same. */
    MAPPING_DOES_NOT_FIT,
    MAPPING_FAILED,
} point_mapping_result;

/* Only the scenario and the points of `wanted` are read. `why` is worded to follow the database's
 * path. */
point_mapping_result point_mapping_find(point_mapping *self, const results_outline *stored,
                                        const results_outline *wanted, point_mapping_scope scope,
                                        base_error *why);
void point_mapping_clear(point_mapping *self);
