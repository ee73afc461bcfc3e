/* The time that a batch still needs. Points differ tenfold in cost, so each is timed by itself,
 * from its finished runs and the pace of those under way. A point that has not run yet is taken
 * to cost, per simulated second, what the others do on average. The caller hands in all times. */
#pragma once

#include "experiments/batch/plan.h"

typedef struct forecast forecast;

/* A run that has taken `elapsed_s` for `share` of its duration. */
typedef struct {
    uint32_t point;
    double elapsed_s, share;
    /* The same for follow-up work, such as splitting, which comes after one run of each point. Both
     * are 0 until that begins. */
    double follow_up_s, follow_up_share;
} forecast_run;

/* `plan` must outlive it. */
forecast *forecast_create(base_arena *arena, const batch_plan *plan, size_t worker_count);

/* A run is over. Its share is less than 1 if it failed. */
void forecast_end_run(forecast *self, const forecast_run *run);

/* NAN while too little is known. */
double forecast_left_s(forecast *self, const forecast_run *running, size_t running_count);
