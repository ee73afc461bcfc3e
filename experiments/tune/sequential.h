/* A sequential test of whether one timeout meets the statistical requirements at one point. It
 * looks at the evidence each time that the runs have doubled, and stops when the answer is clear.
 *
 * Every look at every candidate is a chance of a wrong pass, so they share the risk that the
 * confidence allows. Several targets and points need no share: a wrong pass must pass them all. */
#pragma once

#include "experiments/verdicts/requirements/requirements.h"

typedef struct {
    /* Both at least 1. The first look is after `first_runs`, or `most_runs` if that is less. */
    uint32_t first_runs, most_runs;
    /* Nothing passes on fewer, unless the budget is spent. */
    uint32_t least_runs;
    /* The chance of a wrong pass, over all its looks. */
    double risk;
} sequential_plan;

/* Either function returns false to give up. */
typedef struct {
    /* Brings the evidence up to `runs` runs. */
    bool (*simulate)(void *context, point_evidence *evidence, uint32_t runs);
    /* With ESTIMATOR_SPLITTING: brings splitting's rows up to `share` of the budget. */
    bool (*split)(void *context, point_evidence *evidence, double share);
    void *context;
} evidence_source;

typedef struct {
    /* The worst of the statistical requirements. */
    results_outcome outcome;
    /* Inconclusive, and even flawless runs up to the budget could not make it a pass. */
    bool is_out_of_reach;
    /* Inconclusive, but likelier too long than too short. */
    bool seems_too_long;
    /* On every requirement, at the last look. */
    verdict_list verdicts;

    /* Private: what the next look needs more of. */
    bool wants_runs, wants_splitting;
} sequential_result;

/* `evidence` has no runs yet. `result` lives in `arena`. False if the source gave up. */
bool sequential_test(base_arena *arena, const sequential_plan *plan, const evidence_source *source,
                     point_evidence *evidence, sequential_result *result);
