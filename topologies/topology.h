/* Turns a named shape into the switches and links of a sim_network. Host i is node i.
 *
 * A node's link has the node's name, so a new node leaves the others' random streams alone. A link
 * between the switches of nodes a and b, or between switches a and b, is called "a--b". */
#pragma once

#include "sim_core/base/error.h"
#include "sim_core/kernel/network.h"

typedef enum {
    /* Every node on one switch, called "switch". */
    TOPOLOGY_STAR,
    /* Two nodes on one cable. */
    TOPOLOGY_DIRECT,
    /* Each node on a switch of its own, called "NODE-switch", and those in a row. */
    TOPOLOGY_LINE,
    /* A line with a standby link from the last switch to the first. */
    TOPOLOGY_RING,
    /* Just the switches and links that are listed. */
    TOPOLOGY_CUSTOM,
    /* A star of the access points and of the nodes that are no stations. */
    TOPOLOGY_WIFI,
} topology_kind;

/* A gate control list in short: the cycle opens with a window for safety frames alone, and the
 * rest is for the others alone. It is used where `gates.entry_count` is 0. */
typedef struct {
    /* 0 is the fewest whole milliseconds that hold 8 full frames on the slowest link. */
    int64_t cycle_ns;
    /* 0 is a quarter of the cycle. */
    int64_t safety_window_ns;
} topology_window;

typedef struct {
    const char *name;
    sim_switch_kind kind;
    /* Complete: nothing is taken from the network's. */
    sim_switch_settings settings;
    topology_window window;
    /* Nodes that get a link to it with the network's settings; by radio, to an access point. */
    const char *const *nodes;
    size_t node_count;
} topology_switch;

typedef struct {
    /* NULL for the usual one. */
    const char *name;
    /* Nodes or switches. From a node to an access point it is wireless. */
    const char *ends[2];
    /* Complete: nothing is taken from the network's. */
    sim_link_settings settings;
    bool is_standby;
} topology_link;

/* As sim_outage, but the times may be in any order. */
typedef struct {
    const char *name;
    /* Two names of nodes or switches, which stand for the first of these that there is:
     *   1. the link between them;
     *   2. for two nodes, the radio link of the first that is a station;
     *   3. for two nodes on one switch, the first one's link;
     *   4. the link between their switches.
     * Among parallel links, one that is not on standby is taken. If the second is NULL, the first
     * is a link's name or a node's. */
    const char *link[2];
    const int64_t *at_ns;
    size_t at_count;
    double rate_hz;
    sim_delay lasts;
} topology_outage;

typedef struct {
    topology_kind kind;
    sim_link_settings link;
    sim_switch_settings switches;
    sim_tcp_settings tcp;
    topology_window window;
    /* As in sim_network. */
    bool hosts_ignore_priority;
    int64_t recovery_ns, switch_back_ns;
    sim_wifi_settings wifi;

    /* These make up TOPOLOGY_CUSTOM. In the other shapes each gives its settings to the switch of
     * its name, or to the link that its ends stand for in an outage. */
    const topology_switch *switch_list;
    size_t switch_count;
    const topology_link *links;
    size_t link_count;

    /* For TOPOLOGY_WIFI. The stations are dealt out in turn to the access points, which are called
     * "ap1", "ap2" and so on; 0 of them means 1. Without a list, all nodes but the first are
     * stations. */
    const char *const *stations;
    size_t station_count;
    uint32_t access_point_count;

    const topology_outage *outages;
    size_t outage_count;
} topology_config;

typedef enum {
    TOPOLOGY_IN_SHAPE,
    /* The network's own gates. */
    TOPOLOGY_IN_GATES,
    /* These have an index, into the nodes or into their list in the config. */
    TOPOLOGY_IN_NODE,
    TOPOLOGY_IN_SWITCH,
    TOPOLOGY_IN_LINK,
    TOPOLOGY_IN_STATION,
    TOPOLOGY_IN_OUTAGE,
} topology_part;

typedef struct {
    topology_part part;
    size_t index;
    /* Such as `"panel" cannot be reached from "saw" over links that are not on standby`. */
    base_error error;
} topology_problem;

/* The network is in `arena`, and borrows the names and lists that `config` and `node_names` point
 * to. Its `switch_list` is filled in. NULL if it is not valid, and then `problem` says why. */
sim_network *topology_build(base_arena *arena, const topology_config *config,
                            const char *const *node_names, uint32_t node_count,
                            topology_problem *problem);
