/* Timers. Events of the same nanosecond run in this order, on every engine:
 *   1. scan timers, in the order of their creation;
 *   2. other timers, in the order in which they were set;
 *   3. frames that arrive and TCP's timeouts, in the order in which the frames joined their last
 *      queue and the timeouts were set.
 * So a scan sees only what arrived before it began, and an answer that arrives at the very moment
 * of its deadline is late. */
#pragma once

#include "sim_core/kernel/sim.h"

typedef void sim_timer_callback(void *context);

/* A place in a queue of events. Its members are private. */
typedef struct sim_event {
    int64_t at_ns;
    /* Breaks ties. */
    uint64_t order;
    struct sim_event *next, *previous;
    /* 0 while it is in no queue. */
    uint32_t place;
} sim_event;

/* Belongs to the caller, and must not move after its init. Its members are private. */
typedef struct {
    sim_event event;
    sim *run;
    sim_timer_callback *callback;
    void *context;
    /* 0 for a timer that is not a scan's. */
    uint32_t scan_rank;
} sim_timer;

void sim_timer_init(sim_timer *timer, sim *run, sim_timer_callback *callback, void *context);
void sim_timer_init_scan(sim_timer *timer, sim *run, sim_timer_callback *callback, void *context);

/* Fires once at `at_ns`, which is not in the past. Replaces an earlier setting. */
void sim_timer_set(sim_timer *timer, int64_t at_ns);
void sim_timer_set_after(sim_timer *timer, int64_t delay_ns);

/* Does nothing if it is not set. */
void sim_timer_cancel(sim_timer *timer);

/* Cancels it if `at_ns` is SIM_NEVER. */
void sim_timer_set_or_cancel(sim_timer *timer, int64_t at_ns);

static inline bool sim_timer_is_set(const sim_timer *timer) {
    return timer->event.place != 0;
}
