/* Refuses a run that could never finish: each of its values is in range, but their product is not.
 * docs/scenario.md says how events are counted. */
#ifndef EXPERIMENTS_SCENARIO_EVENT_RATES_H
#define EXPERIMENTS_SCENARIO_EVENT_RATES_H

#include "scenario/cells.h"

/* Comes after checks_apply(). */
void event_rates_check(reader *in, const layout *plant);

#endif
