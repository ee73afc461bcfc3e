/* Spurious trips: how often a function trips with no demand, by counting or by splitting. */
#include "experiments/splitting/splitting.h"
#include "experiments/verdicts/requirements/requirements.h"
#include "experiments/verdicts/rules/rules.h"

#include <math.h>

/* Counted trips contradict splitting if their lower bound at this confidence is above its bound. */
#define CONTRADICTION_CONFIDENCE 0.999

/* The rows of one function: one from a batch, or several from tune. */
typedef struct {
    results_splitting *rows;
    size_t count;
} splitting_results;

static size_t count_split_functions(const scenario_point *point) {
    return splitting_position(point, point->function_count);
}

static bool add_splitting(point_evidence *evidence, size_t position, const void *row, void *sum) {
    (void)position;
    const results_splitting *own = row;
    if (own->passes == RESULTS_NO_COUNT || own->windows == RESULTS_NO_COUNT ||
        own->windows_with_trips == RESULTS_NO_COUNT || own->counted_trips == RESULTS_NO_COUNT ||
        (!isnan(own->trips_per_h) &&
         isnan(own->w2 + own->w2_y + own->w2_y2 + own->largest_w_y + own->counted_s))) {
        return false;
    }
    splitting_results *all = sum;
    all->rows = arena_grow(evidence->arena, all->rows, all->count, sizeof *all->rows);
    all->rows[all->count++] = *own;
    return true;
}

static const evidence_table splitting_rows = {
    &results_splitting_table, count_split_functions, .is_from_splitting = true,
    .sum_bytes = sizeof(splitting_results), .add = add_splitting};

/* All zero if the function is not split, or not yet. */
static splitting_rate split_rate(const point_evidence *evidence, uint32_t function,
                                 double confidence) {
    if (!splitting_applies(evidence->point, function) || evidence->is_splitting_to_come) {
        return (splitting_rate){0};
    }
    const splitting_results *all = evidence_sums(evidence, &splitting_rows);
    all += splitting_position(evidence->point, function);
    return splitting_pool(all->rows, all->count, confidence);
}

static void set_trip_figures(results_verdict *verdict, sim_estimate per_h) {
    verdict->estimate = per_h.value;
    verdict->bound = isfinite(per_h.high) ? per_h.high : (double)NAN;
    verdict->opposite_bound = per_h.low;
}

static void judge_counted_trips(assessment *self, const measured_rate *rate) {
    results_verdict *verdict = &self->verdict;
    set_trip_figures(verdict, rate_bounds(rate, self->confidence));
    check_bounds(self, "the rate", settling_factor(self, rate, verdict->target));
    if (rate_is_widened(rate, self->confidence)) {
        verdict->method = "Poisson, widened for clusters";
        assessment_note(self,
                        "The counts vary %.3g times as much as those of independent trips, so the "
                        "bounds are wider.",
                        fmax(rate->by_run.variance, rate->by_batch.variance) /
                            rate->events.squares);
    } else {
        assessment_assume(self,
                          "Trips come one by one and independently. The runs show no clusters, but "
                          "clusters that are too rare to have been seen would raise the rate.");
    }
}

/* How many times the work would settle it. Splitting's bounds narrow with the root of the work. */
static double splitting_factor(const splitting_rate *split, double target_per_h) {
    double bound_per_h = split->per_h < target_per_h ? split->high_per_h : split->low_per_h;
    double factor = 2 * pow((bound_per_h - split->per_h) / (target_per_h - split->per_h), 2);
    return isfinite(factor) ? factor : (double)NAN;
}

/* Where splitting finds no way to a trip, the reason says what counting would need. */
static void object_to_thin_splitting(assessment *self, const splitting_rate *split,
                                     const measured_rate *counted) {
    self->verdict.estimate = split->per_h > 0 ? split->per_h : (double)NAN;
    assessment_object(self, RESULTS_INCONCLUSIVE, "Splitting saw too little: %s.%s",
                      split->doubt != NULL ? split->doubt : "it has no result",
                      split->was_cut_short ? " Raise splitting.budget." : "");
    double target = self->verdict.target;
    double factor = settling_factor(self, counted, target);
    double further_time_s = (factor - 1) * evidence_simulated_s(self->evidence);
    if (rate_bounds(counted, self->confidence).high <= target) {
        assessment_object(self, RESULTS_INCONCLUSIVE,
                          "With estimator: counting, these runs would be enough.");
    } else if (!isnan(factor)) {
        assessment_ask_for(self, further_time_s,
                           "With estimator: counting, about %s more would probably settle it.",
                           wording_time(self->arena, further_time_s, WORDING_UP));
    }
}

static void judge_split_trips(assessment *self, const splitting_rate *split,
                              const measured_rate *counted) {
    results_verdict *verdict = &self->verdict;
    self->rests_on_splitting = true;
    verdict->method = "splitting";
    verdict->simulated_s = split->simulated_s;
    assessment_note(self, "Splitting simulated %s in all, in %s.",
                    wording_time(self->arena, split->simulated_s, WORDING_DOWN),
                    wording_count(self->arena, split->windows, "window"));
    assessment_assume(self, "Splitting has met every cause of trips that matters.");
    if (!split->is_enough) {
        object_to_thin_splitting(self, split, counted);
        return;
    }
    double high_per_h = split->high_per_h / self->seen->share_of_strikes;
    set_trip_figures(verdict, (sim_estimate){split->per_h, split->low_per_h, high_per_h});
    check_bounds(self, "the rate", splitting_factor(split, verdict->target));
    if (verdict->verdict == RESULTS_INCONCLUSIVE) {
        assessment_object(self, RESULTS_INCONCLUSIVE, "To spend it, %s.",
                          split->was_cut_short ? "raise splitting.budget"
                                               : "lower splitting.precision");
    }
    if (verdict->verdict == RESULTS_PASS &&
        rate_bounds(counted, CONTRADICTION_CONFIDENCE).low > split->high_per_h) {
        assessment_object(self, RESULTS_INCONCLUSIVE,
                          "The ordinary runs tripped more often than splitting's bound allows.");
    }
}

static void judge_trips_with_values(assessment *self) {
    uint32_t function = self->verdict.function_index;
    measured_rate rate = rate_of_trips(self->evidence, function);
    splitting_rate split = split_rate(self->evidence, function, self->confidence);
    bool only_counting_fails = rate_bounds(&rate, self->confidence).low > self->verdict.target &&
                               split.low_per_h <= self->verdict.target;
    if (self->evidence->point->estimator == ESTIMATOR_SPLITTING && !only_counting_fails) {
        judge_split_trips(self, &split, &rate);
    } else {
        judge_counted_trips(self, &rate);
    }
    state_share_of_strikes(self);
}

static void judge(assessment *self) {
    results_verdict *verdict = &self->verdict;
    const function_evidence *seen = self->seen;
    self->allowed_timeouts_hz = verdict->target / 3600;
    self->bounds_trips = true;
    verdict->method = "exact Poisson";
    verdict->claim =
        text_format(self->arena, "While it has process values, it trips at a rate of at most %s.",
                    wording_target(self->arena, verdict));
    if (seen->runs == 0) {
        return;
    }
    assessment_note(self, "%s had %s in %s with process values, of %s since the first enable.",
                    wording_count(self->arena, seen->runs, "run"),
                    wording_count(self->arena, seen->trips, "trip"),
                    wording_time(self->arena, seen->process_values_s, WORDING_DOWN),
                    wording_time(self->arena, seen->enabled_s, WORDING_DOWN));
    if (seen->process_values_s > 0) {
        judge_trips_with_values(self);
    }
    if (seen->runs_without_values > 0) {
        assessment_rule_out(
            self,
            "It never had process values in %u of %s, and what does not deliver cannot "
            "trip. More simulated time will not help.",
            seen->runs_without_values, wording_count(self->arena, seen->runs, "run"));
    }
    if (self->function->connection_count > 1) {
        assessment_assume(self,
                          "The connections' rates add up: two that trip together count twice.");
    }
}

static requirement_target target_of(const function_config *function) {
    return (requirement_target){function->spurious_trips_per_h, function->spurious_trips_unit};
}

static timeout_hint hint(const point_evidence *evidence, const results_verdict *verdict) {
    const function_evidence *seen = &evidence->functions[verdict->function_index];
    /* A timeout that keeps a run from ever delivering is too short, however few its trips. */
    if (seen->runs_without_values > 0) {
        return TIMEOUT_HINT_TOO_SHORT;
    }
    /* With too long a timeout, splitting finds no way to a trip. Any confidence shows that. */
    splitting_rate split = split_rate(evidence, verdict->function_index, 0.5);
    bool found_no_way = evidence->point->estimator == ESTIMATOR_SPLITTING && !split.is_enough &&
                        !split.was_cut_short && !(split.per_h > verdict->target);
    return found_no_way && seen->trips == 0 ? TIMEOUT_HINT_TOO_LONG : TIMEOUT_HINT_NONE;
}

const requirement_kind spurious_trips_requirement = {
    .info = {.name = "spurious_trips",
             .title = "Spurious trips",
             .heading = "spurious trips",
             .unit = "1/h",
             .digits = 3,
             .is_simulated = true,
             .is_statistical = true,
             .chart = {.name = "verdict-trips",
                       .title = "Spurious trips against the target",
                       .caption =
                           "Over the time with process values. A point passes only if the upper "
                           "bound is on or under the target. Where no trip was seen there is no "
                           "estimate to draw, and the bound says only how long the runs were.",
                       .quantity = "Trips",
                       .estimate = "Estimate",
                       .bound = "Upper bound"}},
    .rests_on = EVIDENCE_TABLES(&connection_rows, &function_batch_rows, &transit_batch_rows,
                                &splitting_rows),
    .target = target_of,
    .judge = judge,
    .rate = rate_of_trips,
    .hint = hint,
    .may_use_splitting = true};
