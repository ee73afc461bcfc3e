#include "experiments/tune/parallel.h"
#include "experiments/jobs/workers.h"

#include <assert.h>
#include <errno.h>
#include <stdalign.h>
#include <string.h>
#include <sys/mman.h>

typedef struct {
    const worker_jobs *jobs;
    worker_pool *workers;
    size_t slot_count, slot_bytes;
    /* Shared with the workers. Job n has the slot n modulo `slot_count`. */
    char *results;
} job_slots;

static void *result_of(const job_slots *self, uint32_t number) {
    return self->results + number % self->slot_count * self->slot_bytes;
}

static bool do_job(void *context, worker_notice *notice) {
    const job_slots *self = context;
    uint32_t number = (uint32_t)notice->order;
    void *result = memset(result_of(self, number), 0, self->slot_bytes);
    const char *failure = self->jobs->work(self->jobs->context, number, result);
    if (failure != NULL) {
        error_set(&notice->error, "%s", failure);
    }
    notice->stays = self->jobs->reuses_processes;
    return failure == NULL;
}

static bool await_job(const job_slots *self, uint32_t number, int *stop_signal, base_error *error) {
    const char *failure = NULL;
    while (!workers_collect(self->workers, number % self->slot_count, &failure) &&
           workers_stop_signal(self->workers) == 0) {
        workers_wait(self->workers, 100);
    }
    *stop_signal = workers_stop_signal(self->workers);
    return failure != NULL ? error_set(error, "a run failed: %s", failure) : *stop_signal == 0;
}

static bool do_in_order(job_slots *self, uint32_t first, uint32_t end, int *stop_signal,
                        base_error *error) {
    assert(self->slot_count > 0);
    for (uint32_t started = first, taken = first; taken < end; taken++) {
        for (; started < end && started - taken < self->slot_count; started++) {
            if (!workers_start(self->workers, started % self->slot_count, do_job, self, started)) {
                return error_set(error, "cannot start a worker: %s", strerror(errno));
            }
        }
        if (!await_job(self, taken, stop_signal, error)) {
            return false;
        }
        self->jobs->take(self->jobs->context, taken, result_of(self, taken));
    }
    return true;
}

bool parallel_do(const worker_jobs *jobs, size_t worker_count, uint32_t first, uint32_t end,
                 int *stop_signal, base_error *error) {
    if (first >= end) {
        return true;
    }
    job_slots self = {.jobs = jobs,
                      .slot_count = worker_count < end - first ? worker_count : end - first,
                      .slot_bytes =
                          (jobs->result_bytes / alignof(max_align_t) + 1) * alignof(max_align_t)};
    size_t size_bytes = self.slot_count * self.slot_bytes;
    self.results =
        mmap(NULL, size_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    self.workers = self.results != MAP_FAILED ? workers_create(self.slot_count) : NULL;
    bool done = self.workers != NULL
                    ? do_in_order(&self, first, end, stop_signal, error)
                    : error_set(error, "cannot start the workers: %s", strerror(errno));
    workers_destroy(self.workers);
    if (self.results != MAP_FAILED) {
        munmap(self.results, size_bytes);
    }
    return done;
}
