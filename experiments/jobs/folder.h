/* A batch's output folder, which one batch at a time may hold. */
#ifndef EXPERIMENTS_JOBS_FOLDER_H
#define EXPERIMENTS_JOBS_FOLDER_H

#include "results/store/database.h"

#include <limits.h>
#include <stdbool.h>

/* With its parents. These two are false, with errno, on failure. */
bool folder_create(const char *folder);
bool folder_create_above(const char *file);

/* Shards hold their common folder together, and each its own alone. */
typedef enum { FOLDER_ALONE, FOLDER_TOGETHER } folder_hold;

/* Creates the folder and its parents, and locks it. The lock ends when the descriptor that is
 * returned is closed or the process ends, so none is ever stale. -1, with errno, on failure:
 * EWOULDBLOCK if another process holds the folder. */
int folder_claim(const char *folder, folder_hold hold);
/* Closes what that returned, unless it is -1. */
void folder_release(const char *folder, folder_hold hold, int lock);

/* Both are false, with errno, if the path would be too long. */
bool folder_path(const char *folder, const char *name, char path[PATH_MAX]);
bool folder_database_path(const char *folder, char path[PATH_MAX]);

/* An empty file, which is all that a batch killed at its start leaves, does not count. */
bool folder_has_database(const char *folder);
/* See results_is_foreign(). */
bool folder_has_foreign_file(const char *folder);
/* For reading, and for writing. NULL on failure. */
results_db *folder_open_database(const char *folder, base_error *error);
results_db *folder_create_database(const char *folder, base_error *error);
void folder_remove_database(const char *folder);

#endif
