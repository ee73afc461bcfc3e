/* An empirical distribution: a list of times, a file of them, or what a file becomes in the
 * resolved scenario. */
#ifndef EXPERIMENTS_SCENARIO_VALUES_SAMPLES_H
#define EXPERIMENTS_SCENARIO_VALUES_SAMPLES_H

#include "experiments/input/tree.h"
#include "sim_core/kernel/random.h"

/* Returns the spelling, whose text names the file if there was one. Only `round_trips` may come
 * from a capture; an unanswered call among them is a sample of SIM_LONGEST_NS. */
const tree *samples_read(reader *in, const tree *written, const char *path, bool round_trips,
                         sim_delay *delay);

#endif
