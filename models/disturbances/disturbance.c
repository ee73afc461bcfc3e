#include "models/disturbances/disturbance.h"
#include "models/runtime/times.h"
#include "sim_core/kernel/socket.h"

typedef struct power_cut {
    sim *run;
    uint32_t host;
    plc *cycle;
    int64_t until_ns;
    sim_timer timer;
} power_cut;

typedef struct {
    sim *run;
    const disturbance_config *config;
    disturbed_node *node;
    disturbance_measurements figures;
    sim_random *lengths;
    sim_timer timer;
    /* The next of its set times, of its periodic ones, and of its Poisson arrivals. */
    size_t next_at;
    int64_t next_periodic_ns;
    sim_hazard arrival;
} disturbance;

const char *disturbance_kind_name(disturbance_kind kind) {
    static const char *const names[] = {[DISTURBANCE_SERVER_STALL] = "server_stall",
                                        [DISTURBANCE_TASK_STALL] = "task_stall",
                                        [DISTURBANCE_RESTART] = "restart"};
    return names[kind];
}

static void restore_power(void *context) {
    power_cut *self = context;
    sim_host_start(self->run, self->host);
    plc_set_power(self->cycle, true);
}

static void cut_power(power_cut *self, int64_t until_ns) {
    if (plc_has_power(self->cycle)) {
        /* The host goes first, so that no model gets to say goodbye. */
        sim_host_stop(self->run, self->host);
        plc_set_power(self->cycle, false);
    }
    self->until_ns = larger(self->until_ns, until_ns);
    sim_timer_set(&self->timer, self->until_ns);
}

static int64_t next_set_time_ns(const disturbance *self) {
    const time_list *at = &self->config->at;
    return self->next_at < at->count ? at->times_ns[self->next_at] : SIM_NEVER;
}

static void schedule(void *context) {
    disturbance *self = context;
    int64_t at_ns =
        smaller(next_set_time_ns(self), smaller(self->next_periodic_ns, self->arrival.next_ns));
    sim_timer_set_or_cancel(&self->timer, at_ns);
}

static void use_up_strike(disturbance *self, int64_t now_ns) {
    if (next_set_time_ns(self) == now_ns) {
        self->next_at++;
    } else if (self->next_periodic_ns == now_ns) {
        self->next_periodic_ns += self->config->every_ns;
    } else {
        sim_hazard_await(&self->arrival, now_ns, self->config->rate_hz);
    }
}

static void strike(void *context) {
    disturbance *self = context;
    int64_t now_ns = sim_now_ns(self->run);
    int64_t lasts_ns = sim_delay_draw_ns(&self->config->lasts, self->lengths);
    self->figures.count++;
    self->figures.total_ns += (double)lasts_ns;
    self->figures.longest_ns = larger(self->figures.longest_ns, lasts_ns);
    use_up_strike(self, now_ns);
    /* Before its end is set: one that begins as this one ends then leaves no gap. */
    schedule(self);

    if (self->config->kind == DISTURBANCE_RESTART) {
        cut_power(self->node->cut, now_ns + lasts_ns);
    } else if (self->config->kind == DISTURBANCE_TASK_STALL) {
        plc_stall(self->node->cycle, now_ns + lasts_ns);
    } else if (self->node->server != NULL) {
        server_stall(self->node->server, now_ns + lasts_ns);
    }
}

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

static void prepare_node(sim *run, const disturbance_config *config, disturbed_node *node) {
    bool can_strike = config->at.count > 0 || config->rate_hz > 0 || config->every_ns > 0;
    if (config->kind == DISTURBANCE_TASK_STALL && can_strike) {
        plc_expect_stall(node->cycle, foreseeable_ns(&config->lasts));
    } else if (config->kind == DISTURBANCE_RESTART && node->cut == NULL) {
        node->cut = sim_alloc(run, 1, sizeof *node->cut);
        *node->cut = (power_cut){.run = run, .host = config->node, .cycle = node->cycle};
        sim_timer_init(&node->cut->timer, run, restore_power, node->cut);
    }
}

static int64_t first_periodic_ns(sim *run, const disturbance_config *config) {
    if (config->every_ns == 0) {
        return SIM_NEVER;
    }
    if (!config->random_phase) {
        return config->phase_ns;
    }
    double share = sim_random_unit(sim_stream(run, "disturbance phase", config->name, 0));
    return (int64_t)(share * (double)config->every_ns);
}

const disturbance_measurements *disturbance_start(sim *run, const disturbance_config *config,
                                                  disturbed_node *node) {
    prepare_node(run, config, node);
    disturbance *self = sim_alloc(run, 1, sizeof *self);
    *self = (disturbance){.run = run,
                          .config = config,
                          .node = node,
                          .lengths = sim_stream(run, "disturbance lengths", config->name, 0),
                          .next_periodic_ns = first_periodic_ns(run, config)};
    sim_timer_init(&self->timer, run, strike, self);
    sim_hazard_init(&self->arrival, sim_stream(run, "disturbance arrivals", config->name, 0),
                    schedule, self);
    sim_hazard_await(&self->arrival, 0, config->rate_hz);
    schedule(self);
    return &self->figures;
}
