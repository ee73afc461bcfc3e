/* What the candidates come to, and which requirements stand in the way. */
#include "experiments/tune/tune.h"
#include "experiments/verdicts/requirements/judge.h"
#include "experiments/verdicts/wording/wording.h"

#include <string.h>

typedef struct {
    base_arena *arena;
    const tune_subject *subject;
    tune_result *result;
} summing_up;

static const char *in_ms(const summing_up *self, uint64_t scans) {
    return text_format(self->arena, "%.10g ms", tune_timeout_ms(self->subject, scans));
}

static const char *named(const summing_up *self, const placed_verdict *placed) {
    return text_format(
        self->arena, "%s of \"%s\" (%s)%s%s", results_requirement_name(placed->verdict.requirement),
        placed->verdict.function,
        wording_figure(self->arena, &placed->verdict, placed->verdict.target, WORDING_SETTING),
        *placed->point != '\0' ? " at " : "", placed->point);
}

static placed_verdict response_limit(const tune_subject *subject) {
    return (placed_verdict){{.function = subject->limiting_function,
                             .requirement = RESULTS_RESPONSE_TIME,
                             .verdict = RESULTS_FAIL,
                             .target = subject->response_time_ms,
                             .unit = subject->response_time_unit},
                            subject->limiting_point};
}

/* Notes and explains those that are no pass, of the statistical requirements or of the others. */
static void list_unmet(const summing_up *self, const tune_candidate *candidate, bool statistical) {
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        const placed_verdict *worst = &candidate->worst[kind];
        if (is_statistical(kind) == statistical && worst->verdict.verdict != RESULTS_PASS &&
            self->result->unmet[kind].verdict.function == NULL) {
            self->result->unmet[kind] = *worst;
            wording_add(self->arena, &self->result->conclusion, "With %s, %s %s. %s",
                        in_ms(self, candidate->scans), named(self, worst),
                        worst->verdict.verdict == RESULTS_FAIL ? "fails" : "is not shown to hold",
                        worst->verdict.reason);
        }
    }
}

/* The longest that was tried and is at most `scans`, or NULL. */
static const tune_candidate *longest_up_to(const tune_result *result, uint64_t scans) {
    const tune_candidate *longest = NULL;
    for (size_t i = 0; i < result->candidate_count && result->candidates[i].scans <= scans; i++) {
        longest = &result->candidates[i];
    }
    return longest;
}

/* Not if something other than too few runs is in the way, as its reason then says. */
static bool wants_budget(const tune_candidate *candidate) {
    bool wants = false;
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        wants = wants || candidate->worst[kind].verdict.further_time_s > 0;
    }
    return wants;
}

static void advise_on_budget(const summing_up *self, const tune_candidate *candidate) {
    if (candidate != NULL && candidate->outcome == RESULTS_INCONCLUSIVE) {
        wording_add(self->arena, &self->result->conclusion,
                    "%s was neither shown to meet the targets nor to miss them.",
                    in_ms(self, candidate->scans));
    }
    if (candidate != NULL && candidate->outcome == RESULTS_INCONCLUSIVE &&
        wants_budget(candidate)) {
        const results_verdict *trips = &candidate->worst[RESULTS_SPURIOUS_TRIPS].verdict;
        const char *other = "";
        if (trips->verdict != RESULTS_PASS && strcmp(trips->method, "splitting") == 0) {
            other = " with a lower splitting.precision";
        } else if (trips->verdict != RESULTS_PASS && candidate->is_out_of_reach) {
            other = " or estimator: splitting";
        }
        wording_add(self->arena, &self->result->conclusion, "A larger --budget%s may settle it.",
                    other);
    }
}

static void state_limit(const summing_up *self) {
    const tune_subject *subject = self->subject;
    placed_verdict limit = response_limit(subject);
    if (subject->limiting_function == NULL) {
        wording_add(self->arena, &self->result->conclusion,
                    "No function sets a response_time, so there is no largest timeout.");
    } else if (subject->allowed_scans == 0) {
        wording_add(self->arena, &self->result->conclusion,
                    "The %s does not allow a timeout of even one scan.", named(self, &limit));
    } else {
        wording_add(self->arena, &self->result->conclusion,
                    "The largest timeout that the %s allows is %s.", named(self, &limit),
                    in_ms(self, subject->allowed_scans));
    }
}

static void conclude_window(const summing_up *self, uint64_t most_scans) {
    tune_result *result = self->result;
    for (size_t i = 0; i < result->candidate_count; i++) {
        uint64_t scans = result->candidates[i].scans;
        if (scans >= result->needed_scans && scans <= most_scans) {
            list_unmet(self, &result->candidates[i], false);
        }
    }
    /* The SIL does not depend on the timeout. */
    if (result->unmet[RESULTS_RESPONSE_TIME].verdict.function == NULL) {
        result->scans = result->needed_scans;
    }
    advise_on_budget(self, longest_up_to(result, result->needed_scans - 1));
}

static void conclude_no_window(const summing_up *self, uint64_t most_scans) {
    tune_result *result = self->result;
    const tune_candidate *best = longest_up_to(result, most_scans);
    if (result->needed_scans > 0) {
        result->unmet[RESULTS_RESPONSE_TIME] = response_limit(self->subject);
        if (best == NULL) {
            best = longest_up_to(result, result->needed_scans - 1);
        }
        wording_add(self->arena, &result->conclusion, "%s",
                    best == NULL || best->outcome == RESULTS_FAIL
                        ? "The requirements collide."
                        : "The requirements collide, as far as the evidence goes.");
    }
    if (best != NULL) {
        list_unmet(self, best, true);
    }
    advise_on_budget(self, best);
}

void tune_conclude(base_arena *arena, const tune_subject *subject, tune_result *result) {
    summing_up self = {arena, subject, result};
    uint64_t most_scans = subject->limiting_function != NULL ? subject->allowed_scans : UINT64_MAX;
    result->conclusion = "";
    if (!subject->has_lower_limit) {
        wording_add(arena, &result->conclusion,
                    "No function sets spurious_trips or availability, so there is no smallest "
                    "timeout.");
    } else if (result->needed_scans > 0) {
        wording_add(arena, &result->conclusion,
                    "The smallest timeout that is shown to meet the trip and availability targets "
                    "is %s.",
                    in_ms(&self, result->needed_scans));
    } else {
        wording_add(arena, &result->conclusion,
                    "No timeout up to %s is shown to meet the trip and availability targets.",
                    in_ms(&self, result->candidates[result->candidate_count - 1].scans));
    }
    state_limit(&self);
    if (most_scans == 0) {
        result->unmet[RESULTS_RESPONSE_TIME] = response_limit(subject);
    }
    if (!subject->has_lower_limit && result->candidate_count > 0) {
        list_unmet(&self, &result->candidates[0], false);
    } else if (result->needed_scans > 0 && result->needed_scans <= most_scans) {
        conclude_window(&self, most_scans);
    } else {
        conclude_no_window(&self, most_scans);
    }
    result->is_met = result->scans > 0 || !subject->has_lower_limit;
    for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
        result->is_met = result->is_met && result->unmet[kind].verdict.function == NULL;
    }
}
