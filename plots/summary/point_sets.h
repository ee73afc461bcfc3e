/* Some of a sweep's points, in words. */
#pragma once

#include "plots/summary/summary.h"

/* A few lines such as "timeout 100ms or 120ms, with clients 0, 2 or 4". Every combination within a
 * line is a member, and a last line counts the members that found no room. Values are listed and
 * never given as a range, since nothing is known of those in between. The study has a sweep. */
text_list plots_describe_points(base_arena *arena, const plots_summary *summary,
                                const bool *is_member);
