/* The folder that a batch writes into: its lock, and the database in it. */
#pragma once

#include "results/store/database.h"
#include "sim_core/base/files.h"

/* A batch holds its own folder alone. Shards also hold their common folder, together. */
typedef enum { FOLDER_ALONE, FOLDER_TOGETHER } folder_hold;

/* Creates the folder and its parents, and locks it. The lock ends when the descriptor that is
 * returned is closed or the process ends, so none is ever stale. -1, with errno, on failure:
 * EWOULDBLOCK if another process holds the folder. */
int folder_claim(const char *folder, folder_hold hold);
/* Ends the lock that folder_claim() returned. Does nothing for -1. */
void folder_release(const char *folder, folder_hold hold, int lock);

file_path folder_database_path(const char *folder);
/* An empty file, which is all that a batch killed at its start leaves, does not count. */
bool folder_has_database(const char *folder);
/* The first opens it for reading, the second for writing. NULL on failure. */
results_db *folder_open_database(const char *folder, base_error *error);
results_db *folder_create_database(const char *folder, base_error *error);
void folder_remove_database(const char *folder);

/* Adds `folder` and each shard within it to `sources`, if they have a database. False, with errno,
 * if it cannot be listed. */
bool folder_list_databases(base_arena *arena, text_list *sources, const char *folder);
