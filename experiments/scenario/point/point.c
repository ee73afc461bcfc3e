/* From a point to what an engine needs. */
#include "experiments/scenario/point/point.h"

#include <assert.h>
#include <string.h>

const sim_engine *scenario_point_engine(const scenario_point *point) {
    return strcmp(point->engine, "fast") == 0 ? &sim_fast_engine : &sim_ns3_engine;
}

const sim_network *scenario_point_network(base_arena *arena, const scenario_point *point) {
    const char **names = arena_alloc(arena, point->plant.node_count, sizeof *names);
    for (uint32_t i = 0; i < point->plant.node_count; i++) {
        names[i] = point->plant.nodes[i].name;
    }
    const sim_network *network = topology_build(arena, &point->network, names,
                                                point->plant.node_count, &(topology_problem){0});
    assert(network != NULL && "loading has checked every point");
    return network;
}

timing_subject scenario_point_timing(const scenario_point *point) {
    return (timing_subject){&point->plant, &point->network, point->duration_ns};
}

connection_list function_connections(const function_config *function) {
    return (connection_list){function->connections, function->connection_count};
}

const char *const scenario_fault_directions[] = {"response", "request", NULL};
