/* A small study in ./results.db: two points of two replications, swept over three keys. */
#pragma once

#include "results/store/writer.h"
#include "results/tables/load_tables.h"

extern const results_study sample_study;

/* Opens the file and describes the study. */
results_db *sample_create(void);

/* Run 1 or 2 is of point 0, run 3 or 4 of point 1. */
void sample_begin_run(results_db *db, int64_t run_id);

/* Stores a run with one row of each kind. */
void sample_add_run(results_db *db, int64_t run_id);
