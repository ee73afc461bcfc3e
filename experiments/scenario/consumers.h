/* An entry of `connections` makes one connection for each of its consumers. */
#ifndef EXPERIMENTS_SCENARIO_CONSUMERS_H
#define EXPERIMENTS_SCENARIO_CONSUMERS_H

#include "scenario/settings.h"

/* The value of an entry's `consumer`. */
const key_value *consumers_of(const setting *entry, point_view *point);

size_t consumers_count(const key_value *consumers);

/* "estop", or "estop/panel" if the consumers are a list. */
const char *consumers_connection_name(reader *in, const setting *entry, const key_value *consumers,
                                      size_t index);

#endif
