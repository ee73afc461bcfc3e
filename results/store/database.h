/* Opening results.db, which holds one study and has one writer and any number of readers. */
#pragma once

#include "results/tables/table.h"
#include "sim_core/base/error.h"

/* Kept in the file. An earlier one is migrated (see migrations.c), and a newer one is refused. */
enum { RESULTS_FORMAT = 2 };

typedef struct results_db results_db;

/* Creates the file with its tables if it is missing. A file of an earlier format is migrated by the
 * first transaction that writes to it. */
results_db *results_open_for_writing(const char *path, base_error *error);

/* Changes nothing, whatever the format, and works in a folder that is read-only. */
results_db *results_open_for_reading(const char *path, base_error *error);

/* A temporary copy, which may be written to and is gone when it is closed. */
results_db *results_open_copy(const char *path, base_error *error);

/* Whether something else is at `path`: another kind of file, a part of one, or a database of a
 * newer format. False where it only cannot be opened just now, as on a full disk. */
bool results_is_foreign(const char *path);

/* As it was opened. */
const char *results_path(const results_db *db);

/* False if the runs were made by a version of sclsim that did not record `table`. Its evidence is
 * then unknown, which is not the same as having no rows, and reading it fails. */
bool results_is_recorded(results_db *db, const results_table *table);

/* A study is complete when the two are equal. */
typedef struct {
    uint64_t planned, finished;
} results_run_counts;

bool results_count_runs(results_db *db, results_run_counts *counts, base_error *error);

bool results_has_run(results_db *db, uint32_t point, uint32_t replication, bool *found,
                     base_error *error);

/* Drops a run that was not committed. Takes NULL too. */
void results_close(results_db *db);
