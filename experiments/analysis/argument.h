/* What the report takes from the stored scenario: verdicts, networks and residual errors. */
#ifndef EXPERIMENTS_ANALYSIS_ARGUMENT_H
#define EXPERIMENTS_ANALYSIS_ARGUMENT_H

#include "plots/summary.h"

/* Fills in only the verdicts of `summary->argument`. */
bool analysis_add_verdicts(results_db *db, plots_pool *pool, plots_summary *summary,
                           results_error *error);

/* Fills in `summary->argument` but for its command. What cannot be had becomes a notice. */
void analysis_add_argument(results_db *db, plots_pool *pool, plots_summary *summary);

#endif
