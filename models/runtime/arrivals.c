#include "models/runtime/arrivals.h"

#include <math.h>

static void schedule(arrivals *self) {
    double offset_ns = self->position / self->rate_hz * (double)SIM_S;
    if (offset_ns <= (double)SIM_LONGEST_NS) {
        sim_timer_set(&self->timer, self->origin_ns + llround(offset_ns));
    }
}

static void follow_hazard(void *context) {
    arrivals *self = context;
    sim_timer_set_or_cancel(&self->timer, self->poisson.next_ns);
}

static void await_poisson(arrivals *self, int64_t from_ns) {
    sim_hazard_await(&self->poisson, from_ns, self->rate_hz);
    follow_hazard(self);
}

static void on_due(void *context) {
    arrivals *self = context;
    self->arrived(self->context);
    if (self->config->arrivals == ARRIVALS_POISSON) {
        await_poisson(self, sim_now_ns(self->run));
    } else {
        self->position++;
        schedule(self);
    }
}

void arrivals_init(arrivals *self, sim *run, const load_config *config, uint32_t client,
                   sim_timer_callback *arrived, void *context) {
    *self = (arrivals){.run = run,
                       .config = config,
                       .client = client,
                       .arrived = arrived,
                       .context = context,
                       .random = sim_stream(run, "arrivals", config->name, client)};
    sim_timer_init(&self->timer, run, on_due, self);
    sim_hazard_init(&self->poisson, self->random, follow_hazard, self);
}

void arrivals_start(arrivals *self, double rate_hz) {
    if (self->rate_hz != 0 || rate_hz == 0) {
        return;
    }
    self->rate_hz = rate_hz;
    self->origin_ns = larger(sim_now_ns(self->run), self->config->start_ns);
    if (self->config->arrivals == ARRIVALS_POISSON) {
        await_poisson(self, self->origin_ns);
        return;
    }
    if (self->client > 0) {
        /* Each further client gets a random phase, as separate programs do not send in step. */
        self->position = sim_random_unit(self->random);
    }
    schedule(self);
}
