/* What the runs of one point show, summed up as their rows come in. The rows may come from the
 * database or straight from a simulation. */
#ifndef EXPERIMENTS_VERDICTS_EVIDENCE_EVIDENCE_H
#define EXPERIMENTS_VERDICTS_EVIDENCE_EVIDENCE_H

#include "experiments/scenario/load/scenario.h"
#include "experiments/splitting/splitting.h"
#include "results/tables/application_tables.h"
#include "results/tables/plant_tables.h"
#include "results/tables/verdicts.h"
#include "sim_core/base/text.h"
#include "sim_core/statistics/statistics.h"

/* Of one run, or of several; at a connection's consumer, or at the end of a chain of them. */
typedef struct {
    uint64_t demands, missed, in_safe_state;
    /* Those of the missed ones that lasted as long as the standard asks. */
    uint64_t long_missed;
    /* 0 where none was measured. */
    double longest_ms, bound_ms;
    /* Runs whose longest response time was above their own bound. */
    uint64_t runs_past_bound;
} demand_evidence;

typedef struct {
    uint64_t trips, undetected, overdue;
    double process_values_s;
    /* 0 where none was measured. */
    double longest_round_trip_ms;
    /* For each batch, the runs' least transit times in ms, each with a weight of 1. */
    sim_sample least_transits[RESULTS_BATCHES];
    demand_evidence demands;
    /* Of the emergency stop that it carries to a saw, up to that saw's output. */
    demand_evidence presses;
} connection_evidence;

typedef struct {
    uint32_t runs, runs_without_values;
    double enabled_s, process_values_s;
    uint64_t trips;
    /* A start-up counts as an outage with what it takes beyond `most_start_up_s`. */
    double start_up_s, most_start_up_s;
    uint64_t outages;
    double outage_squares_s2, longest_outage_s;
    /* An outage that is open at the end of a run is taken to go on to `most_outage_s`. These are
     * what that adds to their lengths and to their squares; 0 where one may last for good. */
    double most_outage_s, cut_off_s, cut_off_squares_s2;
    bool outages_end;
    /* Trips over the time with process values, and outages over the time enabled. */
    sim_sample_sums trips_by_run, trips_by_batch, down_by_run, down_by_batch;
    /* For ESTIMATOR_SPLITTING, at the confidence of the verdict; the caller sets it. */
    splitting_rate split;

    /* Private: the run under way. */
    sim_sample run_trips, run_down;
} function_evidence;

typedef struct {
    const scenario_point *point;
    /* The caller sets these. */
    uint32_t runs, runs_planned;
    /* In the order of the point's own. */
    connection_evidence *connections;
    demand_evidence *chains;
    function_evidence *functions;
} point_evidence;

/* It borrows `point`, and lives in `arena`. */
point_evidence evidence_start(base_arena *arena, const scenario_point *point);

/* `position` is the row's place among those of its run. One that the point has no use for is
 * ignored. A function's batches come in their order. */
void evidence_add_connection(point_evidence *self, size_t position, const results_connection *row);
void evidence_add_chain(point_evidence *self, size_t position, const results_chain *row);
void evidence_add_saw_stop(point_evidence *self, size_t position, const results_saw_stop *row);
void evidence_add_batch(point_evidence *self, size_t position, const results_function_batch *row);
void evidence_add_transit(point_evidence *self, size_t position, const results_transit_batch *row);

double evidence_simulated_s(const point_evidence *self);

#endif
