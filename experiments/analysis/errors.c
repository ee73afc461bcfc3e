/* The rates and the timelines of detected errors. */
#include "experiments/analysis/steps.h"
#include "sim_core/base/sorting.h"

#include <stdlib.h>
#include <string.h>

void analysis_add_error_rates(plots_summary *summary) {
    uint32_t point_count = summary->study.point_count;
    const plots_group *connections = &summary->connections;
    for (size_t i = 0; i < summary->faults.count * point_count; i++) {
        const results_fault *fault = &summary->faults.results[i].fault;
        /* A timeout is no error in the sense of the interval. */
        if (!(fault->rate_hz > 0) ||
            fault->caught_by_crc + fault->caught_by_mnr + fault->caught_by_ids == 0) {
            continue;
        }
        for (size_t c = 0; c < connections->count; c++) {
            if (strcmp(connections->names[c], fault->connection) == 0) {
                connections->results[c * point_count + i % point_count].error_rate_hz +=
                    fault->rate_hz;
            }
        }
    }
}

static int by_limit_then_errors(const void *left, const void *right) {
    const plots_result *a = ((const plots_timeline *)left)->result;
    const plots_result *b = ((const plots_timeline *)right)->result;
    int order = SORT_ORDER(a->error_interval_limit_min, b->error_interval_limit_min);
    uint64_t of_a = a->errors_tolerated + a->errors_tripped;
    uint64_t of_b = b->errors_tolerated + b->errors_tripped;
    order = order != 0 ? order : SORT_ORDER(of_b, of_a);
    return order != 0 ? order : SORT_ORDER(a, b);
}

typedef struct {
    base_arena *arena;
    plots_timeline line;
} line_collector;

/* Keeps the errors of the first run that has any. */
static void take_error(void *context, const results_origin *origin, const void *row) {
    line_collector *self = context;
    plots_timeline *line = &self->line;
    if (line->error_count == 0 || line->errors[0].run_id == origin->run_id) {
        line->errors =
            arena_grow(self->arena, line->errors, line->error_count, sizeof *line->errors);
        line->errors[line->error_count] = *(const results_detected *)row;
        line->errors[line->error_count++].connection = line->result->subject;
    }
}

bool analysis_add_timelines(base_arena *arena, plots_summary *summary, base_error *error) {
    size_t total = summary->connections.count * summary->study.point_count;
    plots_timeline *lines = arena_alloc(arena, total, sizeof *lines);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        if (plots_tests_error_interval(&summary->connections.results[i])) {
            lines[count++].result = &summary->connections.results[i];
        }
    }
    qsort(lines, count, sizeof *lines, by_limit_then_errors);
    summary->timelines = lines;
    for (size_t i = 0; i < count; i++) {
        const plots_result *result = lines[i].result;
        size_t kept = summary->timeline_count;
        if (kept >= PLOTS_SUBJECT_CAP &&
            lines[kept - PLOTS_SUBJECT_CAP].result->error_interval_limit_min ==
                result->error_interval_limit_min) {
            continue;
        }
        line_collector read = {arena, {.result = result}};
        const results_query errors = {
            .table = &results_detected_table, .point = &result->point, .subject = result->subject};
        if (!results_read(summary->db, errors, take_error, &read, error)) {
            return false;
        }
        if (read.line.error_count > 0) {
            lines[summary->timeline_count++] = read.line;
        }
    }
    return true;
}
