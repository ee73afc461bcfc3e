/* How long a saw takes to stop. */
#include "plots/charts/charts.h"
#include "results/tables/saw_tables.h"

#include <string.h>

static void describe(base_arena *arena, const void *row, plots_range *range) {
    const results_saw_stop *stop = row;
    if (stop->presses == 0) {
        return;
    }
    range->subject = text_format(arena, "%s stops %s%s%s", stop->pressed_at, stop->saw,
                                 *stop->connection == '\0' ? "" : " over ", stop->connection);
    range->series = strcmp(stop->saw, stop->pressed_at) == 0;
    range->series_name = range->series == 0 ? "The other saw's stop" : "Its own stop";
    plots_range_times(range, stop->stopped, stop->stop_min_ms, stop->stop_mean_ms,
                      stop->stop_max_ms);
    plots_range_bound(arena, range, stop->bound_ms, stop->missed, stop->runs_past_bound);
    plots_range_remark(arena, range, stop->stopped, "timed");
    plots_range_remark(arena, range, stop->idle, "idle");
    plots_range_remark(arena, range, stop->open, "open at the end");
}

const plots_range_chart plots_saw_stops_chart = {
    .name = "saw-stop-time",
    .title = "From an emergency stop to the saw's output going off",
    .axis_title = "Time",
    .caption = "The bound is two cycles of each safety CPU on the way, plus the connection's "
               "own bound.",
    .note = "A missed press left the saw running. An idle one found it standing, and tested "
            "nothing. Input filters, relays and the blade's run-down come on top.",
    .table = &results_saw_stop_table,
    .describe = describe,
    .order = BY_SERIES_THEN_POINT};
