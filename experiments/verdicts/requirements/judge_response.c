/* The response time: the standard's bound, and whatever the runs show against it. */
#include "experiments/verdicts/requirements/judge.h"
#include "experiments/verdicts/wording/wording.h"
#include "models/timing/worst_case.h"

#include <math.h>
#include <string.h>

/* Times are compared in whole nanoseconds, so that a bound just on its target meets it. */
static int64_t to_ns(double time_ms) {
    return llround(fmin(time_ms * SIM_MS, (double)SIM_LONGEST_NS));
}

static const char *in_ms(const hearing *self, double time_ms) {
    return wording_figure(self->arena, &self->verdict, time_ms, WORDING_UP);
}

typedef int64_t connection_time_ns(const hearing *self, uint32_t connection);

static int64_t summed_ns(const hearing *self, connection_time_ns *time_ns) {
    base_arena scratch = {0};
    int64_t *times_ns = arena_alloc(&scratch, self->plant->connection_count, sizeof *times_ns);
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        times_ns[self->function->connections[i]] = time_ns(self, self->function->connections[i]);
    }
    int64_t sum_ns = sum_over_hops_ns(self->function, times_ns);
    arena_clear(&scratch);
    return sum_ns;
}

static int64_t seen_bound_ns(const hearing *self, uint32_t connection) {
    const connection_config *config = &self->plant->connections[connection];
    int64_t nominal_ns = 2 * config->timeout_ns + self->plant->nodes[config->consumer].scan_ns;
    int64_t seen_ns = to_ns(self->evidence->connections[connection].demands.bound_ms);
    return seen_ns > nominal_ns ? seen_ns : nominal_ns;
}

static int64_t worst_bound_ns(const hearing *self, uint32_t connection) {
    int64_t seen_ns = seen_bound_ns(self, connection);
    int64_t worst_ns = worst_response_ns(self->plant, &self->plant->connections[connection]);
    return worst_ns > seen_ns ? worst_ns : seen_ns;
}

static int64_t longest_ns(const hearing *self, uint32_t connection) {
    return to_ns(self->evidence->connections[connection].demands.longest_ms);
}

static void judge_bound(hearing *self) {
    results_verdict *verdict = &self->verdict;
    int64_t seen_ns = summed_ns(self, seen_bound_ns), worst_ns = summed_ns(self, worst_bound_ns);
    verdict->bound = (double)worst_ns / SIM_MS;
    verdict->opposite_bound = (double)seen_ns / SIM_MS;
    verdict->reason = text_format(
        self->arena, "The standard's bound is %s, and no run shows anything against it.",
        in_ms(self, verdict->bound));
    if (seen_ns > self->function->response_time_ns) {
        hearing_object(self, RESULTS_FAIL, "The standard's bound is %s, which is above the target.",
                       in_ms(self, verdict->bound));
    } else if (worst_ns > self->function->response_time_ns) {
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "The bound is %s with the longest cycle that was seen, but jitter or stalls "
                       "can stretch it to %s. More simulated time cannot make that a pass.",
                       in_ms(self, verdict->opposite_bound), in_ms(self, verdict->bound));
    }
    wording_add(
        self->arena, &verdict->evidence,
        "Twice the timeout and the consumer's longest cycle, summed over %s in series, come "
        "to %s.",
        wording_count(self->arena, self->function->hop_count, "connection"),
        in_ms(self, verdict->bound));
}

static void judge_demands(hearing *self, const char *where, const demand_evidence *seen) {
    if (seen->runs_past_bound > 0) {
        hearing_object(self, RESULTS_FAIL,
                       "In %s, a demand took longer on %s than the bound allows.",
                       wording_count(self->arena, seen->runs_past_bound, "run"), where);
    }
    if (seen->long_missed > 0) {
        hearing_object(self, RESULTS_FAIL,
                       "%s that lasted at least twice the timeout never arrived on %s.",
                       wording_count(self->arena, seen->long_missed, "demand"), where);
    }
}

typedef struct {
    bool some_long, some_short;
} press_lengths;

/* A press is sure to arrive if it lasts twice the timeout and a cycle of each safety CPU. */
static press_lengths lengths_of_presses(const plant_config *plant, uint32_t index) {
    const connection_config *connection = &plant->connections[index];
    int64_t sure_ns = 2 * connection->timeout_ns;
    for (uint32_t i = 0; i < plant->saw_count; i++) {
        uint32_t node = plant->saws[i].node;
        sure_ns += node == connection->provider || node == connection->consumer
                       ? plant->saws[i].cycle_ns
                       : 0;
    }
    press_lengths lengths = {0};
    for (uint32_t i = 0; i < plant->script_count; i++) {
        const saw_action *press = &plant->script[i];
        if (plant->saws[press->saw].node == connection->provider &&
            (press->input == SAW_STOP || press->input == SAW_STOP_A ||
             press->input == SAW_STOP_B)) {
            bool is_long = press->lasts_ns == 0 || press->lasts_ns >= sure_ns;
            *(is_long ? &lengths.some_long : &lengths.some_short) = true;
        }
    }
    return lengths;
}

/* Adds to the evidence, and to the reason of a pass. */
static void note_short_demands(hearing *self, uint64_t count, const char *noun) {
    const char *note =
        text_format(self->arena, "%s never arrived, being shorter than the standard asks.",
                    wording_count(self->arena, count, noun));
    wording_add(self->arena, &self->verdict.evidence, "%s", note);
    if (self->verdict.verdict == RESULTS_PASS) {
        wording_add(self->arena, &self->verdict.reason, "%s", note);
    }
}

static void judge_presses(hearing *self, uint32_t index) {
    demand_evidence seen = self->evidence->connections[index].presses;
    if (seen.demands == 0) {
        return;
    }
    const char *name = self->plant->connections[index].name;
    press_lengths lengths = lengths_of_presses(self->plant, index);
    if (!lengths.some_short) {
        seen.long_missed = seen.missed;
    } else if (seen.missed > 0 && lengths.some_long) {
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "The saw behind \"%s\" missed %s, and not all in the script are too short "
                       "to count. Try the long ones alone.",
                       name, wording_count(self->arena, seen.missed, "emergency stop"));
    } else if (seen.missed > 0) {
        note_short_demands(self, seen.missed, "emergency stop");
    }
    judge_demands(self, text_format(self->arena, "the way through \"%s\" to its saw", name), &seen);
    if (seen.longest_ms > 0) {
        wording_add(self->arena, &self->verdict.evidence,
                    "With both safety CPUs, the saw behind \"%s\" took up to %s to stop.", name,
                    in_ms(self, seen.longest_ms));
    }
}

static void judge_connection(hearing *self, uint32_t index) {
    const connection_evidence *seen = &self->evidence->connections[index];
    const char *name = self->plant->connections[index].name;
    if (seen->undetected > 0) {
        hearing_object(self, RESULTS_FAIL,
                       "The monitor saw \"%s\" accept wrong, foreign or old data %s.", name,
                       wording_count(self->arena, seen->undetected, "time"));
    }
    if (seen->overdue > 0) {
        hearing_object(self, RESULTS_FAIL,
                       "The monitor saw \"%s\" hold a process value past its bound %s.", name,
                       wording_count(self->arena, seen->overdue, "time"));
    }
    judge_demands(self, text_format(self->arena, "\"%s\"", name), &seen->demands);
    judge_presses(self, index);
    if (may_accept_early_answer(self->plant, index)) {
        hearing_object(self, RESULTS_INCONCLUSIVE,
                       "Corrupted requests can make \"%s\" accept a value that is older than the "
                       "bound, though no run showed it; operator_ack_necessary closes that gap.",
                       name);
    }
}

static bool every_hop_had_demands(const hearing *self) {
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

static void add_counts(demand_evidence *sum, const demand_evidence *part) {
    sum->demands += part->demands;
    sum->missed += part->missed;
    sum->long_missed += part->long_missed;
    sum->in_safe_state += part->in_safe_state;
    sum->longest_ms = fmax(sum->longest_ms, part->longest_ms);
}

/* Returns what those chains show that run from the function's first hop to its last. */
static demand_evidence judge_chains(hearing *self) {
    demand_evidence whole = {0};
    for (uint32_t i = 0; i < self->plant->chain_count; i++) {
        const chain_config *chain = &self->plant->chains[i];
        if (strcmp(chain->name, self->function->name) == 0) {
            judge_demands(self, "the way through the series", &self->evidence->chains[i]);
            if (chain->connections.count == self->function->hop_count) {
                add_counts(&whole, &self->evidence->chains[i]);
            }
        }
    }
    return whole;
}

static void state_demands(hearing *self, demand_evidence seen, const char *how) {
    results_verdict *verdict = &self->verdict;
    if (isnan(verdict->estimate)) {
        wording_add(self->arena, &verdict->evidence,
                    "No demand was followed through the whole function, so there is no simulated "
                    "time beside the bound.");
    } else {
        wording_add(self->arena, &verdict->evidence, "The longest simulated time is %s%s, of %s.",
                    in_ms(self, verdict->estimate), how,
                    wording_count(self->arena, seen.demands, "demand"));
    }
    if (seen.in_safe_state > 0) {
        wording_add(self->arena, &verdict->evidence,
                    "%s found fail-safe values already there, and tested nothing.",
                    wording_count(self->arena, seen.in_safe_state, "demand"));
    }
    if (seen.missed > seen.long_missed) {
        note_short_demands(self, seen.missed - seen.long_missed, "demand");
    }
}

static void judge_simulated_times(hearing *self) {
    demand_evidence by_hop = {0};
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        judge_connection(self, self->function->connections[i]);
        add_counts(&by_hop, &self->evidence->connections[self->function->connections[i]].demands);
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

static void state_assumptions(hearing *self) {
    const char **assumptions = &self->verdict.assumptions;
    wording_add(self->arena, assumptions,
                "Only communication is counted: sensors, actuators and the PLCs' programs add "
                "their own times.");
    wording_add(
        self->arena, assumptions,
        "A demand lasts at least twice the timeout, summed over the connections in series.");
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        uint32_t node = self->plant->connections[self->function->connections[i]].consumer;
        if (worst_cycle_ns(self->plant, node) > self->plant->nodes[node].scan_ns) {
            wording_add(self->arena, assumptions,
                        "A consumer's cycle is stretched by its drift, its jitter and one stall at "
                        "a time. A time without an upper end is taken as the one that is exceeded "
                        "%g times an hour.",
                        WORST_CASE_PER_H);
            return;
        }
    }
}

void judge_response_time(hearing *self) {
    results_verdict *verdict = &self->verdict;
    verdict->target = (double)self->function->response_time_ns / SIM_MS;
    verdict->unit = self->function->response_time_unit;
    verdict->method = "the standard's bound";
    verdict->claim =
        text_format(self->arena, "A demand reaches the last consumer within %s.",
                    wording_figure(self->arena, verdict, verdict->target, WORDING_SETTING));
    judge_bound(self);
    judge_simulated_times(self);
    state_assumptions(self);
}
