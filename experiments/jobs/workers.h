/* Jobs in forked processes: a new one for each job, unless the last job asked that its process
 * stay. It knows nothing of what they do.
 * No worker outlives the process that owns the pool, however that one ends. */
#ifndef EXPERIMENTS_JOBS_WORKERS_H
#define EXPERIMENTS_JOBS_WORKERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct worker_pool worker_pool;

/* Memory that a worker shares with the pool's owner. */
typedef struct {
    /* What workers_start() was given. */
    uint64_t order;
    /* Set by a job after which, if it is done, the process can take another. */
    bool stays;
    /* Of the job, as a run_listener is told it; and when that reached 1, by progress_now_s(). */
    _Atomic double share, ended_s;
    /* Why the job failed, if the worker knows. */
    char failure[256];
    /* Other jobs would fail in the same way. */
    bool disk_full;
} worker_notice;

/* Runs in the worker. True if the job is done. */
typedef bool worker_job(void *context, worker_notice *notice);

/* The cores that this process may use; at least 1. */
size_t workers_usable_cores(void);

/* Until workers_destroy(), SIGINT, SIGTERM and SIGHUP are held for workers_stop_signal(), unless
 * they were ignored. NULL, with errno, on failure. */
worker_pool *workers_create(size_t slot_count);
/* Kills the workers that are left. Takes NULL too. */
void workers_destroy(worker_pool *self);

/* `slot` is idle. A process that stayed has its own copy of `job` and `context` from when it was
 * forked, so only `order` is news to it. False, with errno, if no process can be started. */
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

#endif
