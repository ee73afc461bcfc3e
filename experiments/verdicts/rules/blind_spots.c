/* Guards against causes that the scenario allows but that its runs cannot have shown. The
 * statistical bounds know only what the runs met, so each such cause blocks a pass. */
#include "experiments/verdicts/rules/build_up.h"
#include "experiments/verdicts/rules/rules.h"
#include "models/timing/phases.h"
#include "models/timing/worst_case.h"

#include <math.h>

/* From about so many runs on, the bounds cover rates that differ from run to run as much as they do
 * at a server that is nearly full. */
enum { RUNS_FOR_PHASES = 10 };

/* A cause that would take up less of a target than this is of no account. */
#define NEGLIGIBLE_SHARE 0.01

static size_t count_transits(const scenario_point *point) {
    return point->function_count > 0 ? (size_t)point->plant.connection_count * RESULTS_BATCHES : 0;
}

/* For each batch of each connection, sums up the runs' least transit times in ms. */
static bool add_transit(point_evidence *evidence, size_t position, const void *row, void *sum) {
    double least_ms = ((const results_transit_batch *)row)->least_transit_ms;
    evidence->connections[position / RESULTS_BATCHES]
        .runs_with_transit[position % RESULTS_BATCHES] += isnan(least_ms) ? 0U : 1U;
    sim_sample *least = sum;
    if (least_ms > 0) {
        least->total += least_ms;
        least->weight++;
    }
    return true;
}

const evidence_table transit_batch_rows = {&results_transit_batch_table, count_transits,
                                           .sum_bytes = sizeof(sim_sample), .add = add_transit};

static const connection_config *connection_at(const assessment *self, uint32_t position) {
    return &self->plant->connections[self->function->connections[position]];
}

/* However many runs there are, they say nothing of what comes only after their end. */
static void object_to_late_disturbances(assessment *self) {
    for (uint32_t i = 0; i < self->plant->disturbance_count; i++) {
        const fault_config *late = &self->plant->disturbances[i];
        if (share_of_strikes(self->timing, function_connections(self->function), late) == 0) {
            assessment_rule_out(
                self,
                "The runs end before \"%s\" first strikes; make the duration longer, "
                "or its phase random.",
                late->name);
        }
    }
}

/* The start of a run may have added nothing to the trips or the outages, so the bound must meet the
 * target with only the `share` that is left. If that alone stands in the way, this is the further
 * time that it needs, as a multiple of the simulated time; otherwise it is 0. */
static double time_lacking(const assessment *self, double share) {
    const results_verdict *verdict = &self->verdict;
    double worst = results_shortfall(verdict->requirement, verdict->bound);
    double allowed = results_shortfall(verdict->requirement, verdict->target);
    if (!(worst <= allowed && worst > allowed * share)) {
        return 0;
    }
    return share > 0 ? worst / (allowed * share) - 1 : (double)INFINITY;
}

/* Once started, a load goes on for good. */
static void object_to_late_load(assessment *self) {
    for (uint32_t i = 0; i < self->plant->load_count; i++) {
        const load_config *load = &self->plant->loads[i];
        double loaded = 1 - (double)load->start_ns / (double)self->evidence->point->duration_ns;
        double lacking = load->clients > 0 ? time_lacking(self, loaded) : 0;
        if (isinf(lacking)) {
            assessment_rule_out(
                self, "The runs end before \"%s\" starts; make the duration longer.", load->name);
        } else if (lacking > 0) {
            assessment_ask_for(
                self, lacking * self->verdict.simulated_s,
                "The bound meets the target only with the time before \"%s\" starts; "
                "make the duration longer.",
                load->name);
        }
    }
}

/* Returns whether it objects. */
static bool object_to_unsettled_server(assessment *self, const connection_config *connection) {
    double settling_s = server_settling_s(self->plant, connection);
    double lost_share = settling_s / ((double)self->evidence->point->duration_ns / SIM_S);
    double lacking = lost_share > NEGLIGIBLE_SHARE ? time_lacking(self, 1 - lost_share) : 0;
    if (lost_share < 1 && lacking == 0) {
        return false;
    }
    const char *cause = text_format(
        self->arena,
        "The server of \"%s\" is so near its capacity that its queue builds up for about %s",
        connection->name, wording_time(self->arena, settling_s, WORDING_UP));
    if (lost_share >= 1) {
        assessment_rule_out(self, "%s; make the duration several times that.", cause);
    } else {
        assessment_ask_for(
            self, lacking * self->verdict.simulated_s,
            "%s, and the bound meets the target only with that time; make the duration "
            "longer.",
            cause);
    }
    return true;
}

/* A row without a time is whole only if no round trip ended in its batch. */
static bool lacks_transits(const assessment *self, uint32_t index) {
    for (size_t i = 0; i < RESULTS_BATCHES; i++) {
        if (self->evidence->connections[index].runs_with_transit[i] <
            self->seen->runs_exchanging[i]) {
            return evidence_missing_rows(self->evidence, &transit_batch_rows) == 0;
        }
    }
    return false;
}

/* A load just above a link's or a server's capacity takes long to fill its queue, and does its harm
 * only then. */
static void object_to_build_up(assessment *self, uint32_t index) {
    if (object_to_unsettled_server(self, &self->plant->connections[index])) {
        return;
    }
    const char *name = self->plant->connections[index].name;
    if (lacks_transits(self, index)) {
        assessment_rule_out(self,
                            "Times of \"%s\" are missing from \"transit_batches\". Running the "
                            "study again, into a new folder, would settle it.",
                            name);
    }
    const sim_sample *transits = evidence_sums(self->evidence, &transit_batch_rows);
    build_up seen = build_up_of(&transits[(size_t)index * RESULTS_BATCHES]);
    double lacking = time_lacking(self, seen.settled_share);
    if (seen.settled_share == 0) {
        assessment_rule_out(self,
                            "The least delay of \"%s\" grows from %.3g ms to %.3g ms and has not "
                            "settled when the runs end, as when a queue fills; make the duration "
                            "longer.",
                            name, seen.first_ms, seen.last_ms);
    } else if (lacking > 0) {
        assessment_ask_for(
            self, lacking * self->verdict.simulated_s,
            "The bound meets the target only with the time before the least delay of "
            "\"%s\" has grown from %.3g ms to %.3g ms; make the duration longer.",
            name, seen.first_ms, seen.last_ms);
    }
}

/* A burst that loses only some frames may trip again and again, so the one trip that the bound
 * allows for does not stand for it. */
static void object_to_unmet_bursts(assessment *self, const connection_config *connection) {
    const topology_config *network = &self->evidence->point->network;
    for (size_t i = 0; i <= network->link_count; i++) {
        const sim_burst_settings *settings = burst_settings_at(network, i);
        burst_times burst = burst_times_of(settings, self->plant, connection);
        double trips = burst.length_ns / (2 * (double)connection->timeout_ns);
        double needed_s = -log(1 - self->confidence) * burst.gap_ns / SIM_S;
        if (settings->loss < 1 && trips > 1 && needed_s > self->verdict.simulated_s &&
            self->verdict.bound + trips * (double)SIM_H / burst.gap_ns > self->verdict.target) {
            assessment_ask_for(
                self, needed_s - self->verdict.simulated_s,
                "The runs may have met no burst of loss, and one can trip \"%s\" many "
                "times.",
                connection->name);
        }
    }
}

/* The chance of a timeout in one exchange that the target would not notice. */
static double negligible_chance(const assessment *self, const connection_config *connection) {
    double scan_s = (double)self->plant->nodes[connection->consumer].scan_ns / SIM_S;
    return fmin(fmax(NEGLIGIBLE_SHARE * self->allowed_timeouts_hz * scan_s, 1e-30), 0.5);
}

static void object_to_unmet_phases(assessment *self, uint32_t index) {
    const scenario_point *point = self->evidence->point;
    const connection_config *connection = &self->plant->connections[index];
    phase_kind phases = phases_of(self->timing, connection);
    bool has_few_runs = self->verdict.runs < RUNS_FOR_PHASES && !self->rests_on_splitting;
    bool is_drawn = phases == PHASES_RANDOM ||
                    (phases == PHASES_SET && has_stall_at_random_phase(self->plant, connection));
    bool may_matter =
        worst_phase_may_time_out(self->timing, connection, negligible_chance(self, connection)) ||
        worst_phase_may_spoil(self->timing, connection,
                              self->evidence->connections[index].longest_round_trip_ms);
    if ((phases == PHASES_RANDOM || phases == PHASES_CREEPING) &&
        worst_phase_always_times_out(self->timing, connection)) {
        assessment_rule_out(
            self,
            "At the worst phase between its PLCs, every exchange of \"%s\" outlasts "
            "the timeout, though no run may have met that phase.",
            connection->name);
    } else if (phases == PHASES_CREEPING && may_matter) {
        assessment_rule_out(self,
                            "Drift takes \"%s\" to phases that the runs do not reach, where it may "
                            "trip more often; make the duration longer, or the phases random.",
                            connection->name);
    } else if (is_drawn && has_few_runs && may_matter) {
        assessment_ask_for(
            self, (RUNS_FOR_PHASES - self->verdict.runs) * ((double)point->duration_ns / SIM_S),
            "How often \"%s\" trips may depend on a random phase, and each run has only "
            "one; use at least %d replications.",
            connection->name, RUNS_FOR_PHASES);
    }
}

static void state_phases(assessment *self) {
    uint32_t runs = self->evidence->runs;
    if (some_phases_are(self->timing, function_connections(self->function), PHASES_RANDOM) &&
        !self->rests_on_splitting) {
        assessment_assume(
            self,
            "Other phases between the PLCs do no worse than the %u that %s tried. Up to "
            "%.0f %% of all start-ups could do so unseen.",
            runs, runs == 1 ? "was" : "were",
            ceil(100 * sim_binomial_upper_bound(0, runs, self->confidence)));
    }
    if (some_phases_are(self->timing, function_connections(self->function), PHASES_SET) ||
        some_phases_are(self->timing, function_connections(self->function), PHASES_CREEPING)) {
        assessment_assume(
            self,
            "The PLCs keep the phases that the scenario sets, which free-running ones do not.");
    }
}

/* Its first client starts at the same time in every run, so replications do not vary this. */
static void state_periodic_load(assessment *self) {
    bool all_drift = true;
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        all_drift &= self->plant->nodes[connection_at(self, i)->consumer].drift_ppm != 0;
    }
    for (uint32_t i = 0; !all_drift && i < self->plant->load_count; i++) {
        const load_config *load = &self->plant->loads[i];
        if (load->arrivals == ARRIVALS_PERIODIC && load->clients > 0) {
            assessment_assume(
                self,
                "Periodic load such as \"%s\" keeps step with the scans, and so may never "
                "meet an exchange. Real clocks drift; try drift or Poisson arrivals.",
                load->name);
            return;
        }
    }
}

void check_blind_spots(assessment *self) {
    if (self->evidence->runs == 0) {
        return;
    }
    object_to_late_disturbances(self);
    object_to_late_load(self);
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        object_to_build_up(self, self->function->connections[i]);
        object_to_unmet_phases(self, self->function->connections[i]);
        if (self->bounds_trips && !self->rests_on_splitting) {
            object_to_unmet_bursts(self, connection_at(self, i));
        }
    }
    state_phases(self);
    state_periodic_load(self);
}
