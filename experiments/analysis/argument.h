/* What the report takes from the stored scenario: verdicts, networks and residual errors. */
#ifndef EXPERIMENTS_ANALYSIS_ARGUMENT_H
#define EXPERIMENTS_ANALYSIS_ARGUMENT_H

#include "plots/summary.h"

/* Fills in `summary->argument` but for its command. What cannot be had becomes a notice. */
void analysis_add_argument(results_db *db, plots_pool *pool, plots_summary *summary);

#endif
