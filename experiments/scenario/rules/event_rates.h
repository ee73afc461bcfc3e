/* Refuses a run that could never finish: each of its values is in range, but their product is not.
 * docs/scenario.md says how events are counted. */
#pragma once

#include "experiments/scenario/cells/cells.h"

/* What can be told before the cells are written out: the loads' bit rates, and the events at the
 * point that seems the busiest, of which it may count too few. */
void event_rates_check_written(reader *in, setting *root, const sweep *points);

/* At every point. */
void event_rates_check(reader *in, const layout *plant);
