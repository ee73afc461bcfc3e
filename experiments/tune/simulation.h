/* The evidence_source that simulates: the runs of `sclsim run`, without a database. */
#pragma once

#include "experiments/tune/sequential.h"
#include "sim_core/base/error.h"

typedef struct {
    /* Set these. */
    size_t worker_count;
    /* It uses the replications from this one on. */
    uint32_t first_replication;
    int64_t splitting_budget_ns;
    /* What the lines of progress start with. */
    const char *label;
    /* Where it says why it gave up. */
    base_error *error;

    /* Private. */
    uint32_t splits_done;
    double next_line_s;
} simulation;

evidence_source simulation_source(simulation *self);
