/* Whether a queue builds up in the course of a point's runs, which all start with empty ones. */
#pragma once

#include "models/runtime/plant_config.h"
#include "results/tables/verdicts.h"
#include "sim_core/statistics/statistics.h"

typedef struct {
    /* The share of a run that comes after the delay has grown: 1 if it does not grow, and 0 if it
     * still does at the end. */
    double settled_share;
    /* In the first and the last batch that have one, if the share is below 1. */
    double first_ms, last_ms;
} build_up;

/* The least delay in a batch shows it best: losses, stalls and queues that empty again leave that
 * as it is. Each sample is the sum of the runs' least delays in ms, and may be of no run. */
build_up build_up_of(const sim_sample least_delays[RESULTS_BATCHES]);

/* About how long the queue of the connection's server takes to reach its long-term length under the
 * scenario's reads. Near a load of 1, chance hides that growth from build_up_of(). */
double server_settling_s(const plant_config *plant, const connection_config *connection);
