/* The response time: the standard's bound, and whatever the runs show against it. */
#include "experiments/verdicts/requirements/requirements.h"
#include "models/timing/worst_case.h"
#include "results/tables/plant_tables.h"

#include <math.h>
#include <string.h>

static size_t count_chains(const scenario_point *point) {
    return point->plant.chain_count;
}

static bool add_chain(point_evidence *evidence, size_t position, const void *data, void *sum) {
    (void)evidence;
    (void)position;
    const results_chain *row = data;
    return evidence_add_demands(sum, row->response_count > 0,
                                (demand_evidence){.demands = row->demands,
                                                  .missed = row->demands_missed,
                                                  .long_missed = row->long_demands_missed,
                                                  .in_safe_state = row->demands_in_safe_state,
                                                  .longest_ms = row->response_max_ms,
                                                  .bound_ms = row->sfrt_bound_ms});
}

/* The demands at the end of each series of connections. */
static const evidence_table chain_rows = {&results_chain_table, count_chains,
                                          .sum_bytes = sizeof(demand_evidence), .add = add_chain};

/* Times are compared in whole nanoseconds, so that a bound just on its target meets it. */
static int64_t to_ns(double time_ms) {
    return llround(fmin(time_ms * SIM_MS, (double)SIM_LONGEST_NS));
}

static const char *in_ms(const assessment *self, double time_ms) {
    return wording_figure(self->arena, &self->verdict, time_ms, WORDING_UP);
}

typedef int64_t connection_time_ns(const assessment *self, uint32_t connection);

/* The hops are in series, and each takes as long as its slowest connection. */
static int64_t summed_ns(const assessment *self, connection_time_ns *time_ns) {
    int64_t sum_ns = 0;
    for (uint32_t i = 0; i < self->function->hop_count; i++) {
        const function_hop *hop = &self->function->hops[i];
        int64_t largest_ns = 0;
        for (uint32_t leg = 0; leg < hop->connection_count; leg++) {
            int64_t leg_ns = time_ns(self, hop->connections[leg]);
            largest_ns = leg_ns > largest_ns ? leg_ns : largest_ns;
        }
        sum_ns = largest_ns < SIM_LONGEST_NS - sum_ns ? sum_ns + largest_ns : SIM_LONGEST_NS;
    }
    return sum_ns;
}

static int64_t calculated_ns(const assessment *self, uint32_t connection) {
    return worst_response_ns(self->plant, &self->plant->connections[connection]);
}

static int64_t seen_bound_ns(const assessment *self, uint32_t connection) {
    const connection_config *config = &self->plant->connections[connection];
    int64_t nominal_ns = 2 * config->timeout_ns + self->plant->nodes[config->consumer].scan_ns;
    int64_t seen_ns = to_ns(self->evidence->connections[connection].demands.bound_ms);
    return seen_ns > nominal_ns ? seen_ns : nominal_ns;
}

static int64_t worst_bound_ns(const assessment *self, uint32_t connection) {
    int64_t seen_ns = seen_bound_ns(self, connection);
    int64_t worst_ns = calculated_ns(self, connection);
    return worst_ns > seen_ns ? worst_ns : seen_ns;
}

static int64_t longest_ns(const assessment *self, uint32_t connection) {
    return to_ns(self->evidence->connections[connection].demands.longest_ms);
}

static void judge_bound(assessment *self) {
    results_verdict *verdict = &self->verdict;
    int64_t seen_ns = summed_ns(self, seen_bound_ns), worst_ns = summed_ns(self, worst_bound_ns);
    verdict->bound = (double)worst_ns / SIM_MS;
    verdict->opposite_bound = (double)seen_ns / SIM_MS;
    verdict->reason = text_format(
        self->arena, "The standard's bound is %s, and no run shows anything against it.",
        in_ms(self, verdict->bound));
    if (seen_ns > self->function->response_time_ns) {
        assessment_object(self, RESULTS_FAIL,
                          "The standard's bound is %s, which is above the target.",
                          in_ms(self, verdict->bound));
    } else if (worst_ns > self->function->response_time_ns) {
        assessment_object(
            self, RESULTS_INCONCLUSIVE,
            "The bound is %s with the longest cycle that was seen, but jitter or stalls "
            "can stretch it to %s. More simulated time cannot make that a pass.",
            in_ms(self, verdict->opposite_bound), in_ms(self, verdict->bound));
    }
    assessment_note(
        self,
        "Twice the timeout and the consumer's longest cycle, summed over %s in series, come "
        "to %s.",
        wording_count(self->arena, self->function->hop_count, "connection"),
        in_ms(self, verdict->bound));
}

static void judge_demands(assessment *self, const char *where, const demand_evidence *seen) {
    if (seen->runs_past_bound > 0) {
        assessment_object(self, RESULTS_FAIL,
                          "In %s, a demand took longer on %s than the bound allows.",
                          wording_count(self->arena, seen->runs_past_bound, "run"), where);
    }
    if (seen->long_missed > 0) {
        assessment_object(self, RESULTS_FAIL,
                          "%s that lasted at least twice the timeout never arrived on %s.",
                          wording_count(self->arena, seen->long_missed, "demand"), where);
    }
}

/* Such demands are no fault of the connection, but even the reason of a pass mentions them. */
static void note_short_demands(assessment *self, uint64_t count, const char *noun) {
    const char *note =
        text_format(self->arena, "%s never arrived, being shorter than the standard asks.",
                    wording_count(self->arena, count, noun));
    assessment_note(self, "%s", note);
    if (self->verdict.verdict == RESULTS_PASS) {
        wording_add(self->arena, &self->verdict.reason, "%s", note);
    }
}

static void judge_application(assessment *self, uint32_t index) {
    const application_evidence *application = &self->evidence->connections[index].application;
    demand_evidence seen = application->demands;
    if (seen.demands == 0) {
        return;
    }
    const char *name = self->plant->connections[index].name;
    if (!application->has_short_demands) {
        seen.long_missed = seen.missed;
    } else if (seen.missed > 0 && application->has_long_demands) {
        assessment_object(self, RESULTS_INCONCLUSIVE,
                          "The %s behind \"%s\" missed %s, and not all in the script are too short "
                          "to count. Try the long ones alone.",
                          application->name, name,
                          wording_count(self->arena, seen.missed, application->demand_name));
    } else if (seen.missed > 0) {
        note_short_demands(self, seen.missed, application->demand_name);
    }
    judge_demands(
        self, text_format(self->arena, "the way through \"%s\" to its %s", name, application->name),
        &seen);
    if (seen.longest_ms > 0) {
        assessment_note(self, "With %s, the %s behind \"%s\" took up to %s to stop.",
                        application->includes, application->name, name,
                        in_ms(self, seen.longest_ms));
    }
}

static void judge_connection(assessment *self, uint32_t index) {
    const connection_evidence *seen = &self->evidence->connections[index];
    const char *name = self->plant->connections[index].name;
    if (seen->undetected > 0) {
        assessment_object(self, RESULTS_FAIL,
                          "The monitor saw \"%s\" accept wrong, foreign or old data %s.", name,
                          wording_count(self->arena, seen->undetected, "time"));
    }
    if (seen->overdue > 0) {
        assessment_object(self, RESULTS_FAIL,
                          "The monitor saw \"%s\" hold a process value past its bound %s.", name,
                          wording_count(self->arena, seen->overdue, "time"));
    }
    judge_demands(self, text_format(self->arena, "\"%s\"", name), &seen->demands);
    judge_application(self, index);
    if (may_accept_early_answer(self->plant, index)) {
        assessment_object(
            self, RESULTS_INCONCLUSIVE,
            "Corrupted requests can make \"%s\" accept a value that is older than the "
            "bound, though no run showed it; operator_ack_necessary closes that gap.",
            name);
    }
}

static bool every_hop_had_demands(const assessment *self) {
    for (uint32_t i = 0; i < self->function->hop_count; i++) {
        const function_hop *hop = &self->function->hops[i];
        bool had = false;
        for (uint32_t leg = 0; leg < hop->connection_count; leg++) {
            had = had || longest_ns(self, hop->connections[leg]) > 0;
        }
        if (!had) {
            return false;
        }
    }
    return true;
}

/* Returns the demands of those chains that run from the function's first hop to its last. */
static demand_evidence judge_chains(assessment *self) {
    const demand_evidence *chains = evidence_sums(self->evidence, &chain_rows);
    demand_evidence whole = {0};
    for (uint32_t i = 0; i < self->plant->chain_count; i++) {
        const chain_config *chain = &self->plant->chains[i];
        if (strcmp(chain->name, self->function->name) == 0) {
            judge_demands(self, "the way through the series", &chains[i]);
            if (chain->connections.count == self->function->hop_count) {
                evidence_add_demands(&whole, false, chains[i]);
            }
        }
    }
    return whole;
}

static void state_demands(assessment *self, demand_evidence seen, const char *how) {
    results_verdict *verdict = &self->verdict;
    if (isnan(verdict->estimate)) {
        assessment_note(
            self, "No demand was followed through the whole function, so there is no simulated "
                  "time beside the bound.");
    } else {
        assessment_note(self, "The longest simulated time is %s%s, of %s.",
                        in_ms(self, verdict->estimate), how,
                        wording_count(self->arena, seen.demands, "demand"));
    }
    if (seen.in_safe_state > 0) {
        assessment_note(self, "%s found fail-safe values already there, and tested nothing.",
                        wording_count(self->arena, seen.in_safe_state, "demand"));
    }
    if (seen.missed > seen.long_missed) {
        note_short_demands(self, seen.missed - seen.long_missed, "demand");
    }
}

static void judge_simulated_times(assessment *self) {
    demand_evidence by_hop = {0};
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        judge_connection(self, self->function->connections[i]);
        evidence_add_demands(&by_hop, false,
                             self->evidence->connections[self->function->connections[i]].demands);
    }
    demand_evidence whole = judge_chains(self);
    if (whole.longest_ms > 0) {
        self->verdict.estimate = whole.longest_ms;
        state_demands(self, whole, " from end to end");
        return;
    }
    if (every_hop_had_demands(self)) {
        self->verdict.estimate = (double)summed_ns(self, longest_ns) / SIM_MS;
    }
    state_demands(self, by_hop,
                  self->function->hop_count > 1 ? " as the sum of each connection's longest" : "");
}

static void state_assumptions(assessment *self) {
    assessment_assume(
        self, "Only communication is counted: sensors, actuators and the PLCs' programs add "
              "their own times.");
    assessment_assume(
        self, "A demand lasts at least twice the timeout, summed over the connections in series.");
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        uint32_t node = self->plant->connections[self->function->connections[i]].consumer;
        if (worst_cycle_ns(self->plant, node) > self->plant->nodes[node].scan_ns) {
            assessment_assume(
                self,
                "A consumer's cycle is stretched by its drift, its jitter and one stall at "
                "a time. A time without an upper end is taken as the one that is exceeded "
                "%g times an hour.",
                WORST_CASE_PER_H);
            return;
        }
    }
}

static void judge(assessment *self) {
    results_verdict *verdict = &self->verdict;
    verdict->method = "the standard's bound";
    verdict->claim = text_format(self->arena, "A demand reaches the last consumer within %s.",
                                 wording_target(self->arena, verdict));
    judge_bound(self);
    judge_simulated_times(self);
    state_assumptions(self);
}

static requirement_target target_of(const function_config *function) {
    return (requirement_target){(double)function->response_time_ns / SIM_MS,
                                function->response_time_unit};
}

static double calculated_bound_ms(const plant_config *plant, const function_config *function) {
    return (double)summed_ns(&(assessment){.plant = plant, .function = function}, calculated_ns) /
           SIM_MS;
}

/* The tables that fill in a connection's `application`. */
extern const evidence_table saw_stop_rows;

const requirement_kind response_time_requirement = {
    .info =
        {.name = "response_time",
         .title = "Response time",
         .heading = "response time",
         .unit = "ms",
         .digits = 6,
         .is_simulated = true,
         .estimate_note = "longest simulated",
         .chart = {.name = "verdict-response-time",
                   .title = "Response time against the target",
                   .caption =
                       "A point passes only if the standard's bound, summed over the connections, "
                       "is on or under the target. The longest simulated time is no bound.",
                   .quantity = "Response time",
                   .estimate = "Longest simulated",
                   .bound = "The standard's bound",
                   .is_linear = true}},
    .rests_on =
        EVIDENCE_TABLES(&connection_rows, &function_batch_rows, &chain_rows, &saw_stop_rows),
    .target = target_of,
    .judge = judge,
    .calculated_bound = calculated_bound_ms};
