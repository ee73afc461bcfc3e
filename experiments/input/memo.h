/* A cache of what a reader has worked out, so that a list or a file that a thousand entries name is
 * read only once. */
#pragma once

#include "experiments/input/tree.h"

/* `name` says all that the result depends on. NULL if it is not known. */
const void *memo_recall(const reader *in, const char *name);

/* Returns the copy that it keeps. `name` is not copied. */
const void *memo_keep(reader *in, const char *name, const void *result, size_t size_bytes);
