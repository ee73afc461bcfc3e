/* What a worker process does: one run, into its spool. */
#ifndef EXPERIMENTS_BATCH_WORKER_H
#define EXPERIMENTS_BATCH_WORKER_H

#include "batch/pool.h"
#include "batch/spool.h"

typedef struct {
    run_request request;
    FILE *spool;
    /* The worker closes its copy, so that the lock ends with the batch itself. */
    int folder_lock;
} worker_task;

/* A pool_job whose context is a worker_task. */
bool worker_run(void *task, pool_notice *notice);

#endif
