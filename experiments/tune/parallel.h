/* Does numbered jobs in worker processes, and hands their results back in order, so that nothing
 * depends on the number of workers. */
#ifndef EXPERIMENTS_TUNE_PARALLEL_H
#define EXPERIMENTS_TUNE_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

/* Jobs `first` up to, but not including, `end`. False if one failed, which is said on standard
 * error; or if a signal asked for a stop, which is then left in `*stop_signal`. */
bool workers_do(const worker_jobs *jobs, size_t worker_count, uint32_t first, uint32_t end,
                int *stop_signal);

#endif
