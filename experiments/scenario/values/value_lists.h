/* The readers of values that are names or lists. Which entries there are can differ between points,
 * so a name is only looked up later. */
#ifndef EXPERIMENTS_SCENARIO_VALUES_VALUE_LISTS_H
#define EXPERIMENTS_SCENARIO_VALUES_VALUE_LISTS_H

#include "experiments/scenario/values/value.h"

value_reader value_read_name, value_read_names, value_read_link;

/* The visits' partners are left 0. */
value_reader value_read_gates, value_read_visits;

/* Spelled as a list, whose items are names or lists of names. */
value_reader value_read_hops;

/* In the order of sim_traffic_class. */
extern const char *const value_traffic_classes[];

/* What a name in that key stands for, such as "node". */
const char *value_named_kind(const scenario_key *key);

#endif
