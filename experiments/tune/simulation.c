#include "experiments/tune/simulation.h"
#include "experiments/jobs/progress.h"
#include "experiments/simulate/simulate.h"
#include "experiments/splitting/splitting.h"
#include "experiments/tune/parallel.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* The time between two lines of progress. */
#define QUIET_S 10.0

/* Splitting's budget is cut into rounds, each a whole estimate with a seed of its own. */
enum { SPLITTING_ROUNDS = 4 };

/* A worker hands back the rows that the evidence expects in one block of memory, which has one of
 * these for each table. The rows' strings point into the worker, and are not read. */
typedef struct {
    size_t count;
    max_align_t rows[];
} table_block;

static size_t block_offset_bytes(const point_evidence *evidence, size_t table) {
    size_t offset_bytes = 0;
    for (const expected_table *before = evidence->tables; before < evidence->tables + table;
         before++) {
        size_t units = before->rows_per_run * before->table->row_bytes / sizeof(max_align_t) + 1;
        offset_bytes += sizeof(table_block) + units * sizeof(max_align_t);
    }
    return offset_bytes;
}

typedef struct {
    const point_evidence *evidence;
    char *blocks;
} run_result;

static table_block *block_at(const run_result *result, size_t table) {
    return (void *)(result->blocks + block_offset_bytes(result->evidence, table));
}

static void keep_row(void *context, const results_table *table, const void *row) {
    const run_result *result = context;
    for (size_t i = 0; i < result->evidence->table_count; i++) {
        if (result->evidence->tables[i].table == table) {
            table_block *block = block_at(result, i);
            assert(block->count < result->evidence->tables[i].rows_per_run);
            memcpy((char *)block->rows + block->count++ * table->row_bytes, row, table->row_bytes);
        }
    }
}

static bool go_on(void *context, double share) {
    (void)context;
    (void)share;
    return true;
}

static const char *make_run(void *context, uint32_t number, void *result) {
    const simulation *self = context;
    scenario_point counted = *self->evidence->point;
    counted.estimator = ESTIMATOR_COUNTING;
    run_request request = {.point = &counted, .replication = self->first_replication + number};
    run_result rows = {self->evidence, result};
    run_summary summary;
    /* Static, because the worker process reports it after this has returned. */
    static base_error error;
    return simulate_run(&request, &(run_listener){keep_row, go_on, &rows}, &summary, &error)
               ? NULL
               : error.text;
}

static void show_progress(simulation *self, uint32_t count, const char *what) {
    double now_s = progress_now_s();
    if (now_s >= self->next_line_s) {
        fprintf(stderr, "%s: still open after %u %s\n", self->label, count, what);
        self->next_line_s = now_s + QUIET_S;
    }
}

static void take_run(void *context, uint32_t number, void *result) {
    simulation *self = context;
    point_evidence *evidence = self->evidence;
    for (size_t i = 0; i < evidence->table_count; i++) {
        const results_table *table = evidence->tables[i].table;
        const table_block *block = block_at(&(run_result){evidence, result}, i);
        for (size_t row = 0; row < block->count; row++) {
            evidence_add_row(evidence, table, row,
                             (const char *)block->rows + row * table->row_bytes);
        }
    }
    evidence->runs = number + 1;
    show_progress(self, evidence->runs, "runs");
}

static bool simulate(void *context, point_evidence *evidence, uint32_t runs) {
    simulation *self = context;
    self->evidence = evidence;
    worker_jobs jobs = {make_run, take_run, self,
                        block_offset_bytes(evidence, evidence->table_count),
                        scenario_point_engine(evidence->point) == &sim_fast_engine};
    return parallel_do(&jobs, self->worker_count, evidence->runs, runs, &self->stop_signal,
                       self->error);
}

static const char *make_split(void *context, uint32_t number, void *result) {
    const simulation *self = context;
    scenario_point point = *self->evidence->point;
    point.seed ^= (uint64_t)(self->first_replication + number / SPLITTING_REPLICATIONS + 1) << 31;
    const function_config *function = &point.functions[self->function];
    splitting_request request = {.point = &point,
                                 .connections = function->connections,
                                 .connection_count = function->connection_count,
                                 .replication = number % SPLITTING_REPLICATIONS,
                                 .replications = SPLITTING_REPLICATIONS,
                                 /* The rounds together reach the scenario's precision. */
                                 .precision =
                                     fmin(1, point.splitting_precision * sqrt(SPLITTING_ROUNDS)),
                                 .budget_ns = self->splitting_budget_ns / SPLITTING_ROUNDS};
    return splitting_replicate(&request, result);
}

static void take_split(void *context, uint32_t number, void *result) {
    simulation *self = context;
    evidence_add_row(self->evidence, &results_splitting_table,
                     splitting_position(self->evidence->point, self->function), result);
    show_progress(self, number + 1, "replications of splitting");
}

static bool split(void *context, point_evidence *evidence, double share) {
    simulation *self = context;
    self->evidence = evidence;
    uint32_t wanted = (uint32_t)ceil(share * SPLITTING_ROUNDS) * SPLITTING_REPLICATIONS;
    worker_jobs jobs = {make_split, take_split, self, sizeof(results_splitting), true};
    for (self->function = 0; self->function < evidence->point->function_count; self->function++) {
        if (splitting_applies(evidence->point, self->function) &&
            !parallel_do(&jobs, self->worker_count, self->splits_done, wanted, &self->stop_signal,
                         self->error)) {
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
