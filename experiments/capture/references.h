/* Holds the simulated round trips of a stored study against the references that its scenario
 * names. */
#ifndef EXPERIMENTS_CAPTURE_REFERENCES_H
#define EXPERIMENTS_CAPTURE_REFERENCES_H

#include "plots/measured.h"

/* One for each connection and point that has runs and a reference, the largest distance first.
 * They live in `pool`. `summary` has its study and its connections. */
bool references_compare(results_db *db, const plots_summary *summary, plots_pool *pool,
                        plots_reference **references, size_t *count, results_error *error);

#endif
