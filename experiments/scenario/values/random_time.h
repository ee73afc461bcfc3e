/* A random time: a constant, or a mapping with one key that names its distribution. */
#ifndef EXPERIMENTS_SCENARIO_VALUES_RANDOM_TIME_H
#define EXPERIMENTS_SCENARIO_VALUES_RANDOM_TIME_H

#include "experiments/scenario/values/value.h"

/* Where samples come from a file, the spelling's text is the file's name. */
key_value random_time_read(reader *in, const tree *written, const char *path);

/* The same for whole round trips, which may come from a capture. A file may stand alone, without
 * the word "empirical". */
key_value random_time_read_round_trips(reader *in, const tree *written, const char *path);

/* Whether `name` is a distribution's. */
bool random_time_is_named(const char *name);

/* Of the distribution or parameter with that name. */
dimension random_time_dimension(const char *name);

/* Fails unless `part` is a distribution, or leads on to one of its parameters. */
void random_time_check_part(reader *in, const char *part, position at, const char *path);

#endif
