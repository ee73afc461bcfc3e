/* An entry of `connections` makes one connection for each of its consumers. */
#pragma once

#include "experiments/scenario/schema/settings.h"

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

/* "estop", or "estop/panel" if the consumers are a list. It takes an entry of `partners` too. */
connection_name consumers_name(connection_leg leg, point_view *point);

/* Where the entry's IDs are set: in the partner of its first visit, or else in itself. */
const setting *consumers_provider(const setting *entry, point_view *point);

/* The node of that provider. It takes an entry of `partners` too. */
uint32_t consumers_provider_node(const setting *entry, point_view *point);

/* How many consumers come before this one, in its list and in the earlier copies of its cell. */
int64_t consumers_turn(connection_leg leg, point_view *point);

/* The connection that a KEY_CONNECTION setting names at that point. Its entry is NULL if the
 * setting is not given. Fails if there is no such connection. */
connection_leg consumers_find(reader *in, const setting *reference, point_view *point);

/* The first entry of `connections`, other than `except`, whose `key` names `entry`; or NULL. */
const setting *consumers_named_by(reader *in, const setting *entry, const char *key,
                                  const setting *except, point_view *point);

/* The connections that are side by side in one hop of a function. */
typedef struct {
    connection_leg *legs;
    size_t count;
} connection_group;

/* `names`, which `reference` holds, is one name or a list. "estop" is all of that entry's legs. */
connection_group consumers_find_group(reader *in, const setting *reference, const tree *names,
                                      point_view *point);

/* How the connections of a point are numbered in its plant_config. */
typedef struct {
    /* One for each entry. */
    const uint32_t *firsts;
    /* One for each connection. */
    const connection_leg *legs;
    uint32_t count;
} connection_numbers;

connection_numbers consumers_number(reader *in, const setting *connections, point_view *point);
uint32_t consumers_index(const connection_numbers *numbers, connection_leg leg);

/* Adds the name of each connection at that point to the keys of `names`. */
void consumers_collect_names(reader *in, const setting *connections, point_view *point,
                             tree *names);
