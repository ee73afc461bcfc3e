#include "models/applications/saw/stopwatch.h"

void stopwatch_init(stopwatch *self, sim *run) {
    *self = (stopwatch){0};
    sim_histogram_init(&self->figures.times, run);
}

/* A saw that still runs a whole bound after the release was not stopped by that press. */
static void give_up_if_overdue(stopwatch *self, int64_t now_ns, int64_t bound_ns) {
    if (self->is_timing && !self->is_pressed && now_ns > self->released_ns + bound_ns) {
        self->is_timing = false;
        self->figures.missed++;
    }
}

void stopwatch_press(stopwatch *self, bool is_pressed, int64_t now_ns, int64_t bound_ns) {
    give_up_if_overdue(self, now_ns, bound_ns);
    self->is_pressed = is_pressed;
    self->is_idle = is_pressed && !self->is_running;
    if (!is_pressed) {
        self->released_ns = now_ns;
    } else if (!self->is_timing) {
        self->figures.presses++;
        self->figures.idle += self->is_idle;
        self->is_timing = self->is_running;
        self->pressed_ns = now_ns;
    }
}

void stopwatch_run(stopwatch *self, bool is_running, int64_t now_ns, int64_t bound_ns) {
    give_up_if_overdue(self, now_ns, bound_ns);
    self->is_running = is_running;
    if (is_running && self->is_pressed) {
        /* The saw has started during the press, so the press is timed after all. */
        self->figures.idle -= self->is_idle;
        self->figures.presses += !self->is_idle;
        self->is_idle = false;
        self->is_timing = true;
    } else if (!is_running && self->is_timing) {
        self->is_timing = false;
        sim_histogram_add(&self->figures.times, now_ns - self->pressed_ns);
    }
}

saw_stop_measurements stopwatch_measure(const stopwatch *self, int64_t now_ns, int64_t bound_ns) {
    saw_stop_measurements figures = self->figures;
    figures.bound_ns = bound_ns;
    if (self->is_timing) {
        ++*(now_ns > self->pressed_ns + bound_ns ? &figures.missed : &figures.open);
    }
    return figures;
}
