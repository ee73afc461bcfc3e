/* What one direction of a link leaves to chance. */
#ifndef SIM_CORE_SWITCHING_CHANCE_H
#define SIM_CORE_SWITCHING_CHANCE_H

#include "sim_core/sim.h"

typedef struct {
    const sim_link_settings *settings;
    sim_random *losses, *delays;
    /* NULL on a link without bursts. */
    sim_random *bursts;
    bool is_in_burst;
    /* Of bursts that go by time. */
    int64_t change_ns;
} link_chance;

/* `end` is the one that sends. */
void link_chance_init(link_chance *self, sim *run, const sim_link *link, uint32_t end);

typedef struct {
    /* Drawn for a lost frame too, so that the n-th frame's delay does not depend on the loss. */
    int64_t delay_ns;
    bool is_lost;
} frame_fate;

/* For the next frame. `start_ns` never goes back. */
frame_fate link_chance_draw(link_chance *self, int64_t start_ns);

#endif
