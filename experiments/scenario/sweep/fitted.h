/* The `fitted` key: the settings whose values came from calibration. A value that --set or the
 * sweep has changed did not, so it loses the mark. */
#pragma once

#include "experiments/scenario/schema/settings.h"

typedef struct {
    struct fitted_mark *marks;
    size_t count;
} fitted_marks;

/* `before_overrides` is the scenario as its files have it. */
fitted_marks fitted_read(reader *in, setting *root, const tree *before_overrides);

void fitted_describe(reader *in, const fitted_marks *self, point_view *point,
                     results_point *description);
