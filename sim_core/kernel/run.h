/* The inside of a run, shared by the files of sim_core. It is the first thing in its own arena. */
#pragma once

#include "sim_core/kernel/engine.h"
#include "sim_core/kernel/event_queue.h"

/* Address space only: a page costs memory once it is touched. */
#define ARENA_BYTES ((size_t)1 << 30)

/* An event's order is a scan's rank, or counts up from one of these. */
#define FIRST_TIMER_ORDER (UINT64_C(1) << 32)
#define FIRST_ENGINE_ORDER (UINT64_C(1) << 63)

typedef struct named_stream {
    sim_random random;
    /* As given to sim_random_init(). */
    uint64_t source;
    struct named_stream *next;
} named_stream;

struct sim {
    int64_t now_ns;
    /* Of sim_timer. The fast engine keeps its timeouts here too. */
    event_queue timers;
    uint64_t next_timer_order;
    uint32_t scan_count;
    const sim_engine *engine;
    void *engine_state;
    /* NULL in a run without a network. */
    struct switching *net;
    size_t arena_used_bytes;
    bool is_running;
    uint64_t seed;
    uint32_t replication;
    /* All that sim_stream() has made, the newest first. */
    named_stream *streams;
};

/* There is one, and the clock is at its time. */
static inline void fire_first_timer(sim *run) {
    sim_timer *timer = (sim_timer *)event_queue_pop(&run->timers);
    timer->callback(timer->context);
}
