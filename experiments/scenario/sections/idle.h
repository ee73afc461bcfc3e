/* Keys that do nothing. One that suits only some points of the sweep is fine; one that suits none
 * is refused or draws a warning, so that nobody trusts a setting which never took effect. */
#ifndef EXPERIMENTS_SCENARIO_SECTIONS_IDLE_H
#define EXPERIMENTS_SCENARIO_SECTIONS_IDLE_H

#include "experiments/scenario/cells/cells.h"

/* Also sets `is_idle`. It comes before cells_lay_out(). `before_overrides` is the scenario without
 * --set, which may pick one point of a sweep although that leaves the keys of the others idle.
 * It is NULL for a scenario that is itself such a point. */
void idle_keys_check(reader *in, setting *root, const sweep *points, const tree *before_overrides);

/* Warns of the keys whose use depends on other entries. */
void idle_keys_check_layout(reader *in, const layout *plant);

#endif
