/* The inside of a run, shared by the files of sim_core. It is the first thing in its own arena. */
#ifndef SIM_CORE_RUN_H
#define SIM_CORE_RUN_H

#include "sim_core/engine.h"
#include "sim_core/timer.h"

typedef struct {
    int64_t at_ns;
    /* Breaks ties: a scan's rank, or a count of settings that starts above every rank. */
    uint64_t order;
    sim_timer *timer;
} timer_entry;

/* A binary heap from index 1, with room for every timer that exists. */
typedef struct {
    timer_entry *entries;
    uint32_t set_count, timer_count, capacity, scan_count;
    uint64_t settings;
} timer_queue;

struct sim {
    size_t arena_used_bytes;
    int64_t now_ns;
    uint64_t seed;
    uint32_t replication;
    timer_queue timers;
    const sim_engine *engine;
    void *engine_state;
};

#endif
