#include "models/disturbances/disturbance.h"

typedef struct {
    sim *run;
    const fault_config *config;
    plant_assembly *plant;
    disturbance_measurements figures;
    sim_random *lengths;
    sim_timer timer;
    /* The next of its set times, of its periodic ones, and of its Poisson arrivals. */
    size_t next_at;
    int64_t next_periodic_ns;
    sim_hazard arrival;
} disturbance;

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

    self->config->kind->disturb(self->plant, self->config, now_ns + lasts_ns);
}

static int64_t first_periodic_ns(sim *run, const fault_config *config) {
    if (config->every_ns == 0) {
        return SIM_NEVER;
    }
    if (!config->random_phase) {
        return config->phase_ns;
    }
    double share = sim_random_unit(sim_stream(run, "disturbance phase", config->name, 0));
    return (int64_t)(share * (double)config->every_ns);
}

const disturbance_measurements *disturbance_start(plant_assembly *plant,
                                                  const fault_config *config) {
    sim *run = plant->log.run;
    if (config->kind->prepare != NULL) {
        config->kind->prepare(plant, config);
    }
    disturbance *self = sim_alloc(run, 1, sizeof *self);
    *self = (disturbance){.run = run,
                          .config = config,
                          .plant = plant,
                          .lengths = sim_stream(run, "disturbance lengths", config->name, 0),
                          .next_periodic_ns = first_periodic_ns(run, config)};
    sim_timer_init(&self->timer, run, strike, self);
    sim_hazard_init(&self->arrival, sim_stream(run, "disturbance arrivals", config->name, 0),
                    schedule, self);
    sim_hazard_await(&self->arrival, 0, config->rate_hz);
    schedule(self);
    return &self->figures;
}
