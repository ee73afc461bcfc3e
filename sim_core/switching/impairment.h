/* The random loss and delay of one direction of a link. */
#pragma once

#include "sim_core/switching/switching.h"

typedef struct {
    const sim_link_settings *settings;
    sim_random *losses, *delays;
    /* At most one of the two is not NULL. The clock serves both directions. */
    sim_random *frame_bursts;
    const struct burst_clock *clock;
    bool is_in_frame_burst;
} link_impairment;

/* `opposite` is the other direction's if that has had its init, and otherwise NULL. */
void link_impairment_init(link_impairment *self, switching *net, uint32_t port_number,
                          const link_impairment *opposite);

static inline bool link_impairment_has_bursts(const link_impairment *self) {
    return self->frame_bursts != NULL || self->clock != NULL;
}

/* Whether a frame's fate must be drawn just when it starts, and not before. */
static inline bool link_impairment_goes_by_time(const link_impairment *self) {
    return self->clock != NULL;
}

typedef struct {
    /* Drawn for a lost frame too, so that the n-th frame's delay does not depend on the loss. */
    int64_t delay_ns;
    bool is_lost;
} frame_fate;

/* Draws the loss and the delay of the next frame. */
frame_fate link_impairment_draw(link_impairment *self);
