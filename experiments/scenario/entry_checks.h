/* The rules for connections and faults, which checks.c applies to each entry. */
#ifndef EXPERIMENTS_SCENARIO_ENTRY_CHECKS_H
#define EXPERIMENTS_SCENARIO_ENTRY_CHECKS_H

#include "scenario/sweep.h"

/* The context is an entry of `connections`. */
sweep_visitor check_connection_ends, check_pair, check_route, check_demand, check_switching_times;

/* The context is an entry of `faults`. */
sweep_visitor check_fault_target, check_fault_timing;

/* The context is an entry of `functions`. */
sweep_visitor check_function_targets, check_function_connections;

/* Whether `at`, `rate` or `probability` is given. */
bool fault_has_trigger(const setting *fault, point_view *point);

/* Where to report two values that clash: at a --set if there is one, since it came last. */
position check_blame(const key_value *usual, const key_value *other);

/* Warns of the first time in a KEY_TIMES setting that a run does not reach. */
void check_times_are_reached(reader *in, const setting *times, point_view *point);

#endif
