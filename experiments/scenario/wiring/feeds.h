/* Which connection passes its value on to which, as a graph without loops. */
#ifndef EXPERIMENTS_SCENARIO_WIRING_FEEDS_H
#define EXPERIMENTS_SCENARIO_WIRING_FEEDS_H

#include "experiments/scenario/wiring/consumers.h"

/* Bounds the work where many connections meet on one node. */
enum { FEEDS_MAX = 2000000 };

typedef struct {
    uint32_t from, to;
    /* The `fed_by` that states it and a function's `connections` that imply it; either may be NULL.
     */
    const setting *stated, *implied;
    /* It would close a loop, and does not count. */
    bool is_dropped;
} feed;

typedef struct {
    reader *in;
    point_view *point;
    connection_numbers numbers;
    /* One for each connection. */
    connection_leg *legs;
    /* In the order of `from`. Connection i's are those from starts[i] up to starts[i + 1]. */
    feed *feeds;
    size_t count;
    size_t *starts;
} feed_graph;

feed_graph feeds_find(reader *in, const setting *root, point_view *point);

#endif
