/* A node's server, or its PLC task, stands still for a time. */
#include "models/disturbances/disturbance.h"

/* The server takes no request, works on none and sends no answer. Scans go on. */
static void stall_server(plant_assembly *plant, const fault_config *config, int64_t until_ns) {
    server *stalled = plant->nodes[config->node].server;
    if (stalled != NULL) {
        server_stall(stalled, until_ns);
    }
}

const fault_kind server_stall_fault = {{"server_stall", WORDS("node", DISTURBANCE_KEYS), "a stall"},
                                       .mechanism = FAULT_BY_DISTURBANCE,
                                       .needs_length = true,
                                       .disturb = stall_server,
                                       .stalls_only_server = true};

/* The longest that it can be; for a length without such a limit, its mean, median or least. */
static int64_t foreseeable_ns(const sim_delay *lasts) {
    int64_t longest_ns = 0;
    switch (lasts->kind) {
    case SIM_CONSTANT:
        return lasts->constant_ns;
    case SIM_UNIFORM:
        return lasts->uniform.high_ns;
    case SIM_EXPONENTIAL:
        return lasts->exponential.mean_ns;
    case SIM_NORMAL:
        return lasts->normal.mean_ns;
    case SIM_LOGNORMAL:
        return lasts->lognormal.median_ns;
    case SIM_GAMMA:
        return lasts->gamma.mean_ns;
    case SIM_PARETO:
        return lasts->pareto.minimum_ns;
    case SIM_EMPIRICAL:
        for (size_t i = 0; i < lasts->empirical.count; i++) {
            longest_ns = larger(longest_ns, lasts->empirical.samples_ns[i]);
        }
    }
    return longest_ns;
}

static void expect_task_stall(plant_assembly *plant, const fault_config *config) {
    if (config->at.count > 0 || config->rate_hz > 0 || config->every_ns > 0) {
        plc_expect_stall(plant->nodes[config->node].cycle, foreseeable_ns(&config->lasts));
    }
}

/* The scan that is due starts when the stall ends, and those due meanwhile are dropped. */
static void stall_task(plant_assembly *plant, const fault_config *config, int64_t until_ns) {
    plc_stall(plant->nodes[config->node].cycle, until_ns);
}

const fault_kind task_stall_fault = {{"task_stall", WORDS("node", DISTURBANCE_KEYS), "a stall"},
                                     .mechanism = FAULT_BY_DISTURBANCE,
                                     .needs_length = true,
                                     .prepare = expect_task_stall,
                                     .disturb = stall_task,
                                     .delays_scans = true};
