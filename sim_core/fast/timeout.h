/* A timer for deadlines that are mostly postponed or cancelled, such as TCP's. Neither touches the
 * event queue: the timer wakes at the time that it was queued for, and only then checks the
 * deadline. */
#pragma once

#include "sim_core/fast/fabric.h"

typedef struct {
    /* SIM_NEVER while it is not set. */
    int64_t due_ns;
    uint64_t order;
    /* Its time is SIM_NEVER while it is not queued. */
    sim_timer timer;
    sim_timer_callback *callback;
    void *context;
} timeout;

void timeout_init(timeout *self, sim *run, sim_timer_callback *callback, void *context);

/* Leaves the queue, so that the memory can be used again. */
void timeout_clear(timeout *self);

/* The slow path of timeout_set(). */
void timeout_queue(timeout *self);

static inline void timeout_set(timeout *self, fabric *net, int64_t delay_ns) {
    self->due_ns = net->run->now_ns + delay_ns;
    self->order = net->next_order++;
    if (self->due_ns < self->timer.event.at_ns) {
        timeout_queue(self);
    }
}

static inline void timeout_cancel(timeout *self) {
    self->due_ns = SIM_NEVER;
}

static inline bool timeout_is_set(const timeout *self) {
    return self->due_ns != SIM_NEVER;
}
