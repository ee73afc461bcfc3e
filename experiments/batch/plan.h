/* The runs that a batch has still to make, in the order in which they start.
 *
 * Every point gets its first replication before any gets its second, and within such a round the
 * points are scattered. So the runs made so far are a fair sample of the sweep, both for the
 * forecast and for whoever reads the results early. */
#ifndef EXPERIMENTS_BATCH_PLAN_H
#define EXPERIMENTS_BATCH_PLAN_H

#include "experiments/scenario.h"

typedef struct {
    uint32_t replications;
    double duration_s;
    /* Runs are numbered from 1, point by point. */
    int64_t first_run_id;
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

/* Plans every run of the scenario. False if there is no memory; clear it in either case. */
bool plan_init(batch_plan *plan, const scenario *source);
void plan_clear(batch_plan *plan);

int64_t plan_run_id(const batch_plan *plan, planned_run run);

/* Drops all runs but that one. */
void plan_keep_only(batch_plan *plan, int64_t run_id);
bool plan_drop_stored(batch_plan *plan, results_db *db, results_error *error);

#endif
