#include "experiments/verdicts/rules/assessment.h"

#include <math.h>

enum { MOST_OBJECTIONS = 5 };

static void drop_reasons(assessment *self) {
    self->verdict.reason = "";
    self->objection_count = 0;
}

BASE_PRINTF(3, 0)
static void object(assessment *self, results_outcome outcome, const char *format,
                   va_list arguments) {
    results_verdict *verdict = &self->verdict;
    if (outcome > verdict->verdict) {
        verdict->verdict = outcome;
        drop_reasons(self);
    }
    if (outcome == verdict->verdict && self->objection_count++ < MOST_OBJECTIONS) {
        wording_add(self->arena, &verdict->reason, "%s",
                    text_vformat(self->arena, format, arguments));
    }
}

void assessment_object(assessment *self, results_outcome outcome, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    object(self, outcome, format, arguments);
    va_end(arguments);
}

void assessment_ask_for(assessment *self, double further_time_s, const char *format, ...) {
    self->verdict.further_time_s = fmax(self->verdict.further_time_s, further_time_s);
    va_list arguments;
    va_start(arguments, format);
    object(self, RESULTS_INCONCLUSIVE, format, arguments);
    va_end(arguments);
}

void assessment_rule_out(assessment *self, const char *format, ...) {
    if (!self->is_ruled_out && self->verdict.verdict == RESULTS_INCONCLUSIVE) {
        drop_reasons(self);
    }
    self->is_ruled_out = true;
    va_list arguments;
    va_start(arguments, format);
    object(self, RESULTS_INCONCLUSIVE, format, arguments);
    va_end(arguments);
}

void assessment_finish(assessment *self) {
    if (self->objection_count > MOST_OBJECTIONS) {
        wording_add(
            self->arena, &self->verdict.reason, "This leaves out %s.",
            wording_count(self->arena, self->objection_count - MOST_OBJECTIONS, "more reason"));
    }
    if (self->verdict.verdict != RESULTS_INCONCLUSIVE || self->is_ruled_out) {
        self->verdict.further_time_s = NAN;
    }
}
