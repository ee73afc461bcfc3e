/* The folders with a database among those that `merge` is given. */
#ifndef EXPERIMENTS_BATCH_SOURCES_H
#define EXPERIMENTS_BATCH_SOURCES_H

#include "sim_core/base/text.h"

#include <stdbool.h>

/* Adds `folder` and each shard within it, if they have a database. False, with errno, if it cannot
 * be listed. */
bool sources_add(base_arena *arena, text_list *sources, const char *folder);

#endif
