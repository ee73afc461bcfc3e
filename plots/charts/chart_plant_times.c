/* How long a series takes to respond, a robot to change its partner, and a disturbance to end. */
#include "plots/charts/chart.h"
#include "plots/charts/plant_charts.h"
#include "plots/charts/ranges.h"

static void take_chain(void *context, results_row *row) {
    enum { IN_SAFE_STATE = RANGE_FIRST_AFTER_BOUND };
    plots_ranges *ranges = context;
    base_arena *arena = ranges->arena;
    plots_range range = plots_bounded_range_of(arena, row);
    range.series_name = "End to end";
    plots_range_remark(arena, &range, results_row_number(row, IN_SAFE_STATE), "in safe state");
    plots_ranges_add(ranges, range);
}

bool plots_add_series_times(base_arena *arena, const plots_summary *summary, results_db *db,
                            plots_gallery *gallery, base_error *error) {
    static const plots_time_chart chart = {
        "series-response-time",
        "Response time of connections in series",
        "Response time",
        "From a demand at the first provider to the last consumer's application. The bound is the "
        "sum of the connections' bounds.",
        "A missed demand is in no bar. One in the safe state found a 0 already there, and tested "
        "nothing.",
        "SELECT point, chain || ' to ' || last_connection, 0, sum(response_count),"
        " min(response_min_ms), sum(response_mean_ms * response_count) / sum(response_count),"
        " max(response_max_ms), max(sfrt_bound_ms), sum(demands_missed),"
        " sum(response_max_ms > sfrt_bound_ms), sum(demands_in_safe_state)"
        " FROM chain_results JOIN runs USING (run_id) GROUP BY point, chain, path"
        " ORDER BY point, 7 DESC, chain, path",
        take_chain};
    return plots_add_time_chart(arena, summary, db, &chart, gallery, error);
}

static void take_visits(void *context, results_row *row) {
    enum { FAILED = RANGE_FIRST_EXTRA };
    plots_ranges *ranges = context;
    plots_range range = plots_range_of(ranges->arena, row);
    range.series_name = range.series == 0 ? "From one partner to the next" : "From a visit's start";
    plots_range_remark(ranges->arena, &range, results_row_number(row, RANGE_COUNT), "timed");
    range.is_alarm =
        plots_range_remark(ranges->arena, &range, results_row_number(row, FAILED), "FAILED visits");
    plots_ranges_add(ranges, range);
}

bool plots_add_partner_changes(base_arena *arena, const plots_summary *summary, results_db *db,
                               plots_gallery *gallery, base_error *error) {
    static const plots_time_chart chart = {
        "partner-changes",
        "Time without process values at a change of partner",
        "Time without process values",
        "From the last process values of one partner to the first of the next, the way between "
        "them included.",
        "A failed visit never got process values, and lengthens the next change.",
        "SELECT point, connection, 0, sum(changes), min(change_min_ms),"
        " sum(change_mean_ms * changes) / sum(changes), max(change_max_ms), sum(visits_failed)"
        " FROM partner_results JOIN runs USING (run_id) GROUP BY point, connection"
        " ORDER BY point, 7 DESC, connection",
        take_visits};
    return plots_add_time_chart(arena, summary, db, &chart, gallery, error);
}

bool plots_add_partner_joins(base_arena *arena, const plots_summary *summary, results_db *db,
                             plots_gallery *gallery, base_error *error) {
    static const plots_time_chart chart = {
        "partner-joins",
        "Time to get process values from a new partner",
        "Time from the visit's start",
        "The part of a change that the connection itself takes: connecting, the first exchange and "
        "any acknowledgement.",
        "A failed visit is in no bar. Of a run's visits, only the first 1,000 of a connection "
        "count.",
        "SELECT point, connection, 1, count(join_ms), min(join_ms), avg(join_ms), max(join_ms),"
        " sum(outcome = 'failed') FROM partner_visits JOIN runs USING (run_id)"
        " GROUP BY point, connection ORDER BY point, 7 DESC, connection",
        take_visits};
    return plots_add_time_chart(arena, summary, db, &chart, gallery, error);
}

static void take_disturbance(void *context, results_row *row) {
    static const char *const kinds[] = {"Stall of a server", "Stall of a task", "Restart"};
    plots_ranges *ranges = context;
    plots_range range = plots_range_of(ranges->arena, row);
    range.series_name = kinds[range.series];
    if (!plots_range_remark(ranges->arena, &range, results_row_number(row, RANGE_COUNT), "seen")) {
        range.remark = "it never struck";
    }
    plots_ranges_add(ranges, range);
}

bool plots_add_disturbances(base_arena *arena, const plots_summary *summary, results_db *db,
                            plots_gallery *gallery, base_error *error) {
    static const plots_time_chart chart = {
        "disturbances",
        "Stalls and restarts that the runs met",
        "Length",
        "What struck, how often and for how long. The other figures include the effects.",
        "The shortest is not recorded, so here a bar starts at the mean.",
        "SELECT point, disturbance || ' on ' || node,"
        " CASE kind WHEN 'server_stall' THEN 0 WHEN 'task_stall' THEN 1 ELSE 2 END, sum(strikes),"
        " 1000 * sum(total_s) / sum(strikes), 1000 * sum(total_s) / sum(strikes), max(longest_ms)"
        " FROM disturbance_results JOIN runs USING (run_id) GROUP BY point, disturbance"
        " ORDER BY point, 7 DESC, disturbance",
        take_disturbance};
    return plots_add_time_chart(arena, summary, db, &chart, gallery, error);
}
