/* A steady plant forgets its start, and has nothing planned for later. So the beginning of a long
 * run can stand for all of it. */
#pragma once

#include "experiments/scenario/load/scenario.h"

/* How long a pass must be that is cut into windows of `window_ns`. It is the point's duration
 * unless the plant is known to be steady. */
int64_t steady_pass_ns(const scenario_point *point, const sim_network *network, int64_t window_ns);
