/* Finds the timeouts of one connection that meet the requirements of the functions that hold it.
 * docs/verdicts.md has the method. Progress and errors go to standard error. */
#ifndef EXPERIMENTS_TUNE_TUNE_H
#define EXPERIMENTS_TUNE_TUNE_H

#include "experiments/tune/subject.h"
#include "results/tables/verdicts.h"

typedef struct {
    const tune_subject *subject;
    /* At least 1. */
    size_t worker_count;
    /* For each candidate at each point; 0 for the default. */
    int64_t budget_ns;
} tune_options;

typedef struct {
    /* Its `function` is NULL if there is none. */
    results_verdict verdict;
    /* The point's swept values, or "". */
    const char *point;
} placed_verdict;

typedef struct {
    uint64_t scans;
    /* On trips and availability. */
    results_outcome outcome;
    bool is_out_of_reach;
    /* For each requirement, the worst over the functions and the points that were tried. */
    placed_verdict worst[RESULTS_SIL + 1];
} tune_candidate;

typedef struct {
    /* By rising timeout. */
    tune_candidate *candidates;
    size_t candidate_count;
    /* The fewest scans that passed, whether or not the response time allows them; or 0. */
    uint64_t needed_scans;
    /* The same if they are the answer; otherwise 0. */
    uint64_t scans;
    /* Whether no requirement stands in the way. */
    bool is_met;
    /* Those that do. */
    placed_verdict unmet[RESULTS_SIL + 1];
    /* Sentences, one to a line. */
    const char *conclusion;
} tune_result;

typedef enum { TUNE_DONE, TUNE_FAILED, TUNE_REFUSED, TUNE_INTERRUPTED } tune_status;

/* `result` lives in `arena`. `*stop_signal` is set for TUNE_INTERRUPTED. */
tune_status tune_run(base_arena *arena, const tune_options *options, tune_result *result,
                     int *stop_signal);

/* Fills in what follows from the candidates and `needed_scans`. */
void tune_conclude(base_arena *arena, const tune_subject *subject, tune_result *result);

/* One of a verdict's figures as a share of what its target allows: above 1 misses it. */
double tune_share_of_limit(const results_verdict *verdict, double figure);

/* NAN for no scans. */
double tune_timeout_ms(const tune_subject *subject, uint64_t scans);

void tune_print_text(const tune_subject *subject, const tune_result *result, FILE *out);
void tune_print_json(const tune_subject *subject, const tune_result *result, FILE *out);

/* Writes timeout-window.* into `folder`, which exists. */
bool tune_plot(const tune_subject *subject, const tune_result *result, const char *folder,
               base_error *error);

#endif
