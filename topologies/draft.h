/* A network while it is laid out and checked. */
#pragma once

#include "topologies/topology.h"

/* What in the config a switch or link comes from. */
typedef struct {
    topology_part part;
    size_t index;
} origin;

#define IN_SHAPE ((origin){TOPOLOGY_IN_SHAPE, 0})
/* For the number of a place or a link. */
#define NONE UINT32_MAX

/* A place or a link by its name, with `ends` 0; or a link by its ends, with the name "". */
typedef struct {
    const char *name;
    uint64_t ends;
    uint32_t number;
} directory_entry;

/* Sorted by the members of an entry, in their order. */
typedef struct {
    directory_entry *entries;
    size_t count;
} directory;

typedef struct {
    sim_switch *switches;
    sim_link *links;
    origin *switch_origins, *link_origins;
    /* It points to `switches` and `links`, but cannot change them. */
    sim_network network;
    directory places, link_names, link_ends;

    const topology_config *config;
    const char *const *node_names;
    topology_problem *problem;
    base_arena *arena;
} draft;

/* Fills in the problem, and returns false. Every function here that fails has called it. */
bool refuse(topology_problem *problem, origin where, const char *format, ...) BASE_PRINTF(3, 4);

/* find.c. A place is a node or a switch, numbered as a link's ends are. */
static inline uint32_t draft_place_count(const draft *self) {
    return self->network.host_count + self->network.switch_count;
}
const char *draft_place_name(const draft *self, uint32_t place);
/* Listing builds the sorted directories that the two searches use, so a search does not see what
 * was added later. Of equal names it finds the first. topology.h says which link two names mean. */
void draft_list_places(draft *self);
void draft_list_links(draft *self);
bool draft_find_place(draft *self, const char *name, origin where, uint32_t *place);
bool draft_find_link(draft *self, const char *const names[2], origin where, uint32_t *link);

/* The steps, in their order: shapes.c, checks.c, schedules.c. */
bool draft_lay_out(draft *self);
bool draft_check(draft *self);
bool draft_set_gates(draft *self);
