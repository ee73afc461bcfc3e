#include "experiments/analysis/notices.h"

#include "results/read/select.h"

#include <inttypes.h>
#include <string.h>

/* With fewer replications, an interval across them is mostly a guess at their spread. */
enum { ENOUGH_REPLICATIONS = 5 };

/* An alarm is printed even in the short overview. */
typedef enum { BACKGROUND, ALARM } notice_kind;

static void notice(base_arena *arena, plots_summary *summary, notice_kind kind, const char *text) {
    text_list_add(arena, &summary->notices, text);
    if (kind == ALARM) {
        text_list_add(arena, &summary->alarms, text);
    }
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
        notice(arena, summary, BACKGROUND,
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
    for (uint32_t i = 0; i < point_count; i++) {
        planned += summary->points[i].runs_planned;
        stored += summary->points[i].runs_stored;
        single += summary->points[i].runs_stored == 1 ? 1U : 0U;
        uint32_t runs = summary->points[i].runs_stored;
        few += runs > 1 && runs < ENOUGH_REPLICATIONS ? 1U : 0U;
    }
    if (stored < planned) {
        notice(
            arena, summary, ALARM,
            text_format(
                arena,
                "The batch is incomplete: %" PRIu64 " of %" PRIu64
                " runs are missing, and may be the worst ones. Finish it, or merge all its shards.",
                planned - stored, planned));
    }
    if (single > 0) {
        const char *where =
            single == point_count
                ? ""
                : text_format(arena, " at %" PRIu32 " of %" PRIu32 " points", single, point_count);
        notice(arena, summary, BACKGROUND,
               text_format(arena,
                           "With one replication there is no interval%s: another seed "
                           "may give other figures.",
                           where));
    }
    if (few > 0) {
        notice(arena, summary, BACKGROUND,
               text_format(arena,
                           "Points with fewer than %d replications: %" PRIu32 " of %" PRIu32
                           ". So few may miss a bad phase of the scans.",
                           ENOUGH_REPLICATIONS, few, point_count));
    }
}

static void notice_count(base_arena *arena, plots_summary *summary, notice_kind kind,
                         const char *what, uint64_t count, const char *meaning) {
    if (count > 0) {
        notice(arena, summary, kind,
               text_format(arena, "%s: %" PRIu64 ". %s", what, count, meaning));
    }
}

static void notice_connections(base_arena *arena, plots_summary *summary) {
    const plots_group *group = &summary->connections;
    uint64_t never_enabled = 0;
    uint64_t unanswered = 0;
    uint64_t silent = 0;
    for (size_t i = 0; i < group->count * summary->study.point_count; i++) {
        const plots_result *result = &group->results[i];
        never_enabled += result->runs_never_enabled;
        unanswered += result->unanswered;
        silent += result->runs > 0 && result->rtt_count == 0 ? 1U : 0U;
    }
    notice_count(arena, summary, ALARM, "Times that a connection was never enabled in a run",
                 never_enabled,
                 "Each counts as an availability of 0, and adds no requests or timeouts.");
    notice_count(arena, summary, ALARM, "Results without a single round trip", silent,
                 "Nothing is known of their round-trip time.");
    notice_count(arena, summary, BACKGROUND, "Requests unanswered when the run ended", unanswered,
                 "They have no round trip, so the mean and maximum beside them may be too low.");
}

static void notice_demands(base_arena *arena, plots_summary *summary) {
    const plots_group *group = &summary->connections;
    uint64_t missed = 0;
    uint64_t in_safe_state = 0;
    uint64_t past_nominal = 0;
    for (size_t i = 0; i < group->count * summary->study.point_count; i++) {
        const plots_result *result = &group->results[i];
        missed += result->demands_missed;
        in_safe_state += result->demands_in_safe_state;
        past_nominal += result->demands > 0 && result->response_max_ms > result->nominal_bound_ms &&
                        result->runs_past_bound == 0;
    }
    notice_count(arena, summary, ALARM, "Demands that were missed", missed,
                 "They ended before the consumer's application saw them, and have no response "
                 "time. A demand is sure to arrive only if it lasts twice the timeout.");
    notice_count(arena, summary, BACKGROUND, "Demands that found fail-safe values already there",
                 in_safe_state, "They count as answered at once, and tested nothing.");
    notice_count(
        arena, summary, ALARM, "Results with a response time above 2 x timeout + scan",
        past_nominal,
        "The bound beside them is higher only because jitter, drift or a stall stretched the "
        "consumer's cycle, and a longer run may stretch it further.");
}

static void notice_faults(base_arena *arena, plots_summary *summary) {
    uint64_t injected = 0;
    uint64_t idle = 0;
    uint64_t undetectable = 0;
    for (size_t i = 0; i < summary->faults.count * summary->study.point_count; i++) {
        const plots_result *result = &summary->faults.results[i];
        if (result->runs > 0) {
            injected += result->fault.injected;
            idle += result->fault.injected == 0 ? 1U : 0U;
            undetectable +=
                strcmp(result->fault.kind, "undetectable") == 0 ? result->fault.injected : 0;
        }
    }
    notice_count(arena, summary, BACKGROUND, "Faults that were injected", injected,
                 "The timeouts, trips and availability include their effects.");
    notice_count(arena, summary, ALARM, "Injected faults of the kind \"undetectable\"",
                 undetectable,
                 "They are made to pass the safety layer, to show that the monitor can fire.");
    notice_count(arena, summary, ALARM, "Times that a fault never struck at a point", idle,
                 "Nothing is known of how it would be handled there.");
}

typedef struct {
    notice_kind kind;
    /* Gives one count. */
    const char *sql;
    const char *what, *meaning;
} view_notice;

static const view_notice view_notices[] = {
    {ALARM, "SELECT sum(response_max_ms > sfrt_bound_ms) FROM chain_results",
     "Times that a series was PAST ITS SUMMED BOUND in a run",
     "The bound does not hold for this scenario."},
    {ALARM, "SELECT sum(demands_missed) FROM chain_results",
     "Demands that did not reach a series' end",
     "They have no end-to-end time. One is sure to arrive only if it lasts twice the sum of the "
     "timeouts."},
    {ALARM, "SELECT sum(fail_safe_spells_lost) FROM feed_results",
     "Times that fail-safe values did not get across the next connection",
     "They ended between two of its answers. To be sure of them, hold them in the PLC's program."},
    {BACKGROUND, "SELECT sum(calls_held) FROM send_waits", "Calls that waited in the client's TCP",
     "The round trips here include that wait, since the consumer feels it. A capture leaves it "
     "out, and so does the view connection_results; the view send_waits has it."},
    {BACKGROUND, "SELECT sum(visits) FROM partner_results", "Visits to partners",
     "Leaving one is no trip, but the time between visits lowers the availability."},
    {ALARM, "SELECT sum(visits_failed) FROM partner_results",
     "Visits that never got process values", "They are in no time to join, and cannot trip."},
    {ALARM, "SELECT sum(missed) FROM saw_stops", "Emergency stops that a saw MISSED",
     "The saw kept running, and they are in no stopping time."},
    {ALARM, "SELECT sum(stop_max_ms > bound_ms) FROM saw_stops",
     "Times that a saw stopped PAST ITS BOUND in a run",
     "The bound does not hold for this scenario."},
    {ALARM, "SELECT sum(repeated + skipped + wrong_results) FROM pubsub_method_results",
     "Method calls that were repeated, skipped or given a wrong result", "No verdict covers this."},
    {BACKGROUND, "SELECT sum(strikes) FROM disturbance_results",
     "Stalls and restarts that were injected",
     "The timeouts, trips and availability include their effects."},
    {ALARM,
     "SELECT count(*) FROM (SELECT 1 FROM disturbance_results JOIN runs USING (run_id)"
     " GROUP BY point, disturbance HAVING sum(strikes) = 0)",
     "Times that a stall or restart never struck at a point",
     "Nothing is known of its effect there."},
    {BACKGROUND,
     "SELECT count(DISTINCT disturbance) FROM disturbance_results WHERE kind = 'task_stall'",
     "Sources of task stalls",
     "A stalled consumer runs no watchdog, so its bound includes the longest stall. If a stall's "
     "length has no limit, the true bound is not known."},
    {BACKGROUND, "SELECT count(DISTINCT function) FROM splitting_results WHERE passes > 0",
     "Functions whose trip rate was estimated by splitting",
     "Only their verdicts use it: the trips and causes in the tables are those of the plain runs."},
};

static void take_count(void *context, results_row *row) {
    *(uint64_t *)context = (uint64_t)results_row_number(row, 0);
}

bool analysis_add_notices(base_arena *arena, plots_summary *summary, base_error *error) {
    notice_engine(arena, summary);
    notice_replications(arena, summary);
    notice_demands(arena, summary);
    notice_connections(arena, summary);
    notice_faults(arena, summary);
    for (size_t i = 0; i < sizeof view_notices / sizeof view_notices[0]; i++) {
        uint64_t count = 0;
        if (!results_select(summary->db, view_notices[i].sql, take_count, &count, error)) {
            return false;
        }
        notice_count(arena, summary, view_notices[i].kind, view_notices[i].what, count,
                     view_notices[i].meaning);
    }
    return true;
}
