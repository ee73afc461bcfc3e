/* The runs that a batch has still to make, in the order in which they start.
 *
 * Every point gets its first replication before any gets its second, and within such a round the
 * points are scattered. So the runs made so far are a fair sample of the sweep, both for the
 * forecast and for whoever reads the results early. */
#pragma once

#include "experiments/batch/shard.h"
#include "experiments/scenario/load/scenario.h"
#include "results/store/transfer.h"

typedef struct {
    uint32_t replications;
    double duration_s;
    /* Runs are numbered from 1, point by point. */
    int64_t first_run_id;
    /* Its numbers in the database, which are others if that holds a larger study. */
    results_place stored;
} planned_point;

typedef struct {
    uint32_t point, replication;
} planned_run;

typedef struct {
    planned_point *points;
    uint32_t point_count;
    planned_run *runs;
    size_t run_count;
} batch_plan;

/* Plans every run of the scenario. */
batch_plan plan_create(base_arena *arena, const scenario *source);

/* A run's number in the database, and its number in the scenario. They differ if the database holds
 * a larger study. */
int64_t plan_run_id(const batch_plan *plan, planned_run run);
int64_t plan_scenario_run_id(const batch_plan *plan, planned_run run);
/* Gives every run the scenario's number again. */
void plan_restore_numbers(batch_plan *plan);

/* Drops all runs but the scenario's run of that number. */
void plan_keep_only(batch_plan *plan, int64_t run_id);

/* Drops from a whole plan the runs of the other shards. Shares differ by at most one run, each is
 * spread over the sweep, and more replications leave every run with its shard. */
void plan_keep_share(batch_plan *plan, batch_shard shard);
