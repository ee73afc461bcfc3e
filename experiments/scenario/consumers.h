/* An entry of `connections` makes one connection for each of its consumers. */
#ifndef EXPERIMENTS_SCENARIO_CONSUMERS_H
#define EXPERIMENTS_SCENARIO_CONSUMERS_H

#include "scenario/settings.h"

/* The value of an entry's `consumer`. */
const key_value *consumers_of(const setting *entry, point_view *point);

size_t consumers_count(const key_value *consumers);

/* One of an entry's connections. */
typedef struct {
    const setting *entry;
    /* Its place among the entry's consumers. */
    size_t place;
} connection_leg;

typedef struct {
    char text[2 * (KEYS_MAX_NAME_BYTES + 1)];
} connection_name;

/* "estop", or "estop/panel" if the consumers are a list. */
connection_name consumers_name(connection_leg leg, point_view *point);

/* The connection that a KEY_CONNECTION setting names at that point. Its entry is NULL if the
 * setting is not given. Fails if there is no such connection. */
connection_leg consumers_find(reader *in, const setting *reference, point_view *point);

/* Its index in the plant_config. */
uint32_t consumers_connection_index(connection_leg leg, point_view *point);

/* Adds the name of each connection at that point to the keys of `names`. */
void consumers_collect_names(reader *in, const setting *connections, point_view *point,
                             tree *names);

#endif
