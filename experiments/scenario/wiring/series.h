/* Connections in series: which feeds which, by `fed_by` or by following each other in a function,
 * and the chains along which demands are timed from end to end. */
#pragma once

#include "experiments/scenario/schema/settings.h"

typedef struct {
    /* One for each connection. */
    const connection_list *fed_by;
    const chain_config *chains;
    uint32_t chain_count;
} series;

/* Fails where `fed_by` makes a loop, or names a connection that ends elsewhere. Each connection
 * must be known to have a provider or visits. */
series series_find(reader *in, const setting *root, point_view *point);
