/* The rules that several requirements share. Each can make a verdict worse, and never better. */
#pragma once

#include "experiments/verdicts/rules/assessment.h"

/* Objects if one of `tables`, which end with NULL, lacks rows that the runs should have had. */
void check_missing_rows(assessment *self, const evidence_table *const *tables);

/* Objects if the point lacks some of its planned runs. */
void check_missing_runs(assessment *self);

/* Decides a statistical verdict by its two bounds, which are filled in. `subject` is such as "the
 * rate". `factor` is how many times the simulated time would settle it, or NAN. */
void check_bounds(assessment *self, const char *subject, double factor);

/* That factor for a counted rate; NAN unless `limit` lies between its bounds. */
double settling_factor(const assessment *self, const measured_rate *rate, double limit);

/* Downgrades a statistical verdict if the runs may have missed a cause. It rests on
 * `transit_batch_rows`. */
void check_blind_spots(assessment *self);
extern const evidence_table transit_batch_rows;

/* Says so if the bound makes up for a periodic disturbance that the runs meet too seldom. */
void state_share_of_strikes(assessment *self);

/* States what a simulated verdict assumes about injected faults and about the engine. */
void state_setting(assessment *self);
