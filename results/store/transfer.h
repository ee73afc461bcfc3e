/* Runs that move: into a larger plan of their study, or into another database. */
#pragma once

#include "results/store/database.h"

/* Where the runs of one point belong in another plan. */
typedef struct {
    uint32_t point;
    /* 0 if they have no place there. */
    int64_t first_run_id;
} results_place;

/* Opens a transaction, drops the study's description and the derived tables, and renumbers the
 * runs. `places` has an entry for each of the former points. Before results_commit(), describe the
 * new plan with results_add_study() and its points, or with results_copy_study(). */
bool results_begin_new_plan(results_db *db, const results_place *places, uint32_t point_count,
                            base_error *error);
bool results_copy_study(results_db *db, results_db *source, base_error *error);

typedef struct {
    uint64_t added, repeated;
    /* The copying failed because of the source, not of `db`. */
    bool source_at_fault;
} results_copied;

/* Within that transaction, adds the runs of `source` that `db` lacks, with their rows of every
 * table. A run that both hold must have one fingerprint. `places` has an entry for each point of
 * `source`. Adds to `*copied`. */
bool results_copy_runs(results_db *db, results_db *source, const results_place *places,
                       uint32_t point_count, results_copied *copied, base_error *error);
