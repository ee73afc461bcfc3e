/* The two statistical requirements: spurious trips and availability. */
#include "experiments/verdicts/evidence/rates.h"
#include "experiments/verdicts/requirements/judge.h"
#include "experiments/verdicts/wording/wording.h"
#include "models/timing/worst_case.h"

#include <math.h>

/* At which counted trips are held against splitting's bound. */
#define CONTRADICTION_CONFIDENCE 0.999

static const function_evidence *seen_of(const hearing *self) {
    return &self->evidence->functions[self->index];
}

static const char *time_of(const hearing *self, double time_s, wording_rounding rounding) {
    return wording_time(self->arena, time_s, rounding);
}

/* With the figures filled in. `factor` is that of the simulated time which would settle it. */
static void compare_bounds(hearing *self, const char *subject, double factor) {
    results_verdict *verdict = &self->verdict;
    bool higher_is_better = verdict->requirement == RESULTS_AVAILABILITY;
    double sign = higher_is_better ? -1 : 1;
    const char *bound = wording_bound(self->arena, verdict);
    const char *opposite = wording_opposite_bound(self->arena, verdict);
    subject = text_format(self->arena, "With %.10g %% confidence, %s is",
                          floor(1e8 * self->confidence + 1e-4) / 1e6, subject);
    const char *at_worst = higher_is_better ? "at least" : "at most";
    const char *at_best = higher_is_better ? "at most" : "at least";
    verdict->confidence = self->confidence;
    if (sign * verdict->bound <= sign * verdict->target) {
        verdict->reason = text_format(self->arena, "%s %s %s.", subject, at_worst, bound);
    } else if (sign * verdict->opposite_bound > sign * verdict->target) {
        hearing_object(self, RESULTS_FAIL, "%s %s %s.", subject, at_best, opposite);
    } else {
        verdict->further_time_s = (factor - 1) * verdict->simulated_s;
        hearing_object(
            self, RESULTS_INCONCLUSIVE, "The target lies between the bounds, %s and %s. %s",
            higher_is_better ? bound : opposite, higher_is_better ? opposite : bound,
            isnan(factor) ? "More of the same runs are not likely to settle it."
                          : text_format(self->arena,
                                        "About %s more of simulated time would probably settle it.",
                                        time_of(self, verdict->further_time_s, WORDING_UP)));
    }
}

static double factor_if_open(const hearing *self, const measured_rate *rate, sim_estimate bounds,
                             double limit) {
    return bounds.low <= limit && limit <= bounds.high
               ? rate_settling_factor(rate, limit, self->confidence)
               : (double)NAN;
}

static void set_trip_figures(results_verdict *verdict, sim_estimate per_h) {
    verdict->estimate = per_h.value;
    verdict->bound = isfinite(per_h.high) ? per_h.high : (double)NAN;
    verdict->opposite_bound = per_h.low;
}

static void judge_counted_trips(hearing *self, const measured_rate *rate) {
    results_verdict *verdict = &self->verdict;
    sim_estimate per_h = rate_bounds(rate, self->confidence);
    set_trip_figures(verdict, per_h);
    compare_bounds(self, "the rate", factor_if_open(self, rate, per_h, verdict->target));
    if (rate_is_widened(rate, self->confidence)) {
        verdict->method = "Poisson, widened for clusters";
        wording_add(self->arena, &verdict->evidence,
                    "The counts vary %.3g times as much as those of independent trips, so the "
                    "bounds are wider.",
                    fmax(rate->by_run.variance, rate->by_batch.variance) / rate->events.squares);
    } else {
        wording_add(self->arena, &verdict->assumptions,
                    "Trips come one by one and independently. The runs show no clusters, but "
                    "clusters that are too rare to have been seen would raise the rate.");
    }
}

/* Its bounds narrow with the root of the work. */
static double splitting_factor(const splitting_rate *split, double target_per_h) {
    double bound_per_h = split->per_h < target_per_h ? split->high_per_h : split->low_per_h;
    double factor = 2 * pow((bound_per_h - split->per_h) / (target_per_h - split->per_h), 2);
    return isfinite(factor) ? factor : (double)NAN;
}

/* Counting is the way out where splitting finds no way to a trip. */
static void object_to_thin_splitting(hearing *self, const measured_rate *counted) {
    const splitting_rate *split = &seen_of(self)->split;
    self->verdict.estimate = split->per_h > 0 ? split->per_h : (double)NAN;
    hearing_object(self, RESULTS_INCONCLUSIVE, "Splitting saw too little: %s.%s",
                   split->doubt != NULL ? split->doubt : "it has no result",
                   split->was_cut_short ? " Raise splitting.budget." : "");
    double target = self->verdict.target;
    double factor = factor_if_open(self, counted, rate_bounds(counted, self->confidence), target);
    double further_time_s = (factor - 1) * evidence_simulated_s(self->evidence);
    if (rate_bounds(counted, self->confidence).high <= target) {
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "With estimator: counting, these runs would be enough.");
    } else if (!isnan(factor)) {
        hearing_ask_for(self, further_time_s,
                        "With estimator: counting, about %s more would probably settle it.",
                        time_of(self, further_time_s, WORDING_UP));
    }
}

static void judge_split_trips(hearing *self, const measured_rate *counted) {
    results_verdict *verdict = &self->verdict;
    const splitting_rate *split = &seen_of(self)->split;
    self->rests_on_splitting = true;
    verdict->method = "splitting";
    verdict->simulated_s = split->simulated_s;
    wording_add(self->arena, &verdict->evidence, "Splitting simulated %s in all, in %s.",
                time_of(self, split->simulated_s, WORDING_DOWN),
                wording_count(self->arena, split->windows, "window"));
    wording_add(self->arena, &verdict->assumptions,
                "Splitting has met every cause of trips that matters.");
    if (!split->is_enough) {
        object_to_thin_splitting(self, counted);
        return;
    }
    double high_per_h =
        split->high_per_h / least_share_of_strikes(scenario_point_timing(self->evidence->point),
                                                   function_connections(self->function));
    set_trip_figures(verdict, (sim_estimate){split->per_h, split->low_per_h, high_per_h});
    compare_bounds(self, "the rate", splitting_factor(split, verdict->target));
    if (verdict->verdict == RESULTS_INCONCLUSIVE) {
        hearing_object(self, RESULTS_INCONCLUSIVE, "To spend it, %s.",
                       split->was_cut_short ? "raise splitting.budget"
                                            : "lower splitting.precision");
    }
    if (verdict->verdict == RESULTS_PASS &&
        rate_bounds(counted, CONTRADICTION_CONFIDENCE).low > split->high_per_h) {
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "The ordinary runs tripped more often than splitting's bound allows.");
    }
}

static void state_share_of_strikes(hearing *self) {
    double share = least_share_of_strikes(scenario_point_timing(self->evidence->point),
                                          function_connections(self->function));
    if (share < 0.995 && self->verdict.estimate > 0) {
        wording_add(self->arena, &self->verdict.evidence,
                    "A periodic disturbance strikes only %.0f %% as often in a run as in the long "
                    "term, and the bound makes up for that.",
                    floor(100 * share));
    }
}

static void judge_trips_with_values(hearing *self) {
    const function_evidence *seen = seen_of(self);
    measured_rate rate = rate_of_trips(self->evidence, self->index);
    bool only_counting_fails = rate_bounds(&rate, self->confidence).low > self->verdict.target &&
                               seen->split.low_per_h <= self->verdict.target;
    if (self->evidence->point->estimator == ESTIMATOR_SPLITTING && !only_counting_fails) {
        judge_split_trips(self, &rate);
    } else {
        judge_counted_trips(self, &rate);
    }
    state_share_of_strikes(self);
}

void judge_spurious_trips(hearing *self) {
    results_verdict *verdict = &self->verdict;
    const function_evidence *seen = seen_of(self);
    verdict->target = self->function->spurious_trips_per_h;
    verdict->unit = self->function->spurious_trips_unit;
    verdict->method = "exact Poisson";
    verdict->claim =
        text_format(self->arena, "While it has process values, it trips at a rate of at most %s.",
                    wording_figure(self->arena, verdict, verdict->target, WORDING_SETTING));
    if (seen->runs == 0) {
        return;
    }
    wording_add(self->arena, &verdict->evidence,
                "%s had %s in %s with process values, of %s since the first enable.",
                wording_count(self->arena, seen->runs, "run"),
                wording_count(self->arena, seen->trips, "trip"),
                time_of(self, seen->process_values_s, WORDING_DOWN),
                time_of(self, seen->enabled_s, WORDING_DOWN));
    if (seen->process_values_s > 0) {
        judge_trips_with_values(self);
    }
    if (seen->runs_without_values > 0) {
        hearing_rule_out(
            self,
            "It never had process values in %u of %s, and what does not deliver cannot "
            "trip. More simulated time will not help.",
            seen->runs_without_values, wording_count(self->arena, seen->runs, "run"));
    }
    if (self->function->connection_count > 1) {
        wording_add(self->arena, &verdict->assumptions,
                    "The connections' rates add up: two that trip together count twice.");
    }
}

static void state_outages(hearing *self, const measured_rate *rate) {
    results_verdict *verdict = &self->verdict;
    const function_evidence *seen = seen_of(self);
    wording_add(self->arena, &verdict->evidence,
                "%s had %s in %s since the first enable. Outages cost %s, and starting up %s.",
                wording_count(self->arena, seen->runs, "run"),
                wording_count(self->arena, seen->outages, "outage"),
                time_of(self, seen->enabled_s, WORDING_DOWN),
                time_of(self, rate->events.total, WORDING_UP),
                time_of(self, seen->start_up_s, WORDING_UP));
    if (seen->outages > 0) {
        wording_add(self->arena, &verdict->evidence, "The longest outage lasted %s.",
                    time_of(self, seen->longest_outage_s, WORDING_UP));
    }
    if (seen->cut_off_s > 0) {
        wording_add(self->arena, &verdict->evidence,
                    "The bound adds %s for outages that the end of a run cut off.",
                    time_of(self, seen->cut_off_s, WORDING_UP));
    }
    state_share_of_strikes(self);
    wording_add(self->arena, &verdict->assumptions,
                "An outage that the runs happened to miss lasts at most %s.",
                time_of(self, rate->events.unseen, WORDING_UP));
    if (!seen->outages_end) {
        wording_add(
            self->arena, &verdict->assumptions,
            "An outage may never end, so the figure holds only for the first %s.",
            time_of(self, (double)self->evidence->point->duration_ns / SIM_S, WORDING_DOWN));
    }
}

void judge_availability(hearing *self) {
    results_verdict *verdict = &self->verdict;
    const function_evidence *seen = seen_of(self);
    verdict->target = self->function->availability;
    verdict->method = "gamma, over outages";
    verdict->claim =
        text_format(self->arena, "All its connections have process values at least %s of the time.",
                    wording_figure(self->arena, verdict, verdict->target, WORDING_SETTING));
    if (seen->runs == 0) {
        return;
    }
    measured_rate rate = rate_of_downtime(self->evidence, self->index);
    sim_estimate down = rate_bounds(&rate, self->confidence);
    verdict->estimate = seen->process_values_s / seen->enabled_s;
    verdict->bound = down.high < 1 ? fmin(1 - down.high, nextafter(1, 0)) : 0;
    verdict->opposite_bound = 1 - down.low;
    if (seen->process_values_s <= 0) {
        verdict->opposite_bound = fmin(
            verdict->opposite_bound,
            sim_binomial_upper_bound(0, (uint64_t)seen->runs * RESULTS_BATCHES, self->confidence));
    }
    double limit = 1 - verdict->target;
    double factor = factor_if_open(self, &rate, down, limit);
    compare_bounds(self, "the availability", factor);
    if (down.value > limit && rate.events.total <= limit * rate.exposure) {
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "It misses the target only through starting up; make the duration longer.");
    } else if (isnan(factor) && verdict->verdict == RESULTS_INCONCLUSIVE &&
               rate.left_out.total > 0) {
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "The runs are too short for their outages; make the duration longer.");
    }
    if (rate_is_widened(&rate, self->confidence)) {
        verdict->method = rate.by_batch.variance > rate.by_run.variance
                              ? "gamma, over batches"
                              : "gamma, over replications";
    }
    state_outages(self, &rate);
}
