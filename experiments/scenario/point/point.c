/* From a point to what an engine needs. */
#include "experiments/scenario/point/point.h"

#include <stdlib.h>
#include <string.h>

const sim_engine *scenario_point_engine(const scenario_point *point) {
    return strcmp(point->engine, "fast") == 0 ? &sim_fast_engine : &sim_ns3_engine;
}

sim_network *scenario_point_network(const scenario_point *point) {
    const char **names = calloc(point->plant.node_count, sizeof *names);
    if (names == NULL) {
        return NULL;
    }
    for (uint32_t i = 0; i < point->plant.node_count; i++) {
        names[i] = point->plant.nodes[i].name;
    }
    sim_network *network = topology_build(&point->network, names, point->plant.node_count);
    free(names);
    return network;
}

timing_subject scenario_point_timing(const scenario_point *point) {
    return (timing_subject){&point->plant, &point->network, point->duration_ns};
}

connection_list function_connections(const function_config *function) {
    return (connection_list){function->connections, function->connection_count};
}

const char *const scenario_fault_directions[] = {"response", "request", NULL};
