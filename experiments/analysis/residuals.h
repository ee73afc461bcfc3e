/* The CRC's residual error at the data lengths that a study uses. */
#ifndef EXPERIMENTS_ANALYSIS_RESIDUALS_H
#define EXPERIMENTS_ANALYSIS_RESIDUALS_H

#include "models/runtime/plant_config.h"
#include "plots/summary/summary.h"

/* Adds the plant's lengths that are new, as not yet counted. */
void analysis_add_lengths(base_arena *arena, const plant_config *plant, plots_argument *argument);

/* Takes what the user's cache has, and counts a few more into it, at about a second each. The
 * others stay uncounted, and so do all if it fails. */
bool analysis_count_residuals(base_arena *arena, plots_argument *argument, base_error *error);

#endif
