/* The `measured` key: published figures, each for the points with the settings under which it
 * was measured and for no others. */
#pragma once

#include "experiments/scenario/cells/cells.h"

typedef struct {
    struct measured_band *bands;
    size_t count;
} measured_bands;

measured_bands measured_read(reader *in, setting *root);

/* Notes for each entry whether the layout has its connection. Fails at the last layout if none
 * had. */
void measured_find_connections(reader *in, const layout *plant, bool *is_found);

/* The point's plant is filled in already. */
void measured_describe(reader *in, const measured_bands *self, point_view *view,
                       scenario_point *point);
