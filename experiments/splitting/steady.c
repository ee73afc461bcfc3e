#include "experiments/splitting/steady.h"

enum { WINDOWS_PER_PASS = 200, CYCLES_PER_PASS = 200 };

/* Client/Server connections begin in step with each other, and may take hours to slip apart. */
static bool are_connections_steady(const plant_config *setup) {
    uint32_t clients = 0;
    for (uint32_t i = 0; i < setup->connection_count; i++) {
        const connection_config *one = &setup->connections[i];
        if (one->activate_fsv.at.count > 0 || one->test_mode.at.count > 0 ||
            one->disable.at.count > 0 || one->itinerary.count > 0) {
            return false;
        }
        clients += !one->mapper->is_cyclic;
    }
    return clients <= 1;
}

/* Drift and restarts move the phases. */
static bool are_nodes_steady(const plant_config *setup) {
    for (uint32_t i = 0; i < setup->node_count; i++) {
        if (setup->nodes[i].drift_ppm != 0) {
            return false;
        }
    }
    for (uint32_t i = 0; i < setup->disturbance_count; i++) {
        const fault_config *one = &setup->disturbances[i];
        if (one->kind->restarts_node || one->at.count > 0 || one->every_ns > 0) {
            return false;
        }
    }
    return true;
}

static bool is_network_steady(const sim_network *network) {
    for (size_t i = 0; i < network->link_count; i++) {
        if (network->links[i].is_wireless) {
            return false;
        }
    }
    for (size_t i = 0; network->switch_list != NULL && i < network->switch_count; i++) {
        if (network->switch_list[i].settings.scheduling == SIM_GATED) {
            return false;
        }
    }
    return network->switches.scheduling != SIM_GATED && network->outage_count == 0;
}

/* Load may fill a queue ever so slowly, and what a fault does depends on the error interval. */
static bool is_steady(const plant_config *setup, const sim_network *network) {
    return setup->load_count == 0 && setup->fault_count == 0 && setup->application_count == 0 &&
           are_connections_steady(setup) && are_nodes_steady(setup) && is_network_steady(network);
}

/* The least common multiple, or SIM_LONGEST_NS. A period of 0 is none. */
static int64_t joint_cycle_ns(int64_t cycle_ns, int64_t period_ns) {
    int64_t divisor_ns = cycle_ns;
    for (int64_t rest_ns = period_ns; rest_ns > 0;) {
        int64_t next_ns = divisor_ns % rest_ns;
        divisor_ns = rest_ns;
        rest_ns = next_ns;
    }
    int64_t factor = period_ns > 0 ? period_ns / divisor_ns : 1;
    return cycle_ns > SIM_LONGEST_NS / factor ? SIM_LONGEST_NS : cycle_ns * factor;
}

/* After which the scans and the publishers stand to each other as they did at first. */
static int64_t plant_cycle_ns(const plant_config *setup) {
    int64_t cycle_ns = 1;
    for (uint32_t i = 0; i < setup->node_count; i++) {
        cycle_ns = joint_cycle_ns(cycle_ns, setup->nodes[i].scan_ns);
    }
    for (uint32_t i = 0; i < setup->connection_count; i++) {
        cycle_ns = joint_cycle_ns(cycle_ns, setup->connections[i].publish_interval_ns);
    }
    return cycle_ns;
}

int64_t steady_pass_ns(const scenario_point *point, const sim_network *network, int64_t window_ns) {
    int64_t windows = plant_cycle_ns(&point->plant) / (window_ns / CYCLES_PER_PASS + 1) + 1;
    windows = windows > WINDOWS_PER_PASS ? windows : WINDOWS_PER_PASS;
    return is_steady(&point->plant, network) && windows < point->duration_ns / window_ns
               ? windows * window_ns
               : point->duration_ns;
}
