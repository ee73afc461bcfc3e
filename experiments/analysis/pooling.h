/* From the replications of one point to its figures and their intervals. */
#pragma once

#include "plots/summary/summary.h"
#include "results/tables/load_tables.h"
#include "sim_core/statistics/statistics.h"

/* Of a result that tested nothing: above every healthy one, and no higher than one with harm. */
enum { ANALYSIS_UNTESTED_SEVERITY = 1 };

/* One connection, load or fault at one point, while its runs come in. */
typedef struct {
    plots_result result;
    /* One sample for each run; the last three only for a connection. */
    sim_sample *round_trips, *timeouts, *availability, *errors;
} analysis_tally;

/* A tally without runs, whose result has every figure unmeasured. `subject` is kept. */
analysis_tally analysis_tally_start(const char *subject, uint32_t point);

void analysis_tally_connection(base_arena *arena, analysis_tally *tally,
                               const results_connection *run);
void analysis_tally_load(base_arena *arena, analysis_tally *tally, const results_load *run);
void analysis_tally_fault(base_arena *arena, analysis_tally *tally, const results_fault *run);

/* Needs at least one run. */
plots_result analysis_tally_finish(const analysis_tally *tally, double confidence);
