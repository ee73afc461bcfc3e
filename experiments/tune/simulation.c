#include "experiments/tune/simulation.h"
#include "experiments/jobs/progress.h"
#include "experiments/simulate/simulate.h"
#include "experiments/tune/parallel.h"
#include "experiments/verdicts/requirements/judge.h"

#include <math.h>

#define QUIET_S 10.0

/* A run's result is its connections' rows, then its two kinds of batches, chains and saws' stops.
 */
typedef struct {
    results_connection *connections;
    results_function_batch *batches;
    results_transit_batch *transits;
    results_chain *chains;
    results_saw_stop *stops;
} run_rows;

static size_t batch_count(const scenario_point *point) {
    return (size_t)point->function_count * RESULTS_BATCHES;
}

static size_t transit_count(const scenario_point *point) {
    return (size_t)point->plant.connection_count * RESULTS_BATCHES;
}

/* At most. Those that a run does not fill stay 0. */
static size_t stop_count(const scenario_point *point) {
    return 2 * (size_t)point->plant.saw_count;
}

static size_t result_bytes(const scenario_point *point) {
    return point->plant.connection_count * sizeof(results_connection) +
           batch_count(point) * sizeof(results_function_batch) +
           transit_count(point) * sizeof(results_transit_batch) +
           point->plant.chain_count * sizeof(results_chain) +
           stop_count(point) * sizeof(results_saw_stop);
}

static run_rows rows_in(void *result, const scenario_point *point) {
    run_rows rows = {.connections = result};
    rows.batches = (void *)(rows.connections + point->plant.connection_count);
    rows.transits = (void *)(rows.batches + batch_count(point));
    rows.chains = (void *)(rows.transits + transit_count(point));
    rows.stops = (void *)(rows.chains + point->plant.chain_count);
    return rows;
}

/* The rows' strings are not used. */
static void keep_row(void *context, const results_table *table, const void *row) {
    run_rows *next = context;
    if (table == &results_connection_table) {
        *next->connections++ = *(const results_connection *)row;
    } else if (table == &results_function_batch_table) {
        *next->batches++ = *(const results_function_batch *)row;
    } else if (table == &results_transit_batch_table) {
        *next->transits++ = *(const results_transit_batch *)row;
    } else if (table == &results_chain_table) {
        *next->chains++ = *(const results_chain *)row;
    } else if (table == &results_saw_stop_table) {
        *next->stops++ = *(const results_saw_stop *)row;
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
    run_rows next = rows_in(result, &counted);
    run_summary summary;
    return simulate_run(&request, &(run_listener){keep_row, go_on, &next}, &summary);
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
    run_rows rows = rows_in(result, evidence->point);
    for (size_t i = 0; i < evidence->point->plant.connection_count; i++) {
        evidence_add_connection(evidence, i, &rows.connections[i]);
    }
    for (size_t i = 0; i < batch_count(evidence->point); i++) {
        evidence_add_batch(evidence, i, &rows.batches[i]);
    }
    for (size_t i = 0; i < transit_count(evidence->point); i++) {
        evidence_add_transit(evidence, i, &rows.transits[i]);
    }
    for (size_t i = 0; i < evidence->point->plant.chain_count; i++) {
        evidence_add_chain(evidence, i, &rows.chains[i]);
    }
    for (size_t i = 0; i < stop_count(evidence->point); i++) {
        evidence_add_saw_stop(evidence, i, &rows.stops[i]);
    }
    evidence->runs = number + 1;
    show_progress(self, evidence->runs, "runs");
}

static bool simulate(void *context, point_evidence *evidence, uint32_t runs) {
    simulation *self = context;
    self->evidence = evidence;
    worker_jobs jobs = {make_run, take_run, self, result_bytes(evidence->point),
                        scenario_point_engine(evidence->point) == &sim_fast_engine};
    return workers_do(&jobs, self->worker_count, evidence->runs, runs, &self->stop_signal);
}

static results_splitting *splits_of(const simulation *self) {
    return &self->splits[(size_t)self->function * SIMULATION_SPLITS];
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
                                 /* All the rounds together reach the scenario's. */
                                 .precision =
                                     fmin(1, point.splitting_precision * sqrt(SIMULATION_ROUNDS)),
                                 .budget_ns = self->splitting_budget_ns / SIMULATION_ROUNDS};
    return splitting_replicate(&request, result);
}

static void take_split(void *context, uint32_t number, void *result) {
    simulation *self = context;
    splits_of(self)[number] = *(const results_splitting *)result;
    show_progress(self, number + 1, "replications of splitting");
}

static bool split(void *context, point_evidence *evidence, double share, double confidence) {
    simulation *self = context;
    self->evidence = evidence;
    uint32_t wanted = (uint32_t)ceil(share * SIMULATION_ROUNDS) * SPLITTING_REPLICATIONS;
    worker_jobs jobs = {make_split, take_split, self, sizeof(results_splitting), true};
    for (self->function = 0; self->function < evidence->point->function_count; self->function++) {
        if (!self->judged[self->function] ||
            !function_requires(&evidence->point->functions[self->function],
                               RESULTS_SPURIOUS_TRIPS)) {
            continue;
        }
        if (!workers_do(&jobs, self->worker_count, self->splits_done, wanted, &self->stop_signal)) {
            return false;
        }
        evidence->functions[self->function].split =
            splitting_pool(splits_of(self), wanted, confidence);
    }
    self->splits_done = wanted;
    return true;
}

evidence_source simulation_source(simulation *self) {
    self->next_line_s = progress_now_s() + QUIET_S;
    return (evidence_source){simulate, split, self};
}
