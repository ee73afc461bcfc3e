/* What one direction of a link leaves to chance. */
#ifndef SIM_CORE_SWITCHING_CHANCE_H
#define SIM_CORE_SWITCHING_CHANCE_H

#include "sim_core/switching/switching.h"

typedef struct {
    const sim_link_settings *settings;
    sim_random *losses, *delays;
    /* At most one of the two is not NULL. The clock serves both directions. */
    sim_random *frame_bursts;
    const struct burst_clock *clock;
    bool is_in_frame_burst;
} link_chance;

/* `opposite` is the other direction's if that has had its init, and otherwise NULL. */
void link_chance_init(link_chance *self, switching *net, uint32_t port_number,
                      const link_chance *opposite);

static inline bool link_chance_has_bursts(const link_chance *self) {
    return self->frame_bursts != NULL || self->clock != NULL;
}

/* Whether a frame's fate must be drawn just when it starts, and not before. */
static inline bool link_chance_goes_by_time(const link_chance *self) {
    return self->clock != NULL;
}

typedef struct {
    /* Drawn for a lost frame too, so that the n-th frame's delay does not depend on the loss. */
    int64_t delay_ns;
    bool is_lost;
} frame_fate;

/* For the next frame. */
frame_fate link_chance_draw(link_chance *self);

#endif
