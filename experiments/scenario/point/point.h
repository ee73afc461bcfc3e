/* One point of a scenario's sweep, as typed values. This is all that a simulation or a verdict gets
 * to see of a scenario. */
#pragma once

#include "models/kinds/fault.h"
#include "models/kinds/load.h"
#include "models/kinds/mapper.h"
#include "models/timing/subject.h"
#include "results/store/writer.h"
#include "results/tables/verdicts.h"
#include "sim_core/kernel/sim.h"
#include "topologies/topology.h"

#define SCENARIO_NS3_ADVICE "this sclsim was built without ns-3; install that and build it again"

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

const sim_engine *scenario_point_engine(const scenario_point *point);
/* It borrows from the point, which must outlive it. */
const sim_network *scenario_point_network(base_arena *arena, const scenario_point *point);

/* The point and a function, as models/timing takes them. */
timing_subject scenario_point_timing(const scenario_point *point);
connection_list function_connections(const function_config *function);

/* As a scenario spells them, in the order of fault_direction. */
extern const char *const scenario_fault_directions[];
