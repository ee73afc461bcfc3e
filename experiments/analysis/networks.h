/* A point's network and connections, as the report draws them. */
#ifndef EXPERIMENTS_ANALYSIS_NETWORKS_H
#define EXPERIMENTS_ANALYSIS_NETWORKS_H

#include "experiments/scenario/load/scenario.h"
#include "plots/summary/summary.h"

/* Adds it unless one that looks the same is there, or there are enough. */
void analysis_add_network(base_arena *arena, const scenario_point *point, plots_argument *argument);

#endif
