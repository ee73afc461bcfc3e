#include "verdicts/judge.h"
#include "verdicts/wording.h"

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

void hearing_object(hearing *self, results_outcome outcome, const char *format, ...) {
    results_verdict *verdict = &self->verdict;
    if (outcome < verdict->verdict) {
        return;
    }
    if (outcome > verdict->verdict) {
        verdict->verdict = outcome;
        verdict->reason = "";
        self->objection_count = 0;
    }
    if (self->objection_count++ < MOST_OBJECTIONS) {
        va_list arguments;
        va_start(arguments, format);
        wording_add(self->pool, &verdict->reason, "%s",
                    plots_vprintf(self->pool, format, arguments));
        va_end(arguments);
    }
}

static void object_to_missing_runs(hearing *self) {
    const point_evidence *evidence = self->evidence;
    uint32_t recorded = evidence->functions[self->index].runs;
    uint32_t runs = recorded < evidence->runs ? recorded : evidence->runs;
    if (runs < evidence->runs_planned) {
        double missing_s =
            (evidence->runs_planned - runs) * ((double)evidence->point->duration_ns / SIM_S);
        self->verdict.further_time_s = fmax(self->verdict.further_time_s, missing_s);
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "The point has %u of its %s, and the missing ones may be the worst; finish "
                       "the batch, or merge all its shards.",
                       runs, wording_count(self->pool, evidence->runs_planned, "run"));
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

static bool is_function_node(const hearing *self, uint32_t node) {
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        const connection_config *connection =
            &self->plant->connections[self->function->connections[i]];
        if (connection->provider == node || connection->consumer == node) {
            return true;
        }
    }
    return false;
}

/* However many runs there are, they say nothing of what comes only after their end. */
static void object_to_late_disturbances(hearing *self) {
    for (uint32_t i = 0; i < self->plant->disturbance_count; i++) {
        const disturbance_config *late = &self->plant->disturbances[i];
        if (late->every_ns > 0 && !late->random_phase &&
            late->phase_ns >= self->evidence->point->duration_ns &&
            is_function_node(self, late->node)) {
            hearing_object(self, RESULTS_INCONCLUSIVE,
                           "The runs end before \"%s\" first strikes; make the duration longer, or "
                           "its phase random.",
                           late->name);
        }
    }
}

static bool meets_every_phase(const hearing *self, const node_config *a, const node_config *b) {
    double slip_ns =
        fabs(a->drift_ppm - b->drift_ppm) * 1e-6 * (double)self->evidence->point->duration_ns;
    return slip_ns >= (double)(a->scan_ns < b->scan_ns ? a->scan_ns : b->scan_ns);
}

void hearing_state_phases(hearing *self) {
    bool some_random = false, some_set = false;
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        const connection_config *connection =
            &self->plant->connections[self->function->connections[i]];
        const node_config *provider = &self->plant->nodes[connection->provider];
        const node_config *consumer = &self->plant->nodes[connection->consumer];
        if (!meets_every_phase(self, provider, consumer)) {
            *(provider->random_phase || consumer->random_phase ? &some_random : &some_set) = true;
        }
    }
    uint32_t runs = self->evidence->runs;
    if (some_random && runs > 0) {
        wording_add(self->pool, &self->verdict.assumptions,
                    "Other phases between the PLCs do no worse than the %u that %s tried. Up to "
                    "%.0f %% of all start-ups could do so unseen.",
                    runs, runs == 1 ? "was" : "were",
                    ceil(100 * sim_binomial_upper_bound(0, runs, self->confidence)));
    }
    if (some_set) {
        wording_add(
            self->pool, &self->verdict.assumptions,
            "The PLCs keep the phases that the scenario sets, which free-running ones do not.");
    }
}

static void state_setting(hearing *self) {
    const char **assumptions = &self->verdict.assumptions;
    uint64_t faults = 0;
    for (uint32_t i = 0; i < self->plant->fault_count; i++) {
        faults += is_in_function(self, self->plant->faults[i].connection) ? 1U : 0U;
    }
    if (faults > 0) {
        wording_add(self->pool, assumptions,
                    "The runs include the effects of %s on its connections.",
                    wording_count(self->pool, faults, "injected fault"));
    }
    if (strcmp(self->evidence->point->engine, "fast") == 0) {
        wording_add(self->pool, assumptions,
                    "The engine \"fast\" agrees with ns3 on this scenario; \"sclsim compare\" "
                    "checks that.");
    }
}

results_verdict judge_requirement(plots_pool *pool, const point_evidence *evidence,
                                  uint32_t function, results_requirement requirement,
                                  double confidence) {
    static void (*const judges[REQUIREMENT_COUNT])(hearing *) = {
        judge_response_time, judge_spurious_trips, judge_availability, judge_sil};
    const scenario_point *point = evidence->point;
    hearing self = {.pool = pool,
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
    object_to_missing_runs(&self);
    if (is_statistical(requirement)) {
        object_to_late_disturbances(&self);
    }
    if (self.objection_count > MOST_OBJECTIONS) {
        wording_add(pool, &self.verdict.reason, "This leaves out %s.",
                    wording_count(pool, self.objection_count - MOST_OBJECTIONS, "more reason"));
    }
    if (self.verdict.verdict != RESULTS_INCONCLUSIVE) {
        self.verdict.further_time_s = NAN;
    }
    if (requirement != RESULTS_SIL) {
        state_setting(&self);
    }
    return self.verdict;
}
