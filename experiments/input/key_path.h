/* The dotted paths that name a key, such as "connections.estop.timeout". "" is the whole file. */
#pragma once

#include "experiments/input/reader.h"

const char *path_join(reader *in, const char *path, const char *name);

/* Returns the first name of `*path`, and moves `*path` to the next one, or to NULL at the end. */
const char *path_next(reader *in, const char **path);

const char *path_last(const char *path);

/* What `path` has beyond `outer`: "" if they are the same, and NULL if it lies elsewhere. */
const char *path_within(const char *path, const char *outer);

/* Whether one of them lies within the other. */
bool paths_overlap(const char *a, const char *b);
