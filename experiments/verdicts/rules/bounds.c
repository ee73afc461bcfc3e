/* Sets the confidence bounds of a statistical requirement against its target. */
#include "experiments/verdicts/rules/rules.h"

#include <math.h>

void check_bounds(assessment *self, const char *subject, double factor) {
    results_verdict *verdict = &self->verdict;
    bool higher_is_better = verdict->requirement->higher_is_better;
    double sign = higher_is_better ? -1 : 1;
    const char *bound = wording_bound(self->arena, verdict);
    const char *opposite = wording_opposite_bound(self->arena, verdict);
    subject = text_format(self->arena, "With %.10g %% confidence, %s is",
                          floor(1e8 * self->confidence + 1e-4) / 1e6, subject);
    const char *at_worst = higher_is_better ? "at least" : "at most";
    const char *at_best = higher_is_better ? "at most" : "at least";
    verdict->confidence = self->confidence;
    if (results_bound_meets_target(verdict)) {
        verdict->reason = text_format(self->arena, "%s %s %s.", subject, at_worst, bound);
    } else if (sign * verdict->opposite_bound > sign * verdict->target) {
        assessment_object(self, RESULTS_FAIL, "%s %s %s.", subject, at_best, opposite);
    } else {
        verdict->further_time_s = (factor - 1) * verdict->simulated_s;
        assessment_object(
            self, RESULTS_INCONCLUSIVE, "The target lies between the bounds, %s and %s. %s",
            higher_is_better ? bound : opposite, higher_is_better ? opposite : bound,
            isnan(factor)
                ? "More of the same runs are not likely to settle it."
                : text_format(self->arena,
                              "About %s more of simulated time would probably settle it.",
                              wording_time(self->arena, verdict->further_time_s, WORDING_UP)));
    }
}

double settling_factor(const assessment *self, const measured_rate *rate, double limit) {
    sim_estimate bounds = rate_bounds(rate, self->confidence);
    return bounds.low <= limit && limit <= bounds.high
               ? rate_settling_factor(rate, limit, self->confidence)
               : (double)NAN;
}
