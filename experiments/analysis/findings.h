/* What the monitor found, in words. They are read from every stored run, so no cap on tables or
 * plots can hide one. */
#ifndef EXPERIMENTS_ANALYSIS_FINDINGS_H
#define EXPERIMENTS_ANALYSIS_FINDINGS_H

#include "experiments/analysis/analysis.h"
#include "plots/summary/summary.h"

/* Fills in the findings and the monitor's verdict of a summary whose groups are finished. */
bool analysis_add_findings(results_db *db, const analysis_repeater *repeater, base_arena *arena,
                           plots_summary *summary, base_error *error);

/* What `repeater` prints for that run; NULL if that is nothing, or there is no repeater. */
const char *analysis_command(base_arena *arena, const analysis_repeater *repeater,
                             const plots_summary *summary, int64_t run_id);

#endif
