/* How long a series takes to respond, a robot to change its partner, and a disturbance to end. */
#include "plots/charts/charts.h"
#include "results/tables/plant_tables.h"

#include <string.h>

static void describe_series(base_arena *arena, const void *row, plots_range *range) {
    const results_chain *chain = row;
    range->subject = text_format(arena, "%s to %s", chain->chain, chain->last_connection);
    range->series_name = "End to end";
    plots_range_times(range, chain->response_count, chain->response_min_ms, chain->response_mean_ms,
                      chain->response_max_ms);
    plots_range_bound(arena, range, chain->sfrt_bound_ms, chain->demands_missed,
                      chain->runs_past_bound);
    plots_range_remark(arena, range, chain->response_count, "timed");
    plots_range_remark(arena, range, chain->demands_in_safe_state, "in safe state");
}

const plots_range_chart plots_series_times_chart = {
    .name = "series-response-time",
    .title = "Response time of connections in series",
    .axis_title = "Response time",
    .caption = "From a demand at the first provider to the last consumer's application. The "
               "bound is the sum of the connections' bounds.",
    .note = "A missed demand is in no bar. One in the safe state found a 0 already there, and "
            "tested nothing.",
    .table = &results_chain_table,
    .describe = describe_series};

static void describe_changes(base_arena *arena, const void *row, plots_range *range) {
    const results_partner *mobile = row;
    range->subject = mobile->connection;
    range->series_name = "From one partner to the next";
    plots_range_times(range, mobile->changes, mobile->change_min_ms, mobile->change_mean_ms,
                      mobile->change_max_ms);
    plots_range_remark(arena, range, mobile->changes, "timed");
    range->is_alarm = plots_range_remark(arena, range, mobile->visits_failed, "FAILED visits");
}

const plots_range_chart plots_partner_changes_chart = {
    .name = "partner-changes",
    .title = "Time without process values at a change of partner",
    .axis_title = "Time without process values",
    .caption = "From the last process values of one partner to the first of the next, the way "
               "between them included.",
    .note = "A failed visit never got process values, and lengthens the next change.",
    .table = &results_partner_table,
    .describe = describe_changes};

static void describe_joins(base_arena *arena, const void *row, plots_range *range) {
    const results_joins *joins = row;
    range->subject = joins->connection;
    range->series = 1;
    range->series_name = "From a visit's start";
    plots_range_times(range, joins->joined, joins->min_ms, joins->mean_ms, joins->max_ms);
    plots_range_remark(arena, range, joins->joined, "timed");
    range->is_alarm = plots_range_remark(arena, range, joins->failed, "FAILED visits");
}

const plots_range_chart plots_partner_joins_chart = {
    .name = "partner-joins",
    .title = "Time to get process values from a new partner",
    .axis_title = "Time from the visit's start",
    .caption = "The part of a change that the connection itself takes: connecting, the first "
               "exchange and any acknowledgement.",
    .note = "A failed visit is in no bar. Of a run's visits, only the first 1,000 of a "
            "connection count.",
    .table = &results_joins_table,
    .describe = describe_joins};

static void describe_disturbance(base_arena *arena, const void *row, plots_range *range) {
    static const struct {
        const char *kind, *name;
    } series[] = {{"server_stall", "Stall of a server"},
                  {"task_stall", "Stall of a task"},
                  {"restart", "Restart"}};
    const results_disturbance *source = row;
    while (range->series + 1 < sizeof series / sizeof series[0] &&
           strcmp(series[range->series].kind, source->kind) != 0) {
        range->series++;
    }
    range->subject = text_format(arena, "%s on %s", source->disturbance, source->node);
    range->series_name = series[range->series].name;
    plots_range_times(range, source->strikes, source->mean_ms, source->mean_ms, source->longest_ms);
    if (!plots_range_remark(arena, range, source->strikes, "seen")) {
        range->remark = "it never struck";
    }
}

const plots_range_chart plots_disturbances_chart = {
    .name = "disturbances",
    .title = "Stalls and restarts that the runs met",
    .axis_title = "Length",
    .caption = "What struck, how often and for how long. The other figures include the effects.",
    .note = "The shortest is not recorded, so here a bar starts at the mean.",
    .table = &results_disturbance_table,
    .describe = describe_disturbance};
