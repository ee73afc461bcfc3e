#include "experiments/tune/examine.h"
#include "experiments/verdicts/evidence/rates.h"
#include "experiments/verdicts/requirements/judge.h"

#include <math.h>

static uint32_t runs_at(const examination *plan, int look) {
    return (uint32_t)fmin(ldexp(plan->first_runs, look), plan->most_runs);
}

/* The last look gets half of the risk, since a hard case comes down to it. The others that may pass
 * share the rest. */
static double confidence_at(const examination *plan, uint32_t runs) {
    int earlier_looks = 0;
    for (int look = 0; runs_at(plan, look) < plan->most_runs; look++) {
        earlier_looks += runs_at(plan, look) >= plan->least_runs;
    }
    if (runs == plan->most_runs) {
        return 1 - (earlier_looks > 0 ? plan->risk / 2 : plan->risk);
    }
    return 1 - plan->risk / 2 / fmax(1, earlier_looks);
}

/* Whether it would pass at the last look if nothing more went wrong. */
static bool is_within_reach(const examination *plan, const point_evidence *evidence,
                            uint32_t function, const results_verdict *verdict) {
    bool is_trips = verdict->requirement == RESULTS_SPURIOUS_TRIPS;
    if (is_trips && evidence->point->estimator == ESTIMATOR_SPLITTING) {
        return true;
    }
    measured_rate best =
        is_trips ? rate_of_trips(evidence, function) : rate_of_downtime(evidence, function);
    double left_s =
        (plan->most_runs - evidence->runs) * ((double)evidence->point->duration_ns / SIM_S);
    best.exposure += is_trips ? left_s / 3600 : left_s;
    best.start_up *= (double)plan->most_runs / evidence->runs;
    best.by_run = best.by_batch = best.student = (sim_spread){0};
    return rate_bounds(&best, confidence_at(plan, plan->most_runs)).high <=
           (is_trips ? verdict->target : 1 - verdict->target);
}

typedef struct {
    finding *result;
    bool wants_runs, wants_splitting;
} look_result;

static void weigh(const examination *plan, const point_evidence *evidence, uint32_t function,
                  const results_verdict *verdict, look_result *look) {
    finding *result = look->result;
    const function_evidence *seen = &evidence->functions[function];
    bool is_trips = verdict->requirement == RESULTS_SPURIOUS_TRIPS;
    /* A timeout that keeps a run from ever delivering is too short, however few its trips. */
    results_outcome outcome =
        is_trips && seen->runs_without_values > 0 ? RESULTS_FAIL : verdict->verdict;
    result->outcome = outcome > result->outcome ? outcome : result->outcome;
    if (outcome != RESULTS_INCONCLUSIVE) {
        return;
    }
    /* With bounds that meet the target, something else stands in the way, which runs may mend. */
    bool bound_meets =
        is_trips ? verdict->bound <= verdict->target : verdict->bound >= verdict->target;
    result->is_out_of_reach |= bound_meets ? isnan(verdict->further_time_s)
                                           : !is_within_reach(plan, evidence, function, verdict);
    /* Only the outage that was not seen is in the way, and that grows with the timeout. */
    result->seems_too_long |= !is_trips && !bound_meets && seen->outages == 0;
    if (is_trips && evidence->point->estimator == ESTIMATOR_SPLITTING) {
        look->wants_splitting = true;
        result->seems_too_long |= !seen->split.is_enough && !seen->split.was_cut_short &&
                                  !(seen->split.per_h > verdict->target) && seen->trips == 0;
    } else {
        look->wants_runs = true;
    }
}

static void judge_all(base_arena *arena, const examination *plan, const point_evidence *evidence,
                      double confidence, look_result *look) {
    finding *result = look->result;
    *result = (finding){.outcome = RESULTS_PASS};
    look->wants_runs = evidence->runs < plan->least_runs;
    look->wants_splitting = false;
    for (uint32_t i = 0; i < evidence->point->function_count; i++) {
        for (results_requirement kind = 0; plan->judged[i] && kind <= RESULTS_SIL; kind++) {
            if (!function_requires(&evidence->point->functions[i], kind)) {
                continue;
            }
            results_verdict verdict = judge_requirement(arena, evidence, i, kind, confidence);
            result->verdicts =
                arena_grow(arena, result->verdicts, result->verdict_count, sizeof verdict);
            result->verdicts[result->verdict_count++] = verdict;
            if (is_statistical(kind)) {
                weigh(plan, evidence, i, &verdict, look);
            }
        }
    }
}

bool examine(base_arena *arena, const examination *plan, const evidence_source *source,
             point_evidence *evidence, finding *result) {
    bool splits = evidence->point->estimator == ESTIMATOR_SPLITTING;
    look_result look = {.result = result, .wants_runs = true};
    double split_share = 0;
    for (int number = 0;; number++) {
        uint32_t runs = runs_at(plan, number);
        double confidence = confidence_at(plan, runs);
        if (look.wants_runs && !source->simulate(source->context, evidence, runs)) {
            return false;
        }
        evidence->runs_planned = evidence->runs;
        if (splits && number == 0) {
            /* Trips that are common enough to fail by counting need no splitting. */
            judge_all(arena, plan, evidence, confidence, &look);
            if (result->outcome == RESULTS_FAIL) {
                return true;
            }
        }
        if (number == 0 || look.wants_splitting) {
            split_share = (double)runs / plan->most_runs;
        }
        if (splits && !source->split(source->context, evidence, split_share, confidence)) {
            return false;
        }
        judge_all(arena, plan, evidence, confidence, &look);
        if (result->outcome == RESULTS_FAIL || result->is_out_of_reach || runs == plan->most_runs ||
            (result->outcome == RESULTS_PASS && runs >= plan->least_runs)) {
            return true;
        }
    }
}
