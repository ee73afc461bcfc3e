/* Runs jobs in forked processes, without knowing what they do. Each job gets a new process, unless
 * the previous job in its slot asked to keep its process. No worker outlives the process that owns
 * the pool, however that one ends. */
#pragma once

#include "sim_core/base/error.h"

typedef struct worker_pool worker_pool;

/* Memory that a worker shares with the pool's owner. */
typedef struct {
    /* Says which job to do. It is what workers_start() was given. */
    uint64_t order;
    /* A job sets this if its process may be used again for the next job. */
    bool stays;
    /* How far the job is, as a run_listener reports it, and the progress_now_s() at which that
     * reached 1. */
    _Atomic double share, ended_s;
    /* Why the job failed, if the worker knows. */
    base_error error;
    /* Other jobs would fail in the same way. */
    bool disk_full;
} worker_notice;

/* Runs in the worker. True if the job is done. */
typedef bool worker_job(void *context, worker_notice *notice);

/* The cores that this process may use; at least 1. */
size_t workers_usable_cores(void);

/* Until workers_destroy(), SIGINT, SIGTERM and SIGHUP are held for workers_stop_signal(), unless
 * they were ignored. */
worker_pool *workers_create(size_t slot_count);
/* Kills the workers that are left. */
void workers_destroy(worker_pool *self);

/* `slot` must be idle. A process that is used again still has the `job` and `context` that it was
 * forked with, and gets only the new `order`. False, with errno, if no process can be started. */
bool workers_start(worker_pool *self, size_t slot, worker_job *job, void *context, uint64_t order);
const worker_notice *workers_notice_of(const worker_pool *self, size_t slot);

/* Sleeps until a job may have ended, a stop signal comes or the time is over. */
void workers_wait(worker_pool *self, int timeout_ms);

/* True once, when the slot's job has ended. `*failure` is then NULL if the job is done, or
 * else says why not until the slot is used again. */
bool workers_collect(worker_pool *self, size_t slot, const char **failure);

/* The signal that asked for a stop, or 0. */
int workers_stop_signal(worker_pool *self);

/* Returns when all workers have ended. They are still to be collected. */
void workers_kill(worker_pool *self);
