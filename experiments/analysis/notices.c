#include "experiments/analysis/notices.h"

#include "results/tables/plant_tables.h"
#include "results/tables/splitting_table.h"

#include <inttypes.h>
#include <string.h>

/* With fewer replications, an interval across them is mostly a guess at their spread. */
enum { ENOUGH_REPLICATIONS = 5 };

static void notice(base_arena *arena, plots_summary *summary, const char *text) {
    text_list_add(arena, &summary->notices, text);
}

static void raise_alarm(base_arena *arena, plots_summary *summary, const char *text,
                        const bool *is_at_point) {
    notice(arena, summary, text);
    summary->alarms =
        arena_grow(arena, summary->alarms, summary->alarm_count, sizeof *summary->alarms);
    summary->alarms[summary->alarm_count++] = (plots_alarm){text, is_at_point};
}

static void notice_engine(base_arena *arena, plots_summary *summary) {
    uint64_t runs = 0;
    uint64_t fast = 0;
    for (size_t i = 0; i < summary->run_group_count; i++) {
        const results_run_group *group = &summary->run_groups[i];
        runs += group->runs;
        fast += strcmp(group->engine, "fast") == 0 ? group->runs : 0;
    }
    if (fast > 0) {
        notice(arena, summary,
               text_format(arena,
                           "The engine \"fast\" made %" PRIu64 " of %" PRIu64
                           " runs. The reference is ns3: \"sclsim compare\" checks the "
                           "one against the other on this scenario.",
                           fast, runs));
    }
}

static void notice_replications(base_arena *arena, plots_summary *summary) {
    uint64_t planned = 0;
    uint64_t stored = 0;
    uint32_t single = 0;
    uint32_t few = 0;
    uint32_t point_count = summary->study.point_count;
    bool *lacks_runs = arena_alloc(arena, point_count, sizeof *lacks_runs);
    for (uint32_t i = 0; i < point_count; i++) {
        lacks_runs[i] = summary->points[i].runs_stored < summary->points[i].runs_planned;
        planned += summary->points[i].runs_planned;
        stored += summary->points[i].runs_stored;
        single += summary->points[i].runs_stored == 1 ? 1U : 0U;
        uint32_t runs = summary->points[i].runs_stored;
        few += runs > 1 && runs < ENOUGH_REPLICATIONS ? 1U : 0U;
    }
    if (stored < planned) {
        raise_alarm(
            arena, summary,
            text_format(
                arena,
                "The batch is incomplete: %" PRIu64 " of %" PRIu64
                " runs are missing, and may be the worst ones. Finish it, or merge all its shards.",
                planned - stored, planned),
            lacks_runs);
    }
    if (single > 0) {
        const char *where =
            single == point_count
                ? ""
                : text_format(arena, " at %" PRIu32 " of %" PRIu32 " points", single, point_count);
        notice(arena, summary,
               text_format(arena,
                           "With one replication there is no interval%s: another seed "
                           "may give other figures.",
                           where));
    }
    if (few > 0) {
        notice(arena, summary,
               text_format(arena,
                           "Points with fewer than %d replications: %" PRIu32 " of %" PRIu32
                           ". So few may miss a bad phase of the scans.",
                           ENOUGH_REPLICATIONS, few, point_count));
    }
}

/* How often something happened, and where. */
typedef struct {
    uint64_t count;
    bool *is_at_point;
    uint32_t point_count;
} occurrences;

static occurrences no_occurrences(base_arena *arena, const plots_summary *summary) {
    uint32_t point_count = summary->study.point_count;
    return (occurrences){0, arena_alloc(arena, point_count, sizeof(bool)), point_count};
}

static void occur(occurrences *seen, uint32_t point, uint64_t count) {
    seen->count += count;
    if (count > 0) {
        seen->is_at_point[point] = true;
    }
}

static void notice_count(base_arena *arena, plots_summary *summary, notice_kind kind,
                         const char *what, occurrences seen, const char *meaning) {
    const char *text = text_format(arena, "%s: %" PRIu64 ". %s", what, seen.count, meaning);
    if (seen.count > 0 && kind == ALARM) {
        raise_alarm(arena, summary, text, seen.is_at_point);
    } else if (seen.count > 0) {
        notice(arena, summary, text);
    }
}

static uint64_t missed(const plots_result *result) {
    return result->demands_missed;
}

static uint64_t in_safe_state(const plots_result *result) {
    return result->demands_in_safe_state;
}

static uint64_t past_nominal_bound(const plots_result *result) {
    return result->demands > 0 && result->response_max_ms > result->nominal_bound_ms &&
           result->runs_past_bound == 0;
}

static uint64_t never_enabled(const plots_result *result) {
    return result->runs_never_enabled;
}

static uint64_t never_available(const plots_result *result) {
    return result->runs_never_enabled < result->runs && !(result->availability.value > 0);
}

static uint64_t silent(const plots_result *result) {
    return result->rtt_count == 0;
}

static uint64_t unanswered(const plots_result *result) {
    return result->unanswered;
}

static uint64_t injected(const plots_result *result) {
    return result->fault.injected;
}

static uint64_t undetectable(const plots_result *result) {
    return strcmp(result->fault.kind, "undetectable") == 0 ? result->fault.injected : 0;
}

static uint64_t never_struck(const plots_result *result) {
    return result->fault.injected == 0;
}

typedef struct {
    notice_kind kind;
    enum { OF_CONNECTIONS, OF_FAULTS } subjects;
    /* Of one subject at one point that has runs. */
    uint64_t (*count)(const plots_result *result);
    const char *what, *meaning;
} result_notice;

static const result_notice result_notices[] = {
    {ALARM, OF_CONNECTIONS, missed, "Demands that were missed",
     "They ended before the consumer's application saw them, and have no response time. A demand "
     "is sure to arrive only if it lasts twice the timeout."},
    {BACKGROUND, OF_CONNECTIONS, in_safe_state, "Demands that found fail-safe values already there",
     "They count as answered at once, and tested nothing."},
    {ALARM, OF_CONNECTIONS, past_nominal_bound,
     "Results with a response time above 2 x timeout + scan",
     "The bound beside them is higher only because jitter, drift or a stall stretched the "
     "consumer's cycle, and a longer run may stretch it further."},
    {ALARM, OF_CONNECTIONS, never_enabled, "Times that a connection was never enabled in a run",
     "Each counts as an availability of 0, and adds no requests or timeouts."},
    {ALARM, OF_CONNECTIONS, never_available, "Times that a connection NEVER had process values",
     "With these settings, the plant would not run at all."},
    {ALARM, OF_CONNECTIONS, silent, "Results without a single round trip",
     "Nothing is known of their round-trip time."},
    {BACKGROUND, OF_CONNECTIONS, unanswered, "Requests unanswered when the run ended",
     "They have no round trip, so the mean and maximum beside them may be too low."},
    {BACKGROUND, OF_FAULTS, injected, "Faults that were injected",
     "The timeouts, trips and availability include their effects."},
    {ALARM, OF_FAULTS, undetectable, "Injected faults of the kind \"undetectable\"",
     "They are made to pass the safety layer, to show that the monitor can fire."},
    {ALARM, OF_FAULTS, never_struck, "Times that a fault never struck at a point",
     "Nothing is known of how it would be handled there."},
};

static void notice_results(base_arena *arena, plots_summary *summary, const result_notice *row) {
    const plots_group *group =
        row->subjects == OF_FAULTS ? &summary->faults : &summary->connections;
    occurrences seen = no_occurrences(arena, summary);
    for (size_t i = 0; i < group->count * seen.point_count; i++) {
        const plots_result *result = &group->results[i];
        if (result->runs > 0) {
            occur(&seen, result->point, row->count(result));
        }
    }
    notice_count(arena, summary, row->kind, row->what, seen, row->meaning);
}

static const table_notice connection_notices[] = {
    {ALARM, SUM_OF(results_chain, runs_past_bound),
     "Times that a series was PAST ITS SUMMED BOUND in a run",
     "The bound does not hold for this scenario."},
    {ALARM, SUM_OF(results_chain, demands_missed), "Demands that did not reach a series' end",
     "They have no end-to-end time. One is sure to arrive only if it lasts twice the sum of the "
     "timeouts."},
    {ALARM, SUM_OF(results_feed, fail_safe_spells_lost),
     "Times that fail-safe values did not get across the next connection",
     "They ended between two of its answers. To be sure of them, hold them in the PLC's program."},
    {BACKGROUND, SUM_OF(results_send_wait, calls_held), "Calls that waited in the client's TCP",
     "The round trips here include that wait, since the consumer feels it. A capture leaves it "
     "out, and so does the view connection_results; the view send_waits has it."},
    {BACKGROUND, SUM_OF(results_partner, visits), "Visits to partners",
     "Leaving one is no trip, but the time between visits lowers the availability."},
    {ALARM, SUM_OF(results_partner, visits_failed), "Visits that never got process values",
     "They are in no time to join, and cannot trip."},
    {0},
};

static bool has_no_strikes(const void *row) {
    return ((const results_disturbance *)row)->strikes == 0;
}

static bool is_task_stall(const void *row) {
    return strcmp(((const results_disturbance *)row)->kind, "task_stall") == 0;
}

static bool has_passes(const void *row) {
    return ((const results_splitting *)row)->passes > 0;
}

static const table_notice closing_notices[] = {
    {BACKGROUND, SUM_OF(results_disturbance, strikes), "Stalls and restarts that were injected",
     "The timeouts, trips and availability include their effects."},
    {ALARM,
     {.rows = {.table = &results_disturbance_table, .pooling = RESULTS_BY_POINT},
      .counts = has_no_strikes},
     "Times that a stall or restart never struck at a point",
     "Nothing is known of its effect there."},
    {BACKGROUND,
     {.rows = {.table = &results_disturbance_table, .pooling = RESULTS_BY_STUDY},
      .counts = is_task_stall},
     "Sources of task stalls",
     "A stalled consumer runs no watchdog, so its bound includes the longest stall. If a stall's "
     "length has no limit, the true bound is not known."},
    {BACKGROUND,
     {.rows = {.table = &results_splitting_table, .pooling = RESULTS_BY_STUDY},
      .counts = has_passes},
     "Functions whose trip rate was estimated by splitting",
     "Only their verdicts use it: the trips and causes in the tables are those of the plain runs."},
    {0},
};

typedef struct {
    const table_notice *notice;
    occurrences seen;
} counter;

static void take_count(void *context, const results_origin *origin, const void *row) {
    counter *self = context;
    bool (*counts)(const void *row) = self->notice->count.counts;
    const void *member = (const char *)row + self->notice->count.offset_bytes;
    uint64_t count = counts != NULL ? counts(row) : *(const uint64_t *)member;
    occur(&self->seen, origin->point, count == RESULTS_NO_COUNT ? 0 : count);
}

static bool notice_table(base_arena *arena, plots_summary *summary, const table_notice *row,
                         base_error *error) {
    counter self = {row, no_occurrences(arena, summary)};
    if (results_is_recorded(summary->db, row->count.rows.table)) {
        bool read = results_read(summary->db, row->count.rows, take_count, &self, error);
        notice_count(arena, summary, row->kind, row->what, self.seen, row->meaning);
        return read;
    }
    const char *text =
        text_format(arena, "%s: unknown, since these runs did not record them.", row->what);
    if (row->kind == ALARM) {
        memset(self.seen.is_at_point, true, self.seen.point_count);
        raise_alarm(arena, summary, text, self.seen.is_at_point);
    } else {
        notice(arena, summary, text);
    }
    return true;
}

static void notice_unrecorded(base_arena *arena, plots_summary *summary) {
    const char *views = "";
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        if (!results_is_recorded(summary->db, *table)) {
            views = text_join(arena, views, ", ", (*table)->view);
        }
    }
    if (*views != '\0') {
        notice(arena, summary,
               text_format(arena,
                           "The version of sclsim that made these runs did not record %s. Those "
                           "figures are unknown, not zero: run the study again to get them.",
                           views));
    }
}

bool analysis_add_notices(base_arena *arena, plots_summary *summary, base_error *error) {
    static const table_notice *const lists[] = {connection_notices, analysis_saw_notices,
                                                analysis_load_notices, closing_notices};
    notice_unrecorded(arena, summary);
    notice_engine(arena, summary);
    notice_replications(arena, summary);
    for (size_t i = 0; i < sizeof result_notices / sizeof result_notices[0]; i++) {
        notice_results(arena, summary, &result_notices[i]);
    }
    bool read = true;
    for (size_t i = 0; i < sizeof lists / sizeof lists[0]; i++) {
        for (const table_notice *row = lists[i]; read && row->what != NULL; row++) {
            read = notice_table(arena, summary, row, error);
        }
    }
    return read;
}
