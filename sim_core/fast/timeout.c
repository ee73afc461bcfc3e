#include "sim_core/fast/timeout.h"

static void wake(void *context) {
    timeout *self = context;
    self->timer.event.at_ns = SIM_NEVER;
    if (!timeout_is_set(self)) {
        return;
    }
    if (self->order != self->timer.event.order) {
        timeout_queue(self);
        return;
    }
    timeout_cancel(self);
    self->callback(self->context);
}

void timeout_init(timeout *self, sim *run, sim_timer_callback *callback, void *context) {
    *self = (timeout){.callback = callback, .context = context};
    sim_timer_init(&self->timer, run, wake, self);
    timeout_clear(self);
}

void timeout_clear(timeout *self) {
    timeout_cancel(self);
    sim_timer_cancel(&self->timer);
    self->timer.event.at_ns = SIM_NEVER;
}

void timeout_queue(timeout *self) {
    event_queue *timers = &self->timer.run->timers;
    event_queue_remove(timers, &self->timer.event);
    event_queue_add(timers, &self->timer.event, self->due_ns, self->order);
}
