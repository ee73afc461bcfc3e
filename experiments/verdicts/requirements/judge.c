#include "experiments/verdicts/requirements/judge.h"
#include "experiments/verdicts/wording/wording.h"

#include <math.h>
#include <string.h>

enum { MOST_OBJECTIONS = 5 };

bool is_statistical(results_requirement requirement) {
    return requirement == RESULTS_SPURIOUS_TRIPS || requirement == RESULTS_AVAILABILITY;
}

bool function_requires(const function_config *function, results_requirement requirement) {
    const bool required[REQUIREMENT_COUNT] = {function->response_time_ns > 0,
                                              function->spurious_trips_per_h > 0,
                                              function->availability > 0, function->sil > 0};
    return required[requirement];
}

static void object(hearing *self, results_outcome outcome, const char *format, va_list arguments)
    BASE_PRINTF(3, 0);

static void drop_reasons(hearing *self) {
    self->verdict.reason = "";
    self->objection_count = 0;
}

static void object(hearing *self, results_outcome outcome, const char *format, va_list arguments) {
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

void hearing_object(hearing *self, results_outcome outcome, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    object(self, outcome, format, arguments);
    va_end(arguments);
}

void hearing_ask_for(hearing *self, double further_time_s, const char *format, ...) {
    self->verdict.further_time_s = fmax(self->verdict.further_time_s, further_time_s);
    va_list arguments;
    va_start(arguments, format);
    object(self, RESULTS_INCONCLUSIVE, format, arguments);
    va_end(arguments);
}

void hearing_rule_out(hearing *self, const char *format, ...) {
    if (!self->is_ruled_out && self->verdict.verdict == RESULTS_INCONCLUSIVE) {
        drop_reasons(self);
    }
    self->is_ruled_out = true;
    va_list arguments;
    va_start(arguments, format);
    object(self, RESULTS_INCONCLUSIVE, format, arguments);
    va_end(arguments);
}

static void object_to_missing_runs(hearing *self) {
    const point_evidence *evidence = self->evidence;
    uint32_t recorded = evidence->functions[self->index].runs;
    uint32_t runs = recorded < evidence->runs ? recorded : evidence->runs;
    if (runs < evidence->runs_planned) {
        hearing_ask_for(
            self, (evidence->runs_planned - runs) * ((double)evidence->point->duration_ns / SIM_S),
            "The point has %u of its %s, and the missing ones may be the worst; finish the batch, "
            "or merge all its shards.",
            runs, wording_count(self->arena, evidence->runs_planned, "run"));
    }
}

static bool is_in_function(const hearing *self, uint32_t connection) {
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        if (self->function->connections[i] == connection) {
            return true;
        }
    }
    return false;
}

static void state_setting(hearing *self) {
    const char **assumptions = &self->verdict.assumptions;
    uint64_t faults = 0;
    for (uint32_t i = 0; i < self->plant->fault_count; i++) {
        faults += is_in_function(self, self->plant->faults[i].connection) ? 1U : 0U;
    }
    if (faults > 0) {
        wording_add(self->arena, assumptions,
                    "The runs include the effects of %s on its connections.",
                    wording_count(self->arena, faults, "injected fault"));
    }
    if (strcmp(self->evidence->point->engine, "fast") == 0) {
        wording_add(self->arena, assumptions,
                    "The engine \"fast\" agrees with ns3 on this scenario; \"sclsim compare\" "
                    "checks that.");
    }
}

results_verdict judge_requirement(base_arena *arena, const point_evidence *evidence,
                                  uint32_t function, results_requirement requirement,
                                  double confidence) {
    static void (*const judges[REQUIREMENT_COUNT])(hearing *) = {
        judge_response_time, judge_spurious_trips, judge_availability, judge_sil};
    const scenario_point *point = evidence->point;
    hearing self = {.arena = arena,
                    .evidence = evidence,
                    .plant = &point->plant,
                    .index = function,
                    .function = &point->functions[function],
                    .confidence = confidence};
    self.verdict = (results_verdict){.point = point->description.point,
                                     .function = self.function->name,
                                     .requirement = requirement,
                                     .estimate = NAN,
                                     .bound = NAN,
                                     .opposite_bound = NAN,
                                     .confidence = NAN,
                                     .further_time_s = NAN,
                                     .runs = evidence->runs,
                                     .simulated_s = evidence_simulated_s(evidence),
                                     .pfd_avg = NAN,
                                     .reason = "",
                                     .evidence = "",
                                     .assumptions = ""};
    judges[requirement](&self);
    if (is_statistical(requirement)) {
        judge_blind_spots(&self);
    }
    object_to_missing_runs(&self);
    if (self.objection_count > MOST_OBJECTIONS) {
        wording_add(arena, &self.verdict.reason, "This leaves out %s.",
                    wording_count(arena, self.objection_count - MOST_OBJECTIONS, "more reason"));
    }
    if (self.verdict.verdict != RESULTS_INCONCLUSIVE || self.is_ruled_out) {
        self.verdict.further_time_s = NAN;
    }
    if (requirement != RESULTS_SIL) {
        state_setting(&self);
    }
    return self.verdict;
}
