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

static uint64_t past_nominal_bound(const void *row) {
    const plots_result *result = row;
    return result->demands > 0 && result->response_max_ms > result->nominal_bound_ms &&
           result->runs_past_bound == 0;
}

static uint64_t never_enabled(const void *row) {
    return ((const plots_result *)row)->runs_never_enabled;
}

static uint64_t never_available(const void *row) {
    const plots_result *result = row;
    return result->runs_never_enabled < result->runs && !(result->availability.value > 0);
}

static uint64_t silent(const void *row) {
    return ((const plots_result *)row)->rtt_count == 0;
}

static uint64_t undetectable(const void *row) {
    const results_fault *fault = &((const plots_result *)row)->fault;
    return strcmp(fault->kind, "undetectable") == 0 ? fault->injected : 0;
}

static uint64_t never_struck(const void *row) {
    return ((const plots_result *)row)->fault.injected == 0;
}

static const counted_notice connection_notices[] = {
    {ALARM,
     {OF_CONNECTIONS, COUNT_AT(plots_result, demands_missed)},
     "Demands that were missed",
     "They ended before the consumer's application saw them, and have no response time. A demand "
     "is sure to arrive only if it lasts twice the timeout."},
    {BACKGROUND,
     {OF_CONNECTIONS, COUNT_AT(plots_result, demands_in_safe_state)},
     "Demands that found fail-safe values already there",
     "They count as answered at once, and tested nothing."},
    {ALARM,
     {OF_CONNECTIONS, .of_row = past_nominal_bound},
     "Results with a response time above 2 x timeout + scan",
     "The bound beside them is higher only because jitter, drift or a stall stretched the "
     "consumer's cycle, and a longer run may stretch it further."},
    {ALARM,
     {OF_CONNECTIONS, .of_row = never_enabled},
     "Times that a connection was never enabled in a run",
     "Each counts as an availability of 0, and adds no requests or timeouts."},
    {ALARM,
     {OF_CONNECTIONS, .of_row = never_available},
     "Times that a connection NEVER had process values",
     "With these settings, the plant would not run at all."},
    {ALARM,
     {OF_CONNECTIONS, .of_row = silent},
     "Results without a single round trip",
     "Nothing is known of their round-trip time."},
    {BACKGROUND,
     {OF_CONNECTIONS, COUNT_AT(plots_result, unanswered)},
     "Requests unanswered when the run ended",
     "They have no round trip, so the mean and maximum beside them may be too low."},
    {BACKGROUND,
     {OF_FAULTS, COUNT_AT(plots_result, fault.injected)},
     "Faults that were injected",
     "The timeouts, trips and availability include their effects."},
    {ALARM,
     {OF_FAULTS, .of_row = undetectable},
     "Injected faults of the kind \"undetectable\"",
     "They are made to pass the safety layer, to show that the monitor can fire."},
    {ALARM,
     {OF_FAULTS, .of_row = never_struck},
     "Times that a fault never struck at a point",
     "Nothing is known of how it would be handled there."},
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

static uint64_t has_no_strikes(const void *row) {
    return ((const results_disturbance *)row)->strikes == 0;
}

static uint64_t is_task_stall(const void *row) {
    return strcmp(((const results_disturbance *)row)->kind, "task_stall") == 0;
}

static uint64_t has_passes(const void *row) {
    return ((const results_splitting *)row)->passes > 0;
}

/* clang-format off */
#define POOLED(rows, by, counter) {.query = {.table = &(rows), .pooling = (by)}, .of_row = (counter)}
/* clang-format on */

static const counted_notice closing_notices[] = {
    {BACKGROUND, SUM_OF(results_disturbance, strikes), "Stalls and restarts that were injected",
     "The timeouts, trips and availability include their effects."},
    {ALARM, POOLED(results_disturbance_table, RESULTS_BY_POINT, has_no_strikes),
     "Times that a stall or restart never struck at a point",
     "Nothing is known of its effect there."},
    {BACKGROUND, POOLED(results_disturbance_table, RESULTS_BY_STUDY, is_task_stall),
     "Sources of task stalls",
     "A stalled consumer runs no watchdog, so its bound includes the longest stall. If a stall's "
     "length has no limit, the true bound is not known."},
    {BACKGROUND, POOLED(results_splitting_table, RESULTS_BY_STUDY, has_passes),
     "Functions whose trip rate was estimated by splitting",
     "Only their verdicts use it: the trips and causes in the tables are those of the plain runs."},
    {0},
};

/* How often something happened, and where. */
typedef struct {
    const counted_notice *notice;
    uint64_t count;
    bool *is_at_point;
} occurrences;

static void count_row(void *context, const results_origin *origin, const void *row) {
    occurrences *seen = context;
    uint64_t (*of_row)(const void *row) = seen->notice->count.of_row;
    const void *member = (const char *)row + seen->notice->count.offset_bytes;
    uint64_t count = of_row != NULL ? of_row(row) : *(const uint64_t *)member;
    if (count > 0 && count != RESULTS_NO_COUNT) {
        seen->count += count;
        seen->is_at_point[origin->point] = true;
    }
}

static void count_results(const plots_group *group, uint32_t point_count, occurrences *seen) {
    for (size_t i = 0; i < group->count * point_count; i++) {
        if (group->results[i].runs > 0) {
            count_row(seen, &(results_origin){.point = group->results[i].point},
                      &group->results[i]);
        }
    }
}

static bool notice_count(base_arena *arena, plots_summary *summary, const counted_notice *row,
                         base_error *error) {
    uint32_t point_count = summary->study.point_count;
    occurrences seen = {row, 0, arena_alloc(arena, point_count, sizeof(bool))};
    const char *text = NULL;
    if (row->count.source != OF_QUERY) {
        count_results(row->count.source == OF_FAULTS ? &summary->faults : &summary->connections,
                      point_count, &seen);
    } else if (!results_is_recorded(summary->db, row->count.query.table)) {
        text = text_format(arena, "%s: unknown, since these runs did not record them.", row->what);
        memset(seen.is_at_point, true, point_count);
    } else if (!results_read(summary->db, row->count.query, count_row, &seen, error)) {
        return false;
    }
    if (seen.count > 0) {
        text = text_format(arena, "%s: %" PRIu64 ". %s", row->what, seen.count, row->meaning);
    }
    if (text != NULL && row->kind == ALARM) {
        raise_alarm(arena, summary, text, seen.is_at_point);
    } else if (text != NULL) {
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
    static const counted_notice *const lists[] = {connection_notices, analysis_saw_notices,
                                                  analysis_load_notices, closing_notices};
    notice_unrecorded(arena, summary);
    notice_engine(arena, summary);
    notice_replications(arena, summary);
    bool read = true;
    for (size_t i = 0; i < sizeof lists / sizeof lists[0]; i++) {
        for (const counted_notice *row = lists[i]; read && row->what != NULL; row++) {
            read = notice_count(arena, summary, row, error);
        }
    }
    return read;
}
