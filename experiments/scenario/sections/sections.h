/* Applies the rules of all sections to a scenario, and turns its settings into typed points. */
#pragma once

#include "experiments/scenario/cells/cells.h"

/* Comes before the cells are written out. See unused_keys_check() for `before_overrides`. */
void sections_check_unused(reader *in, setting *root, const sweep *points,
                           const tree *before_overrides);

/* The rules that tie keys and entries to each other, at every point of the layout. */
void sections_check_layout(reader *in, const layout *plant);

/* Fills in all but the measured bands and the fitted settings. */
void sections_fill(reader *in, const setting *root, const sweep *points, point_view *view,
                   scenario_point *point);
