/* A node is without power for a time, and then starts afresh. */
#include "models/disturbances/disturbance.h"
#include "sim_core/kernel/socket.h"

typedef struct power_cut {
    sim *run;
    uint32_t host;
    plc *cycle;
    int64_t until_ns;
    sim_timer timer;
} power_cut;

static void restore_power(void *context) {
    power_cut *self = context;
    sim_host_start(self->run, self->host);
    plc_set_power(self->cycle, true);
}

static void prepare(plant_assembly *plant, const fault_config *config) {
    plant_node *node = &plant->nodes[config->node];
    if (node->power_cut == NULL) {
        sim *run = plant->log.run;
        power_cut *self = node->power_cut = sim_alloc(run, 1, sizeof *self);
        *self = (power_cut){.run = run, .host = config->node, .cycle = node->cycle};
        sim_timer_init(&self->timer, run, restore_power, self);
    }
}

static void cut_power(plant_assembly *plant, const fault_config *config, int64_t until_ns) {
    power_cut *self = plant->nodes[config->node].power_cut;
    if (plc_has_power(self->cycle)) {
        /* The host stops first, so that no model can still close its connections. */
        sim_host_stop(self->run, self->host);
        plc_set_power(self->cycle, false);
    }
    self->until_ns = larger(self->until_ns, until_ns);
    sim_timer_set(&self->timer, self->until_ns);
}

const fault_kind restart_fault = {{"restart", .keys = WORDS("node", DISTURBANCE_KEYS)},
                                  .mechanism = FAULT_BY_DISTURBANCE,
                                  .needs_length = true,
                                  .prepare = prepare,
                                  .disturb = cut_power,
                                  .restarts_node = true};
