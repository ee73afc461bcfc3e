/* The rules that tie keys to each other, held at every point of the sweep. */
#ifndef EXPERIMENTS_SCENARIO_SECTIONS_CHECKS_H
#define EXPERIMENTS_SCENARIO_SECTIONS_CHECKS_H

#include "experiments/scenario/sweep/sweep.h"

void checks_apply(reader *in, setting *root, const sweep *points);

#endif
