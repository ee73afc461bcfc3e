/* What a point's settings allow at worst, whether or not a run happened to show it. */
#ifndef EXPERIMENTS_VERDICTS_WORST_CASE_H
#define EXPERIMENTS_VERDICTS_WORST_CASE_H

#include "experiments/scenario.h"

/* A random time without an upper end is taken as the one that is exceeded this often. */
#define WORST_CASE_PER_H 1e-9

/* With the node's jitter, task stalls and drift. */
int64_t worst_cycle_ns(const plant_config *plant, uint32_t node);

/* The standard's bound for one connection: twice the timeout and its consumer's longest cycle. */
int64_t worst_response_ns(const plant_config *plant, const connection_config *config);

/* The sum over the hops of each one's largest figure. `by_connection` is for the whole plant. */
int64_t sum_over_hops_ns(const function_config *function, const int64_t *by_connection_ns);

/* How long a function may take to get process values when nothing is wrong. */
double worst_start_up_s(const scenario_point *point, const function_config *function);

/* How long an outage may last: the scenario's longest disturbance, and the recovery from it. It is
 * at most the duration, which is what it costs if a trip is never acknowledged. */
double worst_outage_s(const scenario_point *point, const function_config *function);

/* Whether a trip of the connection may wait for an operator who never comes. */
bool may_latch(const plant_config *plant, uint32_t connection);

/* Whether its faults can make it accept a value that is older than the bound (docs/faults.md). */
bool may_accept_early_answer(const plant_config *plant, uint32_t connection);

#endif
