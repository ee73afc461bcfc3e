/* From a scenario file to typed values. Loading checks every point of the sweep, so that bad
 * input is found before anything is written. docs/scenario.md is the reference for users. */
#ifndef EXPERIMENTS_SCENARIO_H
#define EXPERIMENTS_SCENARIO_H

#include "models/plant_config.h"
#include "results/verdicts.h"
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

/* The same for a scenario that is in memory, such as the scenario_resolved_yaml() that a database
 * holds. `source` stands for the file's path in messages. `text` is copied, and cannot extend a
 * file. An override takes its key out of the sweep, so it may renumber the points. */
scenario *scenario_load_text(const char *text, const char *source, const char *const *overrides,
                             size_t override_count, scenario_error *error);

/* A scenario without a sweep that is the point `index` of `self`, with `overrides` on top. Its
 * runs draw the same random numbers, and what follows a key, as `call_timeout` follows `timeout`,
 * follows the override. It borrows nothing. NULL on a bad override. */
scenario *scenario_load_point(const scenario *self, uint32_t index, const char *const *overrides,
                              size_t override_count, scenario_error *error);

/* Takes NULL too. */
void scenario_free(scenario *self);

/* False if it asks for an engine that this build lacks. Loading does not ask that, since results
 * that another build made must still open. */
bool scenario_can_run(const scenario *self, scenario_error *error);

#define SCENARIO_NS3_ADVICE "this sclsim was built without ns-3; install that and build it again"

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

/* One step of a safety function: a connection, or several side by side, as a multicast's legs are.
 */
typedef struct {
    /* Indices into the plant's connections; at least one. */
    const uint32_t *connections;
    uint32_t connection_count;
} function_hop;

/* A safety function and what it must achieve. It responds when the slowest connection of each hop
 * has, one hop after the other. It trips, is unavailable or fails when any connection does. */
typedef struct {
    const char *name;
    /* In series; at least one. */
    const function_hop *hops;
    uint32_t hop_count;
    /* Those of all its hops, in that order. None comes twice. */
    const uint32_t *connections;
    uint32_t connection_count;
    /* The targets. Each is 0 if it is not required, and at least one is required. */
    int64_t response_time_ns;
    double spurious_trips_per_h;
    double availability;
    uint8_t sil;
    /* The units in which the scenario gives those two targets. */
    results_unit response_time_unit, spurious_trips_unit;
} function_config;

typedef enum { ESTIMATOR_COUNTING, ESTIMATOR_SPLITTING } estimator_kind;

/* One point of the sweep. It borrows from its scenario. */
typedef struct {
    const char *engine;
    int64_t duration_ns;
    /* At most INT64_MAX. */
    uint64_t seed;
    plant_config plant;
    topology_config network;
    /* For each connection, the key path of its entry, such as "connections.estop". The legs of a
     * multicast share one, and so do the copies of a cell's connection. */
    const char *const *connection_paths;
    const function_config *functions;
    uint32_t function_count;
    /* The same at every point. With ESTIMATOR_SPLITTING, the engine is `fast`. */
    estimator_kind estimator;
    /* When splitting stops: at this half-width of the 95 % interval over the estimate, or after
     * this much simulated time for one function. Both are above 0. */
    double splitting_precision;
    int64_t splitting_budget_ns;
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
