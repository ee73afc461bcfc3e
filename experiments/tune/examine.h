/* Decides whether one timeout meets the trip and availability targets at one point. It looks at the
 * evidence each time that the runs have doubled, and stops when the answer is clear.
 *
 * Every look at every candidate is a chance of a wrong pass, so they share the risk that the
 * confidence allows. Several targets and points need no share: a wrong pass must pass them all. */
#ifndef EXPERIMENTS_TUNE_EXAMINE_H
#define EXPERIMENTS_TUNE_EXAMINE_H

#include "experiments/verdicts/evidence/evidence.h"

typedef struct {
    /* Both at least 1. The first look is after `first_runs`, or `most_runs` if that is less. */
    uint32_t first_runs, most_runs;
    /* Nothing passes on fewer, unless the budget is spent. */
    uint32_t least_runs;
    /* The chance of a wrong pass, over all its looks. */
    double risk;
    /* For each of the point's functions, whether it is to be judged. */
    const bool *judged;
} examination;

typedef struct {
    /* Brings the evidence up to `runs` runs. False gives up. */
    bool (*simulate)(void *context, point_evidence *evidence, uint32_t runs);
    /* With ESTIMATOR_SPLITTING: sets each function's `split` from `share` of the budget. */
    bool (*split)(void *context, point_evidence *evidence, double share, double confidence);
    void *context;
} evidence_source;

typedef struct {
    results_outcome outcome;
    /* Inconclusive, and even flawless runs up to the budget could not make it a pass. */
    bool is_out_of_reach;
    /* Inconclusive, but likelier too long than too short: splitting found no way to a trip, or
     * availability is open though there was no outage. */
    bool seems_too_long;
    /* On every requirement of the judged functions, at the last look. */
    results_verdict *verdicts;
    size_t verdict_count;
} finding;

/* `evidence` has no runs yet. `result` lives in `arena`. False if the source gave up. */
bool examine(base_arena *arena, const examination *plan, const evidence_source *source,
             point_evidence *evidence, finding *result);

#endif
