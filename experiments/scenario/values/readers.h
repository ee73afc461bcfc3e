/* The readers that value.c's table of types has in other files. */
#pragma once

#include "experiments/scenario/values/value.h"

/* Reads the item's value, and adds its spelling to `parent`. */
key_value value_read_into(reader *in, const scenario_key *key, tree_item item, const char *path,
                          tree *parent);

/* Which entries there are can differ between points, so a name is only looked up later, and the
 * visits' partners are left 0. Hops are spelled as a list of names or of lists of names. */
value_reader value_read_name, value_read_names, value_read_link, value_read_hops;
value_reader value_read_gates, value_read_visits;

/* Where samples come from a file, the spelling's text is the file's name. Round trips may come from
 * a capture, and their file may stand alone, without the word "empirical". */
value_reader value_read_random_time, value_read_round_trips, value_read_operator;

/* Of the distribution or parameter with that name. */
dimension random_time_dimension(const char *name);

/* Reads an empirical distribution, and returns its spelling. Among `round_trips`, an unanswered
 * call is a sample of SIM_LONGEST_NS. */
const tree *samples_read(reader *in, const tree *written, const char *path, bool round_trips,
                         sim_delay *delay);
