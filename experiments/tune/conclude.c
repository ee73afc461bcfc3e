/* Sums up the candidates in sentences: the answer, and which requirements stand in the way. */
#include "experiments/tune/tune.h"

#include <string.h>

typedef struct {
    base_arena *arena;
    const tuned_connection *tuned;
    tune_result *result;
} conclusion;

#define SAY(self, ...) wording_add((self)->arena, &(self)->result->conclusion, __VA_ARGS__)

static const char *in_ms(const conclusion *self, uint64_t scans) {
    return text_format(self->arena, "%.10g ms", tuned_timeout_ms(self->tuned, scans));
}

static const char *named(const conclusion *self, const point_verdict *placed) {
    return text_format(self->arena, "%s of \"%s\" (%s)%s%s", placed->verdict.requirement->name,
                       placed->verdict.function, wording_target(self->arena, &placed->verdict),
                       *placed->point != '\0' ? " at " : "", placed->point);
}

/* The names of the requirements that can limit a timeout from below, or from above. */
static const char *limit_names(const conclusion *self, bool from_below) {
    const char *names = "";
    for (const requirement_kind *const *kind = requirement_kinds; *kind != NULL; kind++) {
        if (from_below ? (*kind)->info.is_statistical : (*kind)->calculated_bound != NULL) {
            names = text_join(self->arena, names, " or ", (*kind)->info.name);
        }
    }
    return names;
}

static void note_upper_limit_unmet(const conclusion *self) {
    self->result->unmet[self->tuned->upper_limit.verdict.rank] = self->tuned->upper_limit;
}

/* Notes and explains those that are no pass, of the statistical requirements or of the others. */
static void list_unmet(const conclusion *self, const tune_candidate *candidate, bool statistical) {
    for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
        const point_verdict *worst = &candidate->worst[rank];
        if (worst->verdict.verdict != RESULTS_PASS &&
            worst->verdict.requirement->is_statistical == statistical &&
            self->result->unmet[rank].verdict.function == NULL) {
            self->result->unmet[rank] = *worst;
            SAY(self, "With %s, %s %s. %s", in_ms(self, candidate->scans), named(self, worst),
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

static void advise_on_budget(const conclusion *self, const tune_candidate *candidate) {
    if (candidate == NULL || candidate->outcome != RESULTS_INCONCLUSIVE) {
        return;
    }
    SAY(self, "%s was neither shown to meet the targets nor to miss them.",
        in_ms(self, candidate->scans));
    bool time_would_help = false;
    const char *other = "";
    for (size_t rank = 0; requirement_kinds[rank] != NULL; rank++) {
        const results_verdict *verdict = &candidate->worst[rank].verdict;
        time_would_help = time_would_help || verdict->further_time_s > 0;
        if (verdict->verdict == RESULTS_PASS || !requirement_kinds[rank]->may_use_splitting) {
            continue;
        }
        if (strcmp(verdict->method, "splitting") == 0) {
            other = " with a lower splitting.precision";
        } else if (candidate->is_out_of_reach) {
            other = " or estimator: splitting";
        }
    }
    if (time_would_help) {
        SAY(self, "A larger --budget%s may settle it.", other);
    }
}

static void state_limit(const conclusion *self) {
    const tuned_connection *tuned = self->tuned;
    if (!tuned->has_upper_limit) {
        SAY(self, "No function sets a %s, so there is no largest timeout.",
            limit_names(self, false));
    } else if (tuned->allowed_scans == 0) {
        SAY(self, "The %s does not allow a timeout of even one scan.",
            named(self, &tuned->upper_limit));
    } else {
        SAY(self, "The largest timeout that the %s allows is %s.", named(self, &tuned->upper_limit),
            in_ms(self, tuned->allowed_scans));
    }
}

static void conclude_window(const conclusion *self, uint64_t most_scans) {
    tune_result *result = self->result;
    for (size_t i = 0; i < result->candidate_count; i++) {
        uint64_t scans = result->candidates[i].scans;
        if (scans >= result->needed_scans && scans <= most_scans) {
            list_unmet(self, &result->candidates[i], false);
        }
    }
    /* An unmet requirement counts against the timeout only if it can depend on it. */
    result->scans = result->needed_scans;
    for (size_t rank = 0; requirement_kinds[rank] != NULL; rank++) {
        const requirement_kind *kind = requirement_kinds[rank];
        if (result->unmet[rank].verdict.function != NULL &&
            (kind->info.is_simulated || kind->calculated_bound != NULL)) {
            result->scans = 0;
        }
    }
    advise_on_budget(self, longest_up_to(result, result->needed_scans - 1));
}

static void conclude_no_window(const conclusion *self, uint64_t most_scans) {
    tune_result *result = self->result;
    const tune_candidate *best = longest_up_to(result, most_scans);
    if (result->needed_scans > 0) {
        note_upper_limit_unmet(self);
        if (best == NULL) {
            best = longest_up_to(result, result->needed_scans - 1);
        }
        SAY(self, "%s",
            best == NULL || best->outcome == RESULTS_FAIL
                ? "The requirements collide."
                : "The requirements collide, as far as the evidence goes.");
    }
    if (best != NULL) {
        list_unmet(self, best, true);
    }
    advise_on_budget(self, best);
}

void tune_conclude(base_arena *arena, const tuned_connection *tuned, tune_result *result) {
    conclusion self = {arena, tuned, result};
    uint64_t most_scans = tuned->has_upper_limit ? tuned->allowed_scans : UINT64_MAX;
    result->conclusion = "";
    if (!tuned->has_lower_limit) {
        SAY(&self, "No function sets %s, so there is no smallest timeout.",
            limit_names(&self, true));
    } else if (result->needed_scans > 0) {
        SAY(&self,
            "The smallest timeout that is shown to meet the trip and availability targets "
            "is %s.",
            in_ms(&self, result->needed_scans));
    } else {
        SAY(&self, "No timeout up to %s is shown to meet the trip and availability targets.",
            in_ms(&self, result->candidates[result->candidate_count - 1].scans));
    }
    state_limit(&self);
    if (most_scans == 0) {
        note_upper_limit_unmet(&self);
    }
    if (!tuned->has_lower_limit && result->candidate_count > 0) {
        list_unmet(&self, &result->candidates[0], false);
    } else if (result->needed_scans > 0 && result->needed_scans <= most_scans) {
        conclude_window(&self, most_scans);
    } else {
        conclude_no_window(&self, most_scans);
    }
    result->is_met = result->scans > 0 || !tuned->has_lower_limit;
    for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
        result->is_met = result->is_met && result->unmet[rank].verdict.function == NULL;
    }
}
