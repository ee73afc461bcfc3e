/* The rules that checks.c applies, in the order in which it lists them. event_rates.c applies
 * check_load_rate(), earlier. */
#ifndef EXPERIMENTS_SCENARIO_SECTIONS_ENTRY_CHECKS_H
#define EXPERIMENTS_SCENARIO_SECTIONS_ENTRY_CHECKS_H

#include "experiments/scenario/sections/kinds.h"
#include "experiments/scenario/sweep/sweep.h"

/* The context is an entry of `connections`. */
sweep_visitor check_provider_is_given, check_connection_ends, check_pair, check_route, check_demand,
    check_switching_times, check_visits, check_visitor_wiring;

/* The context is an entry of the section that the name says. */
sweep_visitor check_partner;
sweep_visitor check_load_ends, check_load_rate, check_load_start;
sweep_visitor check_fault_keys, check_fault_target, check_fault_timing;
sweep_visitor check_saw, check_script_action;
sweep_visitor check_function_targets, check_function_connections;

/* The context is `network` or an entry of its `links`. */
sweep_visitor check_burst;
/* The context is `network.switch` or an entry of `network.switches`. */
sweep_visitor check_gates;
/* The context is `network.tcp`, and `network.wifi`. */
sweep_visitor check_nagle, check_handover;

/* Fails where the network cannot be built, or the engine cannot model it. Its context is the root.
 */
sweep_visitor check_network;

/* Whether one of the keys that say when a fault of its kind strikes is given. */
bool fault_has_trigger(const setting *fault, point_view *point);

/* Where to report two values that clash: at a --set if there is one, since it came last. */
position check_blame(const key_value *usual, const key_value *other);

/* False, with a warning, if a run ends before that time, which `key` holds. */
bool check_time_is_reached(reader *in, const setting *key, const tree *time, int64_t time_ns,
                           point_view *point);

/* Warns of the first time in a KEY_TIMES setting that a run does not reach. */
void check_times_are_reached(reader *in, const setting *times, point_view *point);

/* Fails if the section has one of the two keys without the other. False if it has neither. */
bool check_both_are_given(reader *in, const setting *section, const char *first, const char *second,
                          point_view *point);

/* The first entry whose key of the row at `path` names that node there, other than `except`; or
 * NULL. */
const setting *check_user_of_node(const setting *nodes, int64_t node, const char *path,
                                  const setting *except, point_view *point);

#endif
