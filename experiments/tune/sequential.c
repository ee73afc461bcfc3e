#include "experiments/tune/sequential.h"

#include <math.h>

static uint32_t runs_at(const sequential_plan *plan, int look) {
    return (uint32_t)fmin(ldexp(plan->first_runs, look), plan->most_runs);
}

/* The last look gets half of the risk, since a hard case comes down to it. The others that may pass
 * share the rest. */
static double confidence_at(const sequential_plan *plan, uint32_t runs) {
    int earlier_looks = 0;
    for (int look = 0; runs_at(plan, look) < plan->most_runs; look++) {
        earlier_looks += runs_at(plan, look) >= plan->least_runs;
    }
    if (runs == plan->most_runs) {
        return 1 - (earlier_looks > 0 ? plan->risk / 2 : plan->risk);
    }
    return 1 - plan->risk / 2 / fmax(1, earlier_looks);
}

/* Whether counting would pass at the last look if nothing more went wrong. */
static bool is_within_reach(const sequential_plan *plan, const point_evidence *evidence,
                            const results_verdict *verdict) {
    measured_rate best = requirement_kinds[verdict->rank]->rate(evidence, verdict->function_index);
    double left_s =
        (plan->most_runs - evidence->runs) * ((double)evidence->point->duration_ns / SIM_S);
    best.exposure += left_s / best.exposure_unit_s;
    best.start_up *= (double)plan->most_runs / evidence->runs;
    best.by_run = best.by_batch = best.student = (sim_spread){0};
    return rate_bounds(&best, confidence_at(plan, plan->most_runs)).high <=
           results_shortfall(verdict->requirement, verdict->target);
}

static void weigh(const sequential_plan *plan, const point_evidence *evidence,
                  const results_verdict *verdict, sequential_result *result) {
    const requirement_kind *kind = requirement_kinds[verdict->rank];
    timeout_hint hint = kind->hint(evidence, verdict);
    results_outcome outcome = hint == TIMEOUT_HINT_TOO_SHORT ? RESULTS_FAIL : verdict->verdict;
    result->outcome = outcome > result->outcome ? outcome : result->outcome;
    if (outcome != RESULTS_INCONCLUSIVE) {
        return;
    }
    bool is_split = kind->may_use_splitting && evidence->point->estimator == ESTIMATOR_SPLITTING;
    /* With a bound that meets the target, a rule stands in the way, and says if time would help. */
    result->is_out_of_reach |= results_bound_meets_target(verdict)
                                   ? isnan(verdict->further_time_s)
                                   : !is_split && !is_within_reach(plan, evidence, verdict);
    result->seems_too_long |= hint == TIMEOUT_HINT_TOO_LONG;
    *(is_split ? &result->wants_splitting : &result->wants_runs) = true;
}

static sequential_result look_at(base_arena *arena, const sequential_plan *plan,
                                 const point_evidence *evidence, double confidence) {
    sequential_result result = {.outcome = RESULTS_PASS,
                                .wants_runs = evidence->runs < plan->least_runs};
    requirements_judge(arena, evidence, confidence, &result.verdicts);
    for (size_t i = 0; i < result.verdicts.count; i++) {
        if (result.verdicts.rows[i].requirement->is_statistical) {
            weigh(plan, evidence, &result.verdicts.rows[i], &result);
        }
    }
    return result;
}

bool sequential_test(base_arena *arena, const sequential_plan *plan, const evidence_source *source,
                     point_evidence *evidence, sequential_result *result) {
    *result = (sequential_result){.wants_runs = true};
    evidence->is_splitting_to_come = evidence->point->estimator == ESTIMATOR_SPLITTING;
    for (int look = 0;; look++) {
        uint32_t runs = runs_at(plan, look);
        double confidence = confidence_at(plan, runs);
        if (result->wants_runs && !source->simulate(source->context, evidence, runs)) {
            return false;
        }
        evidence->runs_planned = evidence->runs;
        if (evidence->is_splitting_to_come) {
            /* Trips that are common enough to fail by counting need no splitting. */
            *result = look_at(arena, plan, evidence, confidence);
            if (result->outcome == RESULTS_FAIL) {
                return true;
            }
            result->wants_splitting = true;
            evidence->is_splitting_to_come = false;
        }
        if (result->wants_splitting &&
            !source->split(source->context, evidence, (double)runs / plan->most_runs)) {
            return false;
        }
        *result = look_at(arena, plan, evidence, confidence);
        if (result->outcome == RESULTS_FAIL || result->is_out_of_reach || runs == plan->most_runs ||
            (result->outcome == RESULTS_PASS && runs >= plan->least_runs)) {
            return true;
        }
    }
}
