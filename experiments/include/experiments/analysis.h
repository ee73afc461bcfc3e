/* From stored runs to what the user reads. Reads only the database. */
#ifndef EXPERIMENTS_ANALYSIS_H
#define EXPERIMENTS_ANALYSIS_H

#include "results/database.h"

#include <stdio.h>

/* A short table of the results, pooled over each point's replications. */
bool analysis_print_table(results_db *db, FILE *out, results_error *error);

/* Draws `folder`/plots/ and writes `folder`/report.html. */
bool analysis_write_report(results_db *db, const char *folder, results_error *error);

#endif
