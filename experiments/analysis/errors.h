/* What the plots of the error interval need. Both take a summary whose groups are finished. */
#ifndef EXPERIMENTS_ANALYSIS_ERRORS_H
#define EXPERIMENTS_ANALYSIS_ERRORS_H

#include "plots/summary/summary.h"

/* Fills in each connection's `error_rate_hz`. */
void analysis_add_error_rates(plots_summary *summary);

bool analysis_add_timelines(results_db *db, base_arena *arena, plots_summary *summary,
                            base_error *error);

#endif
