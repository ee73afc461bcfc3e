#include "experiments/tune/tune.h"
#include "experiments/tune/search.h"
#include "experiments/tune/simulation.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>

enum {
    DEFAULT_BUDGET_RUNS = 1000,
    /* Each candidate has so many replications to itself. Sharing them would tie the choice of a
     * candidate to its own luck. */
    REPLICATIONS_PER_CANDIDATE = 1 << 24,
    /* One lucky run must not decide, least of all where each has its own phases. */
    LEAST_RUNS = 4,
    LEAST_RUNS_WITH_RANDOM_PHASES = 16,
};

typedef struct {
    base_arena *arena;
    const tune_options *options;
    tune_result *result;
    /* It gave up because the scenario does not accept a timeout. */
    bool is_refused;
    base_error *error;
    /* The point that last stood in the way, which is tried first. */
    uint32_t hardest_point;
} tuner;

static bool is_worse(const results_verdict *verdict, const results_verdict *than) {
    if (than->function == NULL || verdict->verdict != than->verdict) {
        return than->function == NULL || verdict->verdict > than->verdict;
    }
    return isnan(verdict->bound) || results_share_of_limit(verdict, verdict->bound) >
                                        results_share_of_limit(than, than->bound);
}

static void keep_worst(base_arena *arena, const sequential_result *found, const char *point,
                       tune_candidate *candidate) {
    candidate->outcome = found->outcome;
    candidate->is_out_of_reach = found->is_out_of_reach;
    for (size_t i = 0; i < found->verdicts.count; i++) {
        const results_verdict *verdict = &found->verdicts.rows[i];
        point_verdict *worst = &candidate->worst[verdict->rank];
        if (is_worse(verdict, &worst->verdict)) {
            *worst =
                (point_verdict){verdict_copy(arena, *verdict), text_format(arena, "%s", point)};
        }
    }
}

static int64_t budget_ns(const tuner *self, const scenario_point *point) {
    if (self->options->budget_ns > 0) {
        return self->options->budget_ns;
    }
    return point->duration_ns < SIM_LONGEST_NS / DEFAULT_BUDGET_RUNS
               ? DEFAULT_BUDGET_RUNS * point->duration_ns
               : SIM_LONGEST_NS;
}

static sequential_plan plan_for(const tuner *self, const scenario_point *point, double risk) {
    int64_t most_runs = budget_ns(self, point) / point->duration_ns;
    sequential_plan plan = {
        .first_runs = point->description.replications,
        .most_runs = (uint32_t)fmax(1, fmin((double)most_runs, REPLICATIONS_PER_CANDIDATE)),
        .least_runs = LEAST_RUNS,
        .risk = risk};
    for (uint32_t i = 0; i < point->plant.node_count; i++) {
        if (point->plant.nodes[i].random_phase) {
            plan.least_runs = LEAST_RUNS_WITH_RANDOM_PHASES;
        }
    }
    if (!self->options->tuned->has_lower_limit) {
        plan.least_runs = 1;
    }
    return plan;
}

static try_result test_point(tuner *self, base_arena *scratch, const tuned_point *loaded,
                             const char *label, double risk, tune_candidate *candidate) {
    const scenario_point *point = &loaded->point;
    simulation runs = {
        .worker_count = self->options->worker_count,
        .first_replication = (uint32_t)self->result->candidate_count * REPLICATIONS_PER_CANDIDATE,
        .splitting_budget_ns =
            self->options->budget_ns > 0 ? self->options->budget_ns : point->splitting_budget_ns,
        .error = self->error,
        .label = label};
    sequential_plan plan = plan_for(self, point, risk);
    evidence_source source = simulation_source(&runs);
    point_evidence evidence = requirements_start_evidence(scratch, point);
    sequential_result found;
    if (!sequential_test(scratch, &plan, &source, &evidence, &found)) {
        return TRY_GAVE_UP;
    }
    fprintf(stderr, "%s: %s after %s\n", label, results_outcome_name(found.outcome),
            wording_count(scratch, evidence.runs, "run"));
    keep_worst(self->arena, &found, loaded->label, candidate);
    bool seems_too_long = found.outcome == RESULTS_INCONCLUSIVE && found.seems_too_long;
    return found.outcome == RESULTS_PASS ? TRY_PASSED : seems_too_long ? TRY_SHORTER : TRY_LONGER;
}

static try_result try_point(tuner *self, uint32_t index, double risk, tune_candidate *candidate) {
    const tuned_connection *tuned = self->options->tuned;
    base_arena scratch = {0};
    const char *label =
        text_format(&scratch, "%.10g ms", tuned_timeout_ms(tuned, candidate->scans));
    if (scenario_point_count(tuned->study) > 1) {
        label = text_format(&scratch, "%s at point %u", label, index);
    }
    tuned_point loaded;
    self->is_refused =
        !tuned_load_point(&scratch, tuned, index, candidate->scans, &loaded, self->error);
    try_result result = self->is_refused
                            ? TRY_GAVE_UP
                            : test_point(self, &scratch, &loaded, label, risk, candidate);
    tuned_clear_point(&loaded);
    arena_clear(&scratch);
    return result;
}

static try_result try_scans(void *context, uint64_t scans, double risk) {
    tuner *self = context;
    uint32_t count = scenario_point_count(self->options->tuned->study);
    uint32_t first = self->hardest_point;
    tune_candidate candidate = {.scans = scans};
    try_result result = TRY_PASSED;
    for (uint32_t i = 0; result == TRY_PASSED && i < count; i++) {
        uint32_t index = (first + i) % count;
        result = try_point(self, index, risk, &candidate);
        self->hardest_point = result == TRY_PASSED ? self->hardest_point : index;
    }
    tune_result *all = self->result;
    all->candidates =
        arena_grow(self->arena, all->candidates, all->candidate_count, sizeof candidate);
    all->candidates[all->candidate_count++] = candidate;
    return result;
}

/* Searches up to the upper limit, and past it if nothing passed. The second search has a risk of
 * its own, since it never gives the answer: it only tells by how much the requirements collide. */
static bool search_all(tuner *self) {
    const tuned_connection *tuned = self->options->tuned;
    timeout_search search = {try_scans, self, 1 - scenario_confidence(tuned->study)};
    uint64_t *needed = &self->result->needed_scans;
    uint64_t allowed = tuned->allowed_scans;
    if (!search_between(&search, 0, allowed, needed)) {
        return false;
    }
    uint64_t first = allowed > 0 ? allowed + (allowed + 3) / 4 : tuned->given_scans;
    return *needed > 0 || search_upwards(&search, allowed, first, tuned->most_scans, needed);
}

/* With nothing to search for, the runs may still speak against the largest timeout. */
static bool try_largest(tuner *self) {
    const tuned_connection *tuned = self->options->tuned;
    uint64_t scans = tuned->has_upper_limit ? tuned->allowed_scans : tuned->given_scans;
    return scans == 0 ||
           try_scans(self, scans, 1 - scenario_confidence(tuned->study)) != TRY_GAVE_UP;
}

tune_status tune_run(base_arena *arena, const tune_options *options, tune_result *result,
                     base_error *error) {
    *result = (tune_result){0};
    tuner self = {.arena = arena, .options = options, .result = result, .error = error};
    if (!(options->tuned->has_lower_limit ? search_all(&self) : try_largest(&self))) {
        return self.is_refused ? TUNE_REFUSED : TUNE_FAILED;
    }
    if (result->candidate_count > 0) {
        qsort(result->candidates, result->candidate_count, sizeof *result->candidates,
              sort_by_int64);
    }
    tune_conclude(arena, options->tuned, result);
    return TUNE_DONE;
}
