/* Adds up the time for which something has stood still. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* All zero at first. */
typedef struct {
    bool is_stalled;
    /* Of the present stall; it may still lie ahead. */
    int64_t since_ns;
    int64_t earlier_ns;
} stall_clock;

static inline int64_t stall_clock_ns(const stall_clock *self, int64_t now_ns) {
    bool is_running = self->is_stalled && now_ns > self->since_ns;
    return self->earlier_ns + (is_running ? now_ns - self->since_ns : 0);
}

static inline void stall_clock_start(stall_clock *self, int64_t since_ns) {
    self->is_stalled = true;
    self->since_ns = since_ns;
}

static inline void stall_clock_stop(stall_clock *self, int64_t now_ns) {
    self->earlier_ns = stall_clock_ns(self, now_ns);
    self->is_stalled = false;
}
