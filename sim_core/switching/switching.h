/* The part of a run's network that both engines share: which links carry frames, the routes over
 * them, and the counters and taps. The engines move the frames. */
#pragma once

#include "sim_core/kernel/tap.h"
#include "sim_core/kernel/timer.h"
#include "sim_core/switching/routes.h"

typedef struct switching {
    sim *run;
    const sim_network *network;
    route_map routes;

    /* By link. NULL until one fails. */
    struct link_state *links;
    bool *is_in_tree;
    bool has_standby;
    /* By node, for working out a tree. */
    uint32_t *groups;

    sim_traffic_counters counters[SIM_TRAFFIC_CLASSES];
    sim_drop_callback *dropped;
    void *drop_context;
    /* By host. NULL until one is tapped. */
    struct host_tap *taps;
} switching;

/* Call this before the engine is created. */
switching *switching_create(sim *run, const sim_network *network);

/* Call this after the engine is created. It blocks the standby links, and schedules the outages. */
void switching_start(switching *self);

switching *switching_of(sim *run);

/* A link is down until each failure has had its repair. */
void switching_fail(switching *self, uint32_t link);
void switching_repair(switching *self, uint32_t link);

/* outages.c */
void outages_start(switching *self);

/* taps.c */
void switching_count_drop(switching *self, sim_drop drop);

static inline void switching_count_wait(switching *self, sim_traffic_class traffic_class,
                                        int64_t wait_ns) {
    if (wait_ns > self->counters[traffic_class].longest_wait_ns) {
        self->counters[traffic_class].longest_wait_ns = wait_ns;
    }
}

bool switching_is_tapped(const switching *self, uint32_t host);

/* Fills in the time, the addresses, the time to live and the window, and tells the observer. */
void switching_show(const switching *self, sim_tapped_frame *frame);
