/* Helpers for the sentences of a verdict. They round each figure to the safe side. */
#pragma once

#include "results/tables/study_tables.h"
#include "results/tables/verdicts.h"
#include "sim_core/base/text.h"

/* Which way a figure is rounded. A setting is given as it is. */
typedef enum { WORDING_DOWN, WORDING_UP, WORDING_SETTING } wording_rounding;

/* One of the verdict's figures in the unit of its target: "210 ms", "1.2/y", "99.95 %" or
 * "4e-10/h". NAN is "-". */
const char *wording_figure(base_arena *arena, const results_verdict *verdict, double value,
                           wording_rounding rounding);
const char *wording_target(base_arena *arena, const results_verdict *verdict);
/* The estimate and the bound are rounded towards the worse, the opposite bound towards the better.
 */
const char *wording_estimate(base_arena *arena, const results_verdict *verdict);
const char *wording_bound(base_arena *arena, const results_verdict *verdict);
const char *wording_opposite_bound(base_arena *arena, const results_verdict *verdict);

/* Adds its function, requirement, target, estimate, bound and outcome to a table's row. */
void wording_cells(base_arena *arena, const results_verdict *verdict, text_list *row);

/* Such as "52.1 ms" or "3.5 h". */
const char *wording_time(base_arena *arena, double time_s, wording_rounding rounding);

/* Such as "1 trip" or "2 trips". */
const char *wording_count(base_arena *arena, uint64_t count, const char *noun);

/* Adds a line to `*text`, which starts as "". */
void wording_add(base_arena *arena, const char **text, const char *format, ...) BASE_PRINTF(3, 4);

/* Adds those lines of `text` that `lines` does not have yet. */
void wording_split(base_arena *arena, const char *text, text_list *lines);
/* Joins them again, each after `prefix`. */
const char *wording_each(base_arena *arena, const char *prefix, const text_list *lines);

/* A copy whose texts live in `arena`. */
results_verdict verdict_copy(base_arena *arena, results_verdict verdict);

/* The point's swept values as "PATH=VALUE, ...", or "". */
const char *wording_point(base_arena *arena, const results_point *point);
