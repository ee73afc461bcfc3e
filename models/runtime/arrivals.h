/* When one client of a load sends: periodically or as a Poisson process, tied to no scan. */
#pragma once

#include "models/runtime/plant_config.h"
#include "sim_core/kernel/timer.h"

/* Must not move after its init. Its members are private. */
typedef struct {
    sim *run;
    const load_config *config;
    uint32_t client;
    sim_timer_callback *arrived;
    void *context;
    sim_random *random;
    sim_timer timer;
    /* 0 until it has started. */
    double rate_hz;
    sim_hazard poisson;
    /* Periodic ones are counted in periods from `origin_ns`, so that rounding does not add up. */
    int64_t origin_ns;
    double position;
} arrivals;

void arrivals_init(arrivals *self, sim *run, const load_config *config, uint32_t client,
                   sim_timer_callback *arrived, void *context);

/* From now or the load's start, whichever is later. Does nothing at rate 0, or a second time. */
void arrivals_start(arrivals *self, double rate_hz);
