/* The folders with a database among those that `merge` is given. */
#ifndef EXPERIMENTS_BATCH_SOURCES_H
#define EXPERIMENTS_BATCH_SOURCES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char **folders;
    size_t count, capacity;
} source_list;

/* Adds `folder` and each shard within it, if they have a database. False, with errno, if it cannot
 * be listed. */
bool sources_add(source_list *self, const char *folder);
void sources_clear(source_list *self);

#endif
