/* Reads a database into the value that plots and tables are made from. */
#pragma once

#include "experiments/analysis/analysis.h"
#include "plots/summary/summary.h"

/* Timelines come with the tails: only the plots need either. */
typedef enum { ANALYSIS_WITHOUT_TAILS, ANALYSIS_WITH_TAILS } analysis_depth;

/* Everything that `summary` points to is in `arena`. */
bool analysis_summarize(results_db *db, analysis_depth depth, const analysis_repeater *repeater,
                        base_arena *arena, plots_summary *summary, base_error *error);
