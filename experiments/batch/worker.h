/* The job of a worker process: it makes one run, and writes the rows to its spool file. After a run
 * on the fast engine the process is used again, since such a run leaves no global state behind and
 * can take less time than a fork. */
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
    /* The worker closes its copies of the two locks, so that they end when the batch does. May be
     * NULL. */
    const int *folder_locks;
} worker_task;

uint64_t worker_order(planned_run run);

/* A worker_job whose context is a worker_task, and whose order is a worker_order(). */
bool worker_run(void *task, worker_notice *notice);

#endif
