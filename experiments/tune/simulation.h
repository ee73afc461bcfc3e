/* The evidence_source that simulates: the runs of `sclsim run`, without a database. */
#ifndef EXPERIMENTS_TUNE_SIMULATION_H
#define EXPERIMENTS_TUNE_SIMULATION_H

#include "experiments/tune/examine.h"

/* Splitting's budget is cut into rounds, each a whole estimate with a seed of its own. */
enum { SIMULATION_ROUNDS = 4, SIMULATION_SPLITS = SIMULATION_ROUNDS * SPLITTING_REPLICATIONS };

typedef struct {
    /* Set these. */
    size_t worker_count;
    /* It uses the replications from this one on. */
    uint32_t first_replication;
    int64_t splitting_budget_ns;
    const bool *judged;
    /* For each function, room for SIMULATION_SPLITS. */
    results_splitting *splits;
    /* What the lines of progress start with. */
    const char *label;

    /* Set if a signal stopped it. */
    int stop_signal;

    /* Private. */
    point_evidence *evidence;
    uint32_t splits_done, function;
    double next_line_s;
} simulation;

evidence_source simulation_source(simulation *self);

#endif
