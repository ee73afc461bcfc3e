/* Turns a named shape into the switches and links of a sim_network. Host i is node i. */
#ifndef TOPOLOGIES_TOPOLOGY_H
#define TOPOLOGIES_TOPOLOGY_H

#include "sim_core/network.h"

typedef enum {
    /* Every node on one switch. */
    TOPOLOGY_STAR,
    /* Two nodes on one cable. */
    TOPOLOGY_DIRECT,
} topology_kind;

typedef struct {
    topology_kind kind;
    sim_link_settings link;
    sim_switch_settings switches;
    sim_tcp_settings tcp;
} topology_config;

/* Links are named after their nodes, so a new node leaves the others' random streams alone.
 * Returns one block for the caller to free(), which keeps no pointer to `config` or `node_names`.
 * NULL if there is no memory or the shape does not take that many nodes. */
sim_network *topology_build(const topology_config *config, const char *const *node_names,
                            uint32_t node_count);

#endif
