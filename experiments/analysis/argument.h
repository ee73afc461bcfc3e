/* What the report takes from the stored scenario: verdicts, networks and residual errors. */
#ifndef EXPERIMENTS_ANALYSIS_ARGUMENT_H
#define EXPERIMENTS_ANALYSIS_ARGUMENT_H

#include "plots/summary/summary.h"

/* Fills in only the verdicts of `summary->argument`. */
bool analysis_add_verdicts(results_db *db, base_arena *arena, plots_summary *summary,
                           base_error *error);

/* Fills in `summary->argument` but for its command. What cannot be had becomes a notice. */
void analysis_add_argument(results_db *db, base_arena *arena, plots_summary *summary);

#endif
