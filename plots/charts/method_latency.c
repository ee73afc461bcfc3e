/* How long a method takes to answer, over PubSub and over Client/Server. */
#include "plots/charts/charts.h"
#include "results/tables/load_tables.h"

#include <inttypes.h>
#include <string.h>

static void describe(base_arena *arena, const void *row, plots_range *range) {
    const results_method_call *calls = row;
    if (calls->sent + calls->unsent == 0) {
        return;
    }
    uint64_t unanswered = calls->sent > calls->answered ? calls->sent - calls->answered : 0;
    uint64_t faulty = calls->faulty == RESULTS_NO_COUNT ? 0 : calls->faulty;
    range->subject = calls->load;
    range->series = strcmp(calls->kind, "call") == 0;
    range->series_name = range->series == 0 ? "PubSub" : "Client/Server";
    plots_range_times(range, calls->answered, calls->latency_min_ms, calls->latency_mean_ms,
                      calls->latency_max_ms);
    range->is_alarm = plots_range_remark(arena, range, faulty, "NOT RUN EXACTLY ONCE") ||
                      (calls->answered == 0 && unanswered > 0);
    range->lost_share =
        (double)(unanswered + calls->unsent) / (double)(calls->sent + calls->unsent);
    plots_range_remark(arena, range, unanswered, "unanswered");
    plots_range_remark(arena, range, calls->unsent, "unsent");
}

static void take_totals(void *context, const results_origin *origin, const void *row) {
    (void)origin;
    *(results_pubsub_method *)context = *(const results_pubsub_method *)row;
}

void plots_add_method_latency(plots_gallery *gallery) {
    const results_query query = {.table = &results_pubsub_method_table,
                                 .pooling = RESULTS_BY_STUDY};
    results_pubsub_method all = {0};
    if (!plots_gallery_read(gallery, query, take_totals, &all) || all.load == NULL) {
        return;
    }
    const plots_range_chart chart = {
        .name = "method-latency",
        .title = "Latency of method calls",
        .axis_title = "Latency",
        .caption = "From when a call is due until its result arrives. A call that was refused, or "
                   "still waiting when its run ended, is unanswered and in no bar.",
        .first_note = text_format(
            gallery->arena,
            "Over PubSub the callees ran %" PRIu64 " calls: %" PRIu64 " again, with %" PRIu64
            " skipped and %" PRIu64 " wrong results. Of %" PRIu64
            " datagrams, %.0f had not arrived by the end and %" PRIu64 " arrived twice.",
            all.executions, all.repeated, all.skipped, all.wrong_results, all.datagrams_sent,
            (double)all.datagrams_sent - (double)all.datagrams_delivered, all.datagrams_duplicated),
        .table = &results_method_call_table,
        .describe = describe,
        .order = BY_POINT_THEN_SERIES};
    plots_add_range_chart(gallery, &chart);
}
