/* A spool is the temporary file that carries a run's rows from its worker to the process that
 * writes the database. With a file, a trace of any length takes bounded memory. It is unlinked as
 * soon as it is open. */
#ifndef EXPERIMENTS_BATCH_SPOOL_H
#define EXPERIMENTS_BATCH_SPOOL_H

#include "experiments/simulate/simulate.h"
#include "results/store/transfer.h"

#include <stdio.h>

/* In `folder`, since /tmp may be memory. NULL, with errno, on failure. */
FILE *spool_create(const char *folder);
/* Frees its disk space and makes it ready for another run. False, with errno, on failure. */
bool spool_empty(FILE *spool);
/* Takes NULL too. */
void spool_discard(FILE *spool);

/* The worker's side: rows, then the summary. False, with errno, if a write fails. */
bool spool_write_row(FILE *spool, const results_table *table, const void *row);
bool spool_finish(FILE *spool, const run_summary *summary);

/* The writer's side. Stores the run whole, or not at all. `place` is its point's. */
bool spool_store(FILE *spool, const run_request *request, results_place place, results_db *db,
                 base_error *error);

#endif
