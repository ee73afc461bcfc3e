/* From the settings to the typed values of one point. */
#ifndef EXPERIMENTS_SCENARIO_SECTIONS_FILL_POINT_H
#define EXPERIMENTS_SCENARIO_SECTIONS_FILL_POINT_H

#include "experiments/scenario/sweep/sweep.h"

/* Fills in all but the measured bands and the fitted settings. */
void point_fill(reader *in, const setting *root, const sweep *points, point_view *view,
                scenario_point *point);

#endif
