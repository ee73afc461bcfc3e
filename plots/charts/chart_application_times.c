/* How long a saw takes to stop, and a method to answer. */
#include "plots/charts/application_charts.h"
#include "plots/charts/chart.h"
#include "plots/charts/ranges.h"
#include "results/read/select.h"

#include <math.h>

static void take_stop(void *context, results_row *row) {
    enum { IDLE = RANGE_FIRST_AFTER_BOUND, OPEN };
    plots_ranges *ranges = context;
    plots_range range = plots_bounded_range_of(ranges->arena, row);
    range.series_name = range.series == 0 ? "The other saw's stop" : "Its own stop";
    plots_range_remark(ranges->arena, &range, results_row_number(row, IDLE), "idle");
    plots_range_remark(ranges->arena, &range, results_row_number(row, OPEN), "open at the end");
    plots_ranges_add(ranges, range);
}

bool plots_add_saw_stops(base_arena *arena, const plots_summary *summary, results_db *db,
                         plots_gallery *gallery, base_error *error) {
    static const plots_time_chart chart = {
        "saw-stop-time",
        "From an emergency stop to the saw's output going off",
        "Time",
        "The bound is two cycles of each safety CPU on the way, plus the connection's own bound.",
        "A missed press left the saw running. An idle one found it standing, and tested nothing. "
        "Input filters, relays and the blade's run-down come on top.",
        "SELECT point, pressed_at || ' stops ' || saw || coalesce(' over ' || connection, ''),"
        " saw = pressed_at, sum(stopped),"
        " min(stop_min_ms), sum(stop_mean_ms * stopped) / sum(stopped), max(stop_max_ms),"
        " max(bound_ms), sum(missed), sum(stop_max_ms > bound_ms), sum(idle), sum(open)"
        " FROM saw_stops JOIN runs USING (run_id) GROUP BY point, saw, pressed_at"
        " HAVING sum(presses) > 0 ORDER BY 3, point, pressed_at, saw",
        take_stop};
    return plots_add_time_chart(arena, summary, db, &chart, gallery, error);
}

static void take_calls(void *context, results_row *row) {
    enum { BACKLOG = RANGE_FIRST_EXTRA, UNSENT, FAULTY };
    plots_ranges *ranges = context;
    plots_range range = plots_range_of(ranges->arena, row);
    range.series_name = range.series == 0 ? "PubSub" : "Client/Server";
    range.is_alarm = plots_range_remark(ranges->arena, &range, results_row_number(row, FAULTY),
                                        "NOT RUN EXACTLY ONCE") ||
                     (isnan(range.mean_ms) && results_row_number(row, BACKLOG) > 0);
    plots_range_remark(ranges->arena, &range, results_row_number(row, BACKLOG), "unanswered");
    plots_range_remark(ranges->arena, &range, results_row_number(row, UNSENT), "unsent");
    plots_ranges_add(ranges, range);
}

static void note_audit(void *context, results_row *row) {
    plots_figure_note(context,
                      "Over PubSub the callees ran %.0f calls: %.0f again, with %.0f skipped and "
                      "%.0f wrong results. Of %.0f datagrams, %.0f had not arrived by the end and "
                      "%.0f arrived twice.",
                      results_row_number(row, 0), results_row_number(row, 1),
                      results_row_number(row, 2), results_row_number(row, 3),
                      results_row_number(row, 4), results_row_number(row, 5),
                      results_row_number(row, 6));
}

bool plots_add_method_latency(base_arena *arena, const plots_summary *summary, results_db *db,
                              plots_gallery *gallery, base_error *error) {
    static const char sql[] =
        "SELECT point, load, kind = 'call', sum(answered), min(latency_min_ms),"
        " sum(latency_mean_ms * answered) / sum(answered), max(latency_max_ms),"
        " sum(sent - answered), sum(unsent), sum(repeated + skipped + wrong_results)"
        " FROM " CALLS_WITH_METHODS
        " GROUP BY point, load, kind HAVING sum(sent + unsent) > 0 ORDER BY point, 3, load";
    static const char audit_sql[] =
        "SELECT sum(executions), sum(repeated), sum(skipped), sum(wrong_results),"
        " sum(datagrams_sent), sum(datagrams_sent - datagrams_delivered),"
        " sum(datagrams_duplicated) FROM pubsub_method_results";
    plots_ranges ranges = {.arena = arena, .summary = summary};
    plots_figure figure = plots_study_figure(arena, summary, "Latency of method calls");
    if (!results_select(db, sql, take_calls, &ranges, error)) {
        return false;
    }
    if (ranges.count == 0) {
        return true;
    }
    if (!results_select(db, audit_sql, note_audit, &figure, error)) {
        return false;
    }
    plots_ranges_draw(&ranges, &figure, "Latency");
    plots_exhibit exhibit = {
        .picture = plots_figure_end(&figure),
        .caption = "From when a call is due until its result arrives. A call that was refused, or "
                   "still waiting when its run ended, is unanswered and in no bar."};
    plots_gallery_add(arena, gallery, exhibit, "method-latency", 1, 1);
    return true;
}
