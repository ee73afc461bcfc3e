/* One study on both engines, run beside run. */
#pragma once

#include "experiments/compare/judge.h"
#include "results/store/database.h"
#include "sim_core/base/text.h"

typedef enum {
    FIGURE_PLAIN,
    /* Shown only if an engine had such an event. */
    FIGURE_MINOR,
    /* The same, and the conclusion warns of it. */
    FIGURE_FINDING,
    /* Without it, nothing was exchanged and so nothing was compared. */
    FIGURE_ESSENTIAL,
} compare_role;

typedef struct {
    /* With its unit. */
    const char *name;
    compare_kind kind;
    compare_role role;
    /* Of one run, while it is read. */
    sim_sample sample;
} compare_figure;

/* A connection or a load at one point. */
typedef struct {
    const char *noun, *name;
    const compare_figure *figures;
    /* One for each figure. */
    compare_pairs *pairs;
    size_t figure_count;
} compare_subject;

typedef struct {
    /* The swept values; "" without a sweep. */
    const char *label;
    /* Runs are identical if their fingerprints are. */
    size_t runs, identical_runs;
    compare_subject *subjects;
    size_t subject_count;
} compare_point;

typedef struct {
    double confidence;
    compare_point *points;
    size_t point_count;
} comparison;

/* `paths` name complete databases of scenarios that differ in `engine` alone.
 * Everything that `self` points to is in `arena`. */
bool comparison_read(const char *const paths[COMPARE_ENGINES], base_arena *arena, comparison *self,
                     base_error *error);

/* Judges every figure, and prints a table for each subject and then a conclusion. */
void comparison_print(const comparison *self, FILE *out);
