/* Holds the simulated round trips of a stored study against the references that its scenario
 * names. */
#ifndef EXPERIMENTS_ANALYSIS_REFERENCES_H
#define EXPERIMENTS_ANALYSIS_REFERENCES_H

#include "plots/charts/measured.h"

/* One for each connection and point that has runs and a reference, the largest distance first.
 * They live in `arena`. `summary` has its study and its connections. */
bool references_compare(results_db *db, const plots_summary *summary, base_arena *arena,
                        plots_reference **references, size_t *count, base_error *error);

#endif
