/* A batch's output folder, which one batch at a time may hold. */
#ifndef EXPERIMENTS_BATCH_FOLDER_H
#define EXPERIMENTS_BATCH_FOLDER_H

#include <limits.h>
#include <stdbool.h>

/* With its parents. These two are false, with errno, on failure. */
bool folder_create(const char *folder);
bool folder_create_above(const char *file);

/* Creates the folder and its parents, and locks it. The lock ends when the descriptor that is
 * returned is closed or the process ends, so none is ever stale. -1, with errno, on failure:
 * EWOULDBLOCK if another process holds the folder. */
int folder_claim(const char *folder);

/* False, with errno, if the path would be too long. */
bool folder_database_path(const char *folder, char path[PATH_MAX]);

#endif
