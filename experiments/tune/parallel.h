/* Does numbered jobs in worker processes, and hands their results back in order, so that nothing
 * depends on the number of workers. */
#ifndef EXPERIMENTS_TUNE_PARALLEL_H
#define EXPERIMENTS_TUNE_PARALLEL_H

#include "sim_core/base/error.h"

typedef struct {
    /* In a worker. It fills in `result`, which is zeroed, and returns NULL or why it failed. */
    const char *(*work)(void *context, uint32_t number, void *result);
    /* In the caller. */
    void (*take)(void *context, uint32_t number, void *result);
    void *context;
    size_t result_bytes;
    /* Whether one process may do several jobs. */
    bool reuses_processes;
} worker_jobs;

/* Does the jobs from `first` up to, but not including, `end`. False if one failed, or if a signal
 * asked for a stop; `*stop_signal` is that signal, or 0. */
bool parallel_do(const worker_jobs *jobs, size_t worker_count, uint32_t first, uint32_t end,
                 int *stop_signal, base_error *error);

#endif
