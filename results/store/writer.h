/* Storing a study and its runs. A run is one transaction: it is there whole or not at all.
 * Rows and their strings are copied. NAN stands for a figure that was not measured, and is
 * stored as NULL. */
#pragma once

#include "results/store/database.h"
#include "results/tables/run_tables.h"
#include "results/tables/study_tables.h"

/* A study is described once, in the transaction of results_begin_new_plan(). */
bool results_add_study(results_db *db, const results_study *study, base_error *error);
bool results_add_point(results_db *db, const results_point *point, base_error *error);
bool results_add_warning(results_db *db, const char *warning, base_error *error);

/* A run is stored as: begin, its rows in any order, commit. */
bool results_begin_run(results_db *db, const results_run *run, base_error *error);

/* Adds a row to the run that results_begin_run() began. The row and its strings are copied. */
bool results_add_row(results_db *db, const results_table *table, const void *row,
                     base_error *error);

/* Derived tables are filled in one transaction: begin, which empties them all, the rows in any
 * order, and results_commit(). Queries on `db` may run in between. */
bool results_begin_deriving(results_db *db, base_error *error);
bool results_add_derived_row(results_db *db, const results_table *table, uint32_t point,
                             const void *row, base_error *error);

bool results_commit(results_db *db, base_error *error);
void results_roll_back(results_db *db);

/* Copies what is committed from the log into the file itself and onto the disk, as far as readers
 * allow. It waits for none of them, and a failure loses nothing. False if some of the log is left.
 */
bool results_checkpoint(results_db *db);
