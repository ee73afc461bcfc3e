/* The `measured` key: published figures, each for the points with the settings under which it
 * was measured and for no others. */
#ifndef EXPERIMENTS_SCENARIO_MEASURED_H
#define EXPERIMENTS_SCENARIO_MEASURED_H

#include "scenario/cells.h"

typedef struct {
    struct measured_band *bands;
    size_t count;
} measured_bands;

measured_bands measured_read(reader *in, setting *root, const layouts *plants);

/* The point's plant is filled in already. */
void measured_describe(reader *in, const measured_bands *self, point_view *view,
                       scenario_point *point);

#endif
