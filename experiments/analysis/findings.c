/* What the monitor found, in words. */
#include "experiments/analysis/steps.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    base_arena *arena;
    plots_summary *summary;
    const analysis_repeater *repeater;
    int64_t newest_run_id;
} collector;

const char *analysis_command(base_arena *arena, const analysis_repeater *repeater,
                             const plots_summary *summary, int64_t run_id) {
    if (repeater == NULL) {
        return NULL;
    }
    text_stream stream;
    text_stream_open(&stream);
    repeater->print(repeater->context, summary->study.scenario_yaml, run_id, stream.file);
    const char *command = text_stream_close(arena, &stream);
    return *command == '\0' ? NULL : command;
}

/* Rows come ordered by run, so a run is either the last one or new. */
static plots_finding *finding_of(collector *self, const results_origin *origin) {
    plots_summary *summary = self->summary;
    if (summary->finding_count == 0 || self->newest_run_id != origin->run_id) {
        self->newest_run_id = origin->run_id;
        const char *where =
            text_join(self->arena, plots_point_label(self->arena, &summary->points[origin->point]),
                      ", ", "replication");
        summary->findings = arena_grow(self->arena, summary->findings, summary->finding_count,
                                       sizeof *summary->findings);
        summary->findings[summary->finding_count++] = (plots_finding){
            .point = origin->point,
            .run = text_format(self->arena, "Run %" PRId64 " (%s %" PRIu32 ")", origin->run_id,
                               where, origin->replication),
            .command = analysis_command(self->arena, self->repeater, summary, origin->run_id)};
    }
    return &summary->findings[summary->finding_count - 1];
}

/* Such as "; first wrong data at 1.5 s", or "" if no such incident is stored. */
static const char *first(base_arena *arena, const char *what, double time_s) {
    return isnan(time_s) ? "" : text_format(arena, "; %s at %.15g s", what, time_s);
}

static void take_finding(void *context, const results_origin *origin, const void *taken) {
    const results_finding *row = taken;
    collector *self = context;
    base_arena *arena = self->arena;
    text_list *found = &finding_of(self, origin)->found;
    const char *name = plots_quoted_name(arena, row->connection);
    if (row->undetected > 0) {
        text_list_add(
            arena, found,
            text_format(arena, "%s accepted %" PRIu64 " response%s that it should not have%s%s%s.",
                        name, row->undetected, text_plural(row->undetected),
                        first(arena, "wrong data first", row->wrong_s),
                        first(arena, "another provider's data first", row->foreign_s),
                        first(arena, "data older than the bound first", row->old_s)));
    }
    if (row->overdue > 0) {
        text_list_add(arena, found,
                      text_format(arena,
                                  "%s held a process value past its bound of %.15g ms %" PRIu64
                                  " time%s%s.",
                                  name, row->sfrt_bound_ms, row->overdue, text_plural(row->overdue),
                                  first(arena, "first", row->overdue_s)));
    }
    if (row->response_max_ms > row->sfrt_bound_ms) {
        text_list_add(
            arena, found,
            text_format(arena,
                        "%s took %.15g ms to pass on a demand, which is above its bound of %.15g "
                        "ms; the trace's demand_seen events show when.",
                        name, row->response_max_ms, row->sfrt_bound_ms));
    }
}

static const char *verdict_of(base_arena *arena, const plots_summary *summary) {
    uint64_t judged = 0;
    for (size_t i = 0; i < summary->connections.count * summary->study.point_count; i++) {
        judged += summary->connections.results[i].responses_ok;
    }
    uint64_t runs = 0;
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        runs += summary->points[point].runs_stored;
    }
    if (summary->finding_count > 0) {
        return text_format(
            arena,
            "SAFETY FINDING: in %zu of %" PRIu64
            " run%s, the monitor saw wrong, foreign or late data reach the application.",
            summary->finding_count, runs, text_plural(runs));
    }
    if (judged == 0) {
        return "The monitor had nothing to judge: no response was accepted.";
    }
    return text_format(arena, "The monitor has no finding in %" PRIu64 " accepted response%s.",
                       judged, text_plural(judged));
}

bool analysis_add_findings(const analysis_repeater *repeater, base_arena *arena,
                           plots_summary *summary, base_error *error) {
    if (!results_read(summary->db, (results_query){.table = &results_finding_table}, take_finding,
                      &(collector){arena, summary, repeater, 0}, error)) {
        return false;
    }
    summary->monitor_verdict = summary->connections.count > 0 ? verdict_of(arena, summary) : NULL;
    return true;
}
