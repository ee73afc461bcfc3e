/* Finds the timeouts of one connection that meet the requirements of the functions that hold it.
 * docs/verdicts.md has the method. Progress goes to standard error. */
#pragma once

#include "experiments/tune/connection.h"

typedef struct {
    const tuned_connection *tuned;
    /* At least 1. */
    size_t worker_count;
    /* For each candidate at each point; 0 for the default. */
    int64_t budget_ns;
} tune_options;

typedef struct {
    /* First, since candidates are sorted by it. */
    uint64_t scans;
    /* On the statistical requirements. */
    results_outcome outcome;
    bool is_out_of_reach;
    /* By rank: the worst verdict over the functions and the points that were tried. */
    point_verdict worst[RESULTS_MOST_REQUIREMENTS];
} tune_candidate;

typedef struct {
    /* By rising timeout. */
    tune_candidate *candidates;
    size_t candidate_count;
    /* The fewest scans that passed, whether or not the upper limit allows them; or 0. */
    uint64_t needed_scans;
    /* The same if they are the answer; otherwise 0. */
    uint64_t scans;
    /* Whether no requirement stands in the way. */
    bool is_met;
    /* Those that do, by rank. */
    point_verdict unmet[RESULTS_MOST_REQUIREMENTS];
    /* Sentences, one to a line. */
    const char *conclusion;
} tune_result;

typedef enum { TUNE_DONE, TUNE_FAILED, TUNE_REFUSED } tune_status;

/* `result` lives in `arena`. `error` is set unless it is done. A signal ends the process. */
tune_status tune_run(base_arena *arena, const tune_options *options, tune_result *result,
                     base_error *error);

/* Fills in what follows from the candidates and `needed_scans`. */
void tune_conclude(base_arena *arena, const tuned_connection *tuned, tune_result *result);

void tune_print_text(const tuned_connection *tuned, const tune_result *result, FILE *out);
void tune_print_json(const tuned_connection *tuned, const tune_result *result, FILE *out);

/* Writes timeout-window.* into `folder`, which exists. */
bool tune_plot(const tuned_connection *tuned, const tune_result *result, const char *folder,
               base_error *error);
