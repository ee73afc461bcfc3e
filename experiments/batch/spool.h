/* A spool is the temporary file that carries a run's rows from its worker to the process that
 * started it. With a file, a trace of any length takes bounded memory. It has no name, so nothing
 * is left of it once it is closed. */
#pragma once

#include "experiments/jobs/workers.h"
#include "experiments/simulate/simulate.h"
#include "results/store/transfer.h"

#include <stdio.h>
#include <sys/types.h>

/* In `folder`, since /tmp may be memory; in memory if `folder` is NULL. NULL, with errno, on
 * failure. */
FILE *spool_create(const char *folder);
/* Frees its disk space and makes it ready for another run. False, with errno, on failure. */
bool spool_empty(FILE *spool);
/* Takes NULL too. */
void spool_discard(FILE *spool);

/* The worker's side: rows, then the summary. False, with errno, if a write fails. */
bool spool_write_row(FILE *spool, const results_table *table, const void *row);
bool spool_finish(FILE *spool, const run_summary *summary);

/* Makes a run in a worker, and writes all of it. False, with the notice's error, on failure. */
bool spool_run(const run_request *request, FILE *spool, worker_notice *notice);

typedef struct {
    FILE *spool;
    run_summary summary;
    /* 0 once all rows are read. */
    off_t left_bytes;
} spool_reader;

/* The other side. The first is false unless the worker has finished the spool. The second gives the
 * next row, which the caller frees, or NULL on failure. */
bool spool_begin_reading(FILE *spool, spool_reader *self);
void *spool_read_row(spool_reader *self, const results_table **table);

/* Stores the run whole, or not at all. `place` is its point's. */
bool spool_store(FILE *spool, const run_request *request, results_place place, results_db *db,
                 base_error *error);
