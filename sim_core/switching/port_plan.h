/* What the network's data says of each port. A port is one end of a link, and sends in one of its
 * directions. Ports are numbered 2 * link + end, so port ^ 1 is the opposite one. */
#pragma once

#include "sim_core/kernel/network.h"

static inline uint32_t port_node(const sim_network *network, uint32_t port_number) {
    return network->links[port_number / 2].ends[port_number % 2];
}

/* Whether it joins two switches. */
static inline bool link_is_trunk(const sim_network *network, uint32_t link) {
    const uint32_t *ends = network->links[link].ends;
    return ends[0] >= network->host_count && ends[1] >= network->host_count;
}

typedef struct {
    uint32_t queue_frames;
    sim_scheduling scheduling;
    const sim_gate_settings *gates;
    bool clears_priority;
    /* The node at the other end, and its forwarding delay. */
    uint32_t far_node;
    int64_t far_delay_ns;
} port_plan;

port_plan port_plan_of(const sim_network *network, uint32_t port_number);
