/* The `sweep` key: all combinations of its axes, with the last one changing fastest. */
#pragma once

#include "experiments/scenario/schema/settings.h"

enum { SWEEP_MAX_AXES = 32, SWEEP_MAX_POINTS = 250000, SWEEP_MAX_RUNS = 10000000 };

typedef struct {
    sweep_axis axes[SWEEP_MAX_AXES];
    uint32_t axis_count, point_count;
    uint64_t run_count;
    /* The keys that sweeps over sections set, times the values of those sweeps. */
    size_t value_count;
    /* Visits keep to the points that share these axes' values with `first_point`. */
    uint64_t pinned_axes;
    uint32_t first_point;
} sweep;

/* Gives the swept settings their variants, which point into `self`. */
void sweep_read(reader *in, setting *root, sweep *self);

typedef void sweep_visitor(reader *in, point_view *point, void *context);

/* Calls `visit` for every point that differs from the others in a setting that `visit` reads, for
 * some of them twice. So a check covers a large sweep in a few visits. */
void sweep_visit(reader *in, const sweep *self, sweep_visitor *visit, void *context);

/* The same for a visitor that keeps nothing: what it allocates is freed after each visit. */
void sweep_check(reader *in, const sweep *self, sweep_visitor *check, void *context);

/* Grows with the work that the value makes. */
typedef double sweep_measure(const setting *key, const key_value *value);

/* Moves `point` to where `key` measures most, as far as the pinned axes allow. A limit that some
 * point passes is then nearly always found at the first look. */
void sweep_steer(const sweep *self, const setting *key, sweep_measure *measure, point_view *point);

/* Moves to the next point along the axes that were read, and leaves the others alone. False after
 * the last. */
bool sweep_advance(const sweep *self, point_view *point);

/* The list that {from, to, step} stands for. `*spelling` gets the range in its standard form. */
const tree *sweep_expand_range(reader *in, const tree *range, dimension wanted, const char *path,
                               const tree **spelling);
