/* The port by which a switch reaches a host. The tree hangs from the first switch, and switches
 * are ranked so that those below any one have consecutive ranks. That takes the place of a table
 * of all hosts in each switch, so memory grows with hosts plus switches. */
#pragma once

#include "sim_core/kernel/sim.h"
#include "sim_core/switching/port_plan.h"

typedef struct {
    /* The host sends from `port`, whose far end is `far_node`. */
    uint32_t port, far_node;
} host_route;

typedef struct {
    /* It and those below it have `span` ranks from `rank` on. */
    uint32_t rank, span;
    uint32_t up_port;
    /* In `by_depth`, where their ranks ascend. */
    uint32_t first_child, child_count;
    /* Its ports to other switches, linked by `next_trunks`. */
    uint32_t first_trunk;
} switch_route;

typedef struct {
    const sim_network *network;
    host_route *hosts;
    /* By node. */
    switch_route *switches;
    uint32_t *by_depth;
    /* By port. */
    uint32_t *next_trunks;
} route_map;

void routes_init(route_map *self, sim *run, const sim_network *network);

/* `is_in_tree` is by link. Those that join switches must span them. */
void routes_follow(route_map *self, const bool *is_in_tree);

/* The search that routes_port() makes when the host is on another switch. */
uint32_t routes_trunk(const route_map *self, uint32_t from_switch, uint32_t to_switch);

static inline uint32_t routes_port(const route_map *self, uint32_t switch_node, uint32_t host) {
    host_route to = self->hosts[host];
    return to.far_node == switch_node ? to.port ^ 1 : routes_trunk(self, switch_node, to.far_node);
}
