#include "analysis/findings.h"

#include "batch/message.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    plots_pool *pool;
    plots_summary *summary;
    const analysis_repeater *repeater;
    int64_t newest_run_id;
} collector;

const char *analysis_command(plots_pool *pool, const analysis_repeater *repeater,
                             const plots_summary *summary, int64_t run_id) {
    if (repeater == NULL) {
        return NULL;
    }
    plots_stream stream;
    plots_stream_open(&stream);
    repeater->print(repeater->context, summary->study.scenario_yaml, run_id, stream.file);
    const char *command = plots_stream_close(pool, &stream);
    return *command == '\0' ? NULL : command;
}

/* Rows come ordered by run, so a run is either the last one or new. */
static plots_finding *finding_of(collector *self, const results_finding *row) {
    plots_summary *summary = self->summary;
    if (summary->finding_count == 0 || self->newest_run_id != row->run_id) {
        self->newest_run_id = row->run_id;
        const char *where =
            plots_join(self->pool, plots_point_label(self->pool, &summary->points[row->point]),
                       ", ", "replication");
        summary->findings = plots_grow(self->pool, summary->findings, summary->finding_count,
                                       sizeof *summary->findings);
        summary->findings[summary->finding_count++] = (plots_finding){
            .run = plots_printf(self->pool, "Run %" PRId64 " (%s %" PRIu32 ")", row->run_id, where,
                                row->replication),
            .command = analysis_command(self->pool, self->repeater, summary, row->run_id)};
    }
    return &summary->findings[summary->finding_count - 1];
}

/* Such as "; first wrong data at 1.5 s", or "" if no such incident is stored. */
static const char *first(plots_pool *pool, const char *what, double time_s) {
    return isnan(time_s) ? "" : plots_printf(pool, "; %s at %.15g s", what, time_s);
}

static void take_finding(void *context, const results_finding *row) {
    collector *self = context;
    plots_pool *pool = self->pool;
    plots_strings *found = &finding_of(self, row)->found;
    const char *name = plots_quoted_name(pool, row->connection);
    if (row->undetected > 0) {
        plots_strings_add(
            pool, found,
            plots_printf(pool, "%s accepted %" PRIu64 " response%s that it should not have%s%s%s.",
                         name, row->undetected, message_plural(row->undetected),
                         first(pool, "wrong data first", row->wrong_s),
                         first(pool, "another provider's data first", row->foreign_s),
                         first(pool, "data older than the bound first", row->old_s)));
    }
    if (row->overdue > 0) {
        plots_strings_add(
            pool, found,
            plots_printf(pool,
                         "%s held a process value past its bound of %.15g ms %" PRIu64 " time%s%s.",
                         name, row->sfrt_bound_ms, row->overdue, message_plural(row->overdue),
                         first(pool, "first", row->overdue_s)));
    }
    if (row->response_max_ms > row->sfrt_bound_ms) {
        plots_strings_add(
            pool, found,
            plots_printf(pool,
                         "%s took %.15g ms to pass on a demand, which is above its bound of %.15g "
                         "ms; the trace's demand_seen events show when.",
                         name, row->response_max_ms, row->sfrt_bound_ms));
    }
}

static const char *verdict_of(plots_pool *pool, const plots_summary *summary) {
    uint64_t judged = 0;
    for (size_t i = 0; i < summary->connections.count * summary->study.point_count; i++) {
        judged += summary->connections.results[i].responses_ok;
    }
    uint64_t runs = 0;
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        runs += summary->points[point].runs_stored;
    }
    if (summary->finding_count > 0) {
        return plots_printf(
            pool,
            "SAFETY FINDING: in %zu of %" PRIu64
            " run%s, the monitor saw wrong, foreign or late data reach the application.",
            summary->finding_count, runs, message_plural(runs));
    }
    if (judged == 0) {
        return "The monitor had nothing to judge: no response was accepted.";
    }
    return plots_printf(pool, "The monitor has no finding in %" PRIu64 " accepted response%s.",
                        judged, message_plural(judged));
}

bool analysis_add_findings(results_db *db, const analysis_repeater *repeater, plots_pool *pool,
                           plots_summary *summary, results_error *error) {
    if (!results_read_findings(db, take_finding, &(collector){pool, summary, repeater, 0}, error)) {
        return false;
    }
    summary->monitor_verdict = summary->connections.count > 0 ? verdict_of(pool, summary) : NULL;
    return true;
}
