/* From a scenario file to typed values. Loading checks every point of the sweep, so that bad
 * input is found before anything is written. docs/scenario.md is the reference for users. */
#ifndef EXPERIMENTS_SCENARIO_H
#define EXPERIMENTS_SCENARIO_H

#include "models/plant_config.h"
#include "results/writer.h"
#include "sim_core/sim.h"
#include "topologies/topology.h"

/* A file with its `extends` and overrides applied: all the points of one sweep. */
typedef struct scenario scenario;

/* "FILE:LINE:COLUMN: PATH: cause", without a newline. */
typedef struct {
    char text[2048];
} scenario_error;

/* `overrides` are the PATH=VALUE arguments of --set, applied in order. NULL on bad input. */
scenario *scenario_load(const char *path, const char *const *overrides, size_t override_count,
                        scenario_error *error);

/* Takes NULL too. */
void scenario_free(scenario *self);

/* The strings of these hold until scenario_free(). The name is safe as a folder's name. */
const char *scenario_name(const scenario *self);
const char *scenario_description(const scenario *self);
double scenario_confidence(const scenario *self);
uint32_t scenario_point_count(const scenario *self);
uint64_t scenario_run_count(const scenario *self);

/* One file that needs no other and gives the same runs, with every default written out. */
const char *scenario_resolved_yaml(const scenario *self);

/* Settings that are valid but probably not meant, worded like errors. NULL past the last. */
const char *scenario_warning(const scenario *self, size_t index);

/* One point of the sweep. It borrows from its scenario. */
typedef struct {
    const char *engine;
    int64_t duration_ns;
    /* At most INT64_MAX. */
    uint64_t seed;
    plant_config plant;
    topology_config network;
    /* Its index, replications, swept values, measured bands and fitted settings. */
    results_point description;
} scenario_point;

/* The last swept key changes fastest. NULL only if there is no memory. */
scenario_point *scenario_point_create(const scenario *self, uint32_t index);
void scenario_point_free(scenario_point *point);

const sim_engine *scenario_point_engine(const scenario_point *point);
/* The caller frees it. NULL only if there is no memory. */
sim_network *scenario_point_network(const scenario_point *point);

/* As a scenario spells them. */
const char *scenario_fault_kind_name(fault_kind kind);
const char *scenario_fault_direction_name(fault_direction direction);

/* The candidate that `word` is most likely a slip for, or NULL. The list ends with NULL. */
const char *scenario_nearest_word(const char *word, const char *const *candidates);

#endif
