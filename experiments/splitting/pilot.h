/* The passes that choose the lead, the steps, the copies per level and the lightest copy worth
 * following. None of them is part of the estimate. */
#pragma once

#include "experiments/splitting/pass.h"

/* Ends with PASS_OVER_BUDGET if the passes that it needs do not fit into `limit_s`, and gives up a
 * pass that takes it to twice that. After PASS_DONE, each connection's `found` is that of a whole
 * pass. */
pass_end pilot_run(splitter *work, double limit_s, results_splitting_obstacle *obstacle);

/* Lets the next passes drop what is too light to matter beside so many trips in a pass. */
void pilot_set_least_weight(const splitter *work, split_connection *one, double trips);
