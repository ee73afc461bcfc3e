#include "sim_core/kernel/run.h"

#include <assert.h>

void sim_timer_init(sim_timer *timer, sim *run, sim_timer_callback *callback, void *context) {
    *timer = (sim_timer){.run = run, .callback = callback, .context = context};
}

void sim_timer_init_scan(sim_timer *timer, sim *run, sim_timer_callback *callback, void *context) {
    sim_timer_init(timer, run, callback, context);
    timer->scan_rank = ++run->scan_count;
}

static inline void add(sim_timer *timer, int64_t at_ns) {
    sim *run = timer->run;
    uint64_t order = timer->scan_rank != 0 ? timer->scan_rank : run->next_timer_order++;
    event_queue_add(&run->timers, &timer->event, at_ns, order);
}

RARELY_CALLED static void move(sim_timer *timer, int64_t at_ns) {
    assert(at_ns >= timer->run->now_ns);
    sim_timer_cancel(timer);
    add(timer, at_ns);
}

void sim_timer_set(sim_timer *timer, int64_t at_ns) {
    if (sim_timer_is_set(timer) || at_ns < timer->run->now_ns) {
        move(timer, at_ns);
    } else {
        add(timer, at_ns);
    }
}

void sim_timer_set_after(sim_timer *timer, int64_t delay_ns) {
    sim_timer_set(timer, timer->run->now_ns + delay_ns);
}

void sim_timer_cancel(sim_timer *timer) {
    if (sim_timer_is_set(timer)) {
        event_queue_remove(&timer->run->timers, &timer->event);
    }
}

void sim_timer_set_or_cancel(sim_timer *timer, int64_t at_ns) {
    if (at_ns == SIM_NEVER) {
        sim_timer_cancel(timer);
    } else {
        sim_timer_set(timer, at_ns);
    }
}

int64_t sim_next_timer_ns(const sim *run) {
    return event_queue_first(&run->timers)->at_ns;
}

void sim_advance_to(sim *run, int64_t now_ns) {
    assert(now_ns >= run->now_ns && now_ns <= sim_next_timer_ns(run));
    run->now_ns = now_ns;
    const sim_event engine_turn = {.at_ns = now_ns, .order = FIRST_ENGINE_ORDER};
    while (event_is_before(event_queue_first(&run->timers), &engine_turn)) {
        fire_first_timer(run);
    }
}
