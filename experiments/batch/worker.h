/* What a worker process does: one run, into its spool. After a run on the fast engine, which
 * leaves nothing behind and can take less time than a fork, the process stays for another. */
#ifndef EXPERIMENTS_BATCH_WORKER_H
#define EXPERIMENTS_BATCH_WORKER_H

#include "experiments/batch/plan.h"
#include "experiments/batch/spool.h"
#include "experiments/jobs/workers.h"

typedef struct {
    const scenario *scenario;
    /* Its point and replication come from the order. */
    run_request request;
    FILE *spool;
    /* The worker closes its copies of these two, so that the locks end with the batch itself. May
     * be NULL. */
    const int *folder_locks;
} worker_task;

uint64_t worker_order(planned_run run);

/* A worker_job whose context is a worker_task, and whose order is a worker_order(). */
bool worker_run(void *task, worker_notice *notice);

#endif
