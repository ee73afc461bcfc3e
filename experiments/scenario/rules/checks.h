/* What the checks of all sections share. A check is a sweep_visitor, whose context is the entry or
 * the section that it checks. */
#pragma once

#include "experiments/scenario/sweep/sweep.h"

/* Warns if a run ends before the entry's `phase`. */
sweep_visitor check_phase;

/* Where to report two values that clash: at a --set if there is one, since it came last. */
position check_blame(const key_value *usual, const key_value *other);

/* False, with a warning, if a run ends before that time, which `key` holds. */
bool check_time_is_reached(reader *in, const setting *key, const tree *time, int64_t time_ns,
                           point_view *point);

/* Warns of the first time in a KEY_TIMES setting that a run does not reach. */
void check_times_are_reached(reader *in, const setting *times, point_view *point);

/* Fails if the section has one of the two keys without the other. False if it has neither. */
bool check_both_are_given(reader *in, const setting *section, const char *first, const char *second,
                          point_view *point);

/* The first entry whose key of the row at `path` names that node there, other than `except`; or
 * NULL. */
const setting *check_user_of_node(const setting *nodes, int64_t node, const char *path,
                                  const setting *except, point_view *point);
