/* A network while it is laid out and checked. It borrows from the config. */
#ifndef TOPOLOGIES_DRAFT_H
#define TOPOLOGIES_DRAFT_H

#include "topologies/topology.h"

/* What in the config a switch or link comes from. */
typedef struct {
    topology_part part;
    size_t index;
} origin;

#define IN_SHAPE ((origin){TOPOLOGY_IN_SHAPE, 0})

typedef struct {
    sim_switch *switches;
    sim_link *links;
    sim_outage *outages;
    origin *switch_origins, *link_origins;
    /* It points to those. */
    sim_network network;

    const topology_config *config;
    const char *const *node_names;
    topology_problem *problem;
    struct allocation *allocations;
} draft;

/* draft.c. What fails here and below has said why in the problem. */
bool refuse(topology_problem *problem, origin where, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Zeroed, and kept until draft_clear(). */
void *draft_alloc(draft *self, size_t count, size_t size_bytes);
const char *draft_text(draft *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
void draft_clear(draft *self);

/* find.c. A place is a node or a switch, numbered as a link's ends are. */
const char *place_name(const sim_network *network, const char *const *node_names, uint32_t place);
bool find_place(const sim_network *network, const char *const *node_names, const char *name,
                uint32_t *place, topology_problem *problem);

/* The steps, in their order: shapes.c, checks.c, schedules.c, pack.c. */
bool draft_lay_out(draft *self);
bool draft_check(draft *self);
bool draft_set_gates(draft *self);
sim_network *draft_pack(draft *self);

/* Gives the problem of a failed search its origin. */
static inline bool blame(draft *self, origin where) {
    self->problem->part = where.part;
    self->problem->index = where.index;
    return false;
}

#endif
