#include "experiments/tune/simulation.h"
#include "experiments/batch/spool.h"
#include "experiments/jobs/progress.h"
#include "experiments/splitting/splitting.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

/* The time between two lines of progress. */
#define QUIET_S 10.0

/* Splitting's budget is cut into rounds, each a whole estimate with a seed of its own. */
enum { SPLITTING_ROUNDS = 4 };

/* Numbered jobs for worker processes. Their rows are taken in the order of the numbers, so that
 * nothing depends on how many workers there are. */
typedef struct {
    simulation *source;
    point_evidence *evidence;
    /* Each job is a replication of splitting for this function; or a run, if it is NULL. */
    const function_config *split_function;
    /* The position of a job's first row in its table. */
    size_t first_position;
    worker_pool *workers;
    /* Job n has the slot n modulo `slot_count`, and that slot's spool. */
    FILE **spools;
    size_t slot_count;
} job_series;

static bool make_run(const job_series *self, uint32_t number, FILE *spool, worker_notice *notice) {
    scenario_point counted = *self->evidence->point;
    counted.estimator = ESTIMATOR_COUNTING;
    run_request request = {.point = &counted,
                           .replication = self->source->first_replication + number};
    return spool_run(&request, spool, notice);
}

static bool make_split(const job_series *self, uint32_t number, FILE *spool,
                       worker_notice *notice) {
    scenario_point point = *self->evidence->point;
    point.seed ^= (uint64_t)(self->source->first_replication + number / SPLITTING_REPLICATIONS + 1)
                  << 31;
    const function_config *function = self->split_function;
    splitting_request request = {.point = &point,
                                 .connections = function->connections,
                                 .connection_count = function->connection_count,
                                 .replication = number % SPLITTING_REPLICATIONS,
                                 .replications = SPLITTING_REPLICATIONS,
                                 /* The rounds together reach the scenario's precision. */
                                 .precision =
                                     fmin(1, point.splitting_precision * sqrt(SPLITTING_ROUNDS)),
                                 .budget_ns = self->source->splitting_budget_ns / SPLITTING_ROUNDS};
    results_splitting row;
    const char *failure = splitting_replicate(&request, &row);
    if (failure != NULL) {
        return error_set(&notice->error, "%s", failure);
    }
    notice->stays = true;
    rewind(spool);
    return spool_write_row(spool, &results_splitting_table, &row) &&
           spool_finish(spool, &(run_summary){0});
}

static bool do_job(void *context, worker_notice *notice) {
    const job_series *self = context;
    uint32_t number = (uint32_t)notice->order;
    return (self->split_function != NULL ? make_split : make_run)(
        self, number, self->spools[number % self->slot_count], notice);
}

static bool take_rows(const job_series *self, FILE *spool) {
    size_t taken[RESULTS_TABLE_COUNT] = {0};
    spool_reader rows;
    bool is_read = spool_begin_reading(spool, &rows);
    while (is_read && rows.left_bytes != 0) {
        const results_table *table = NULL;
        void *row = spool_read_row(&rows, &table);
        is_read = row != NULL;
        if (is_read) {
            evidence_add_row(self->evidence, table,
                             self->first_position + taken[results_table_index(table)]++, row);
        }
        free(row);
    }
    return (is_read && spool_empty(spool)) ||
           error_set(self->source->error, "the result of a run cannot be read back");
}

static bool await_job(const job_series *self, size_t slot) {
    const char *failure = NULL;
    while (!workers_collect(self->workers, slot, &failure) &&
           workers_stop_signal(self->workers) == 0) {
        workers_wait(self->workers, 100);
    }
    return workers_stop_signal(self->workers) == 0 &&
           (failure == NULL || error_set(self->source->error, "a run failed: %s", failure));
}

static void show_progress(simulation *self, uint32_t count, const char *what) {
    double now_s = progress_now_s();
    if (now_s >= self->next_line_s) {
        fprintf(stderr, "%s: still open after %u %s\n", self->label, count, what);
        self->next_line_s = now_s + QUIET_S;
    }
}

static bool do_in_order(job_series *self, uint32_t first, uint32_t end) {
    for (uint32_t started = first, taken = first; taken < end; taken++) {
        for (; started < end && started - taken < self->slot_count; started++) {
            if (!workers_start(self->workers, started % self->slot_count, do_job, self, started)) {
                return error_set(self->source->error, "cannot start a worker: %s", strerror(errno));
            }
        }
        size_t slot = taken % self->slot_count;
        if (!await_job(self, slot) || !take_rows(self, self->spools[slot])) {
            return false;
        }
        show_progress(self->source, taken + 1,
                      self->split_function != NULL ? "replications of splitting" : "runs");
    }
    return true;
}

/* Does the jobs from `first` up to, but not including, `end`. */
static bool do_jobs(job_series self, uint32_t first, uint32_t end) {
    if (first >= end) {
        return true;
    }
    self.spools = arena_alloc(self.evidence->arena, self.source->worker_count, sizeof(FILE *));
    /* Short of files, it makes do with fewer workers. */
    while (self.slot_count < self.source->worker_count && self.slot_count < end - first &&
           (self.spools[self.slot_count] = spool_create(NULL)) != NULL) {
        self.slot_count++;
    }
    if (self.slot_count == 0) {
        return error_set(self.source->error, "cannot start the workers: %s", strerror(errno));
    }
    self.workers = workers_create(self.slot_count);
    bool is_done = do_in_order(&self, first, end);
    int stop_signal = workers_stop_signal(self.workers);
    workers_destroy(self.workers);
    if (stop_signal != 0) {
        /* There is nothing to save, so the signal may now have its usual effect. */
        raise(stop_signal);
    }
    for (size_t i = 0; i < self.slot_count; i++) {
        spool_discard(self.spools[i]);
    }
    return is_done;
}

static bool simulate(void *context, point_evidence *evidence, uint32_t runs) {
    uint32_t first = evidence->runs;
    evidence->runs = runs;
    return do_jobs((job_series){.source = context, .evidence = evidence}, first, runs);
}

static bool split(void *context, point_evidence *evidence, double share) {
    simulation *self = context;
    const scenario_point *point = evidence->point;
    uint32_t wanted = (uint32_t)ceil(share * SPLITTING_ROUNDS) * SPLITTING_REPLICATIONS;
    for (uint32_t i = 0; i < point->function_count; i++) {
        job_series jobs = {.source = self,
                           .evidence = evidence,
                           .split_function = &point->functions[i],
                           .first_position = splitting_position(point, i)};
        if (splitting_applies(point, i) && !do_jobs(jobs, self->splits_done, wanted)) {
            return false;
        }
    }
    self->splits_done = wanted;
    return true;
}

evidence_source simulation_source(simulation *self) {
    self->next_line_s = progress_now_s() + QUIET_S;
    return (evidence_source){simulate, split, self};
}
