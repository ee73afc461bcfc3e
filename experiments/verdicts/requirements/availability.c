/* Availability: the share of time in which all of a function's connections have process values. */
#include "experiments/verdicts/requirements/requirements.h"
#include "experiments/verdicts/rules/rules.h"

#include <math.h>

static void state_outages(assessment *self, const measured_rate *rate) {
    const function_evidence *seen = self->seen;
    assessment_note(self,
                    "%s had %s in %s since the first enable. Outages cost %s, and starting up %s.",
                    wording_count(self->arena, seen->runs, "run"),
                    wording_count(self->arena, seen->outages, "outage"),
                    wording_time(self->arena, seen->enabled_s, WORDING_DOWN),
                    wording_time(self->arena, rate->events.total, WORDING_UP),
                    wording_time(self->arena, seen->start_up_s, WORDING_UP));
    if (seen->outages > 0) {
        assessment_note(self, "The longest outage lasted %s.",
                        wording_time(self->arena, seen->longest_outage_s, WORDING_UP));
    }
    if (seen->cut_off_s > 0) {
        assessment_note(self, "The bound adds %s for outages that the end of a run cut off.",
                        wording_time(self->arena, seen->cut_off_s, WORDING_UP));
    }
    state_share_of_strikes(self);
    assessment_assume(self, "An outage that the runs happened to miss lasts at most %s.",
                      wording_time(self->arena, rate->events.unseen, WORDING_UP));
    if (!seen->outages_end) {
        assessment_assume(
            self, "An outage may never end, so the figure holds only for the first %s.",
            wording_time(self->arena, (double)self->evidence->point->duration_ns / SIM_S,
                         WORDING_DOWN));
    }
}

static void judge(assessment *self) {
    results_verdict *verdict = &self->verdict;
    const function_evidence *seen = self->seen;
    self->allowed_timeouts_hz = (1 - verdict->target) / seen->most_outage_s;
    verdict->method = "gamma, over outages";
    verdict->claim =
        text_format(self->arena, "All its connections have process values at least %s of the time.",
                    wording_target(self->arena, verdict));
    if (seen->runs == 0) {
        return;
    }
    measured_rate rate = rate_of_downtime(self->evidence, verdict->function_index);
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
    double factor = settling_factor(self, &rate, limit);
    check_bounds(self, "the availability", factor);
    if (down.value > limit && rate.events.total <= limit * rate.exposure) {
        assessment_object(
            self, RESULTS_INCONCLUSIVE,
            "It misses the target only through starting up; make the duration longer.");
    } else if (isnan(factor) && verdict->verdict == RESULTS_INCONCLUSIVE &&
               rate.left_out.total > 0) {
        assessment_object(self, RESULTS_INCONCLUSIVE,
                          "The runs are too short for their outages; make the duration longer.");
    }
    if (rate_is_widened(&rate, self->confidence)) {
        verdict->method = rate.by_batch.variance > rate.by_run.variance
                              ? "gamma, over batches"
                              : "gamma, over replications";
    }
    state_outages(self, &rate);
}

static requirement_target target_of(const function_config *function) {
    return (requirement_target){function->availability, {"%", 0.01}};
}

/* Without outages, only the allowance for an unseen one keeps the bound from the target, and that
 * grows with the timeout. */
static timeout_hint hint(const point_evidence *evidence, const results_verdict *verdict) {
    return !results_bound_meets_target(verdict) &&
                   evidence->functions[verdict->function_index].outages == 0
               ? TIMEOUT_HINT_TOO_LONG
               : TIMEOUT_HINT_NONE;
}

const requirement_kind availability_requirement = {
    .info = {.name = "availability",
             .title = "Availability",
             .heading = "availability",
             .shortfall_title = "Unavailability",
             .unit = "",
             .higher_is_better = true,
             .is_simulated = true,
             .is_statistical = true,
             .chart = {.name = "verdict-availability",
                       .title = "Availability against the target",
                       .caption = "What the availability lacks to 100 %, so that lower is better. "
                                  "A point passes only if the bound is on or under the target.",
                       .quantity = "Unavailable time",
                       .estimate = "Estimate",
                       .bound = "Upper bound"}},
    .rests_on = EVIDENCE_TABLES(&connection_rows, &function_batch_rows, &transit_batch_rows),
    .target = target_of,
    .judge = judge,
    .rate = rate_of_downtime,
    .hint = hint};
