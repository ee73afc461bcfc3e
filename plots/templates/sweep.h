/* A study's results as a space with one dimension for each swept key, and one for the connections
 * or loads. */
#pragma once

#include "plots/canvas/axis.h"
#include "plots/summary/keys.h"

typedef struct {
    /* Fit to show, with its unit. */
    const char *label;
    /* In the dimension's unit; NAN for a value that is no number. */
    double number;
} plots_level;

typedef struct {
    plots_key_role role;
    const char *title, *unit;
    /* Every level is a number of its own. They then rise; otherwise they keep the sweep's order. */
    bool numeric;
    plots_level *levels;
    size_t level_count;
    /* For a key: the level of each point. */
    size_t *level_of_point;
} plots_dimension;

typedef struct {
    const plots_summary *summary;
    const plots_group *group;
    /* The keys in the sweep's order, then the subjects up to PLOTS_SUBJECT_CAP. */
    plots_dimension *dimensions;
    size_t dimension_count;
    size_t result_count;
} plots_sweep;

/* `group` is not empty. `noun` is "Connection" or "Load". */
plots_sweep plots_sweep_of(base_arena *arena, const plots_summary *summary,
                           const plots_group *group, const char *noun);

/* `result` is an index into the group's results. */
size_t plots_sweep_level(const plots_sweep *sweep, size_t dimension, size_t result);

/* A run of a dimension's levels. */
typedef struct {
    /* NULL for a side of a figure that no dimension is left for; it has one level. */
    const plots_dimension *dimension;
    size_t first, count;
} plots_span;

/* Such as "40 ms", and "Timeout of “estop”: 40 ms". */
const char *plots_span_label(const plots_span *span, size_t index);
const char *plots_span_setting(base_arena *arena, const plots_span *span, size_t index);

/* These have a tick for each level, in order. The first spaces them evenly, at 0, 1, 2 and so on;
 * the second keeps to their scale where that leaves them apart. */
plots_axis plots_span_cells(base_arena *arena, const plots_span *span);
plots_axis plots_span_axis(base_arena *arena, const plots_span *span);
