/* A row's way into the database, and out of it. */
#include "experiments/simulate/recorder.h"
#include "experiments/splitting/splitting.h"
#include "results/read/select.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    run_recording *recording;
    /* Of the functions that are split. */
    uint32_t done, count;
} progress;

static bool tell_progress(void *context, double share) {
    const progress *self = context;
    return recording_advance(self->recording, (self->done + share) / self->count);
}

/* The first replication does all the work, so that a study may gain others later. */
static const char *record_splitting(run_recording *recording) {
    const scenario_point *point = recording->request->point;
    if (point->estimator != ESTIMATOR_SPLITTING || recording->request->replication > 0) {
        return NULL;
    }
    progress at = {.recording = recording};
    const function_config *end = point->functions + point->function_count;
    for (const function_config *function = point->functions; function < end; function++) {
        at.count += function->spurious_trips_per_h > 0;
    }
    for (const function_config *function = point->functions; function < end; function++) {
        if (function->spurious_trips_per_h == 0) {
            continue;
        }
        const splitting_request request = {.point = point,
                                           .connections = function->connections,
                                           .connection_count = function->connection_count,
                                           .replications = 1,
                                           .precision = point->splitting_precision,
                                           .budget_ns = point->splitting_budget_ns,
                                           .advanced = tell_progress,
                                           .context = &at};
        results_splitting row;
        const char *failure = splitting_replicate(&request, &row);
        if (failure != NULL) {
            return failure;
        }
        row.function = function->name;
        recording_add_row(recording, &results_splitting_table, &row);
        at.done++;
    }
    return NULL;
}

const run_recorder splitting_recorder = {.after = record_splitting};

typedef struct {
    const char *function;
    results_splitting row;
    /* 0 or 1. */
    size_t count;
} stored_row;

static void take_row(void *context, results_row *row) {
    stored_row *self = context;
    if (strcmp(results_row_text(row, 0), self->function) != 0) {
        return;
    }
    self->count = 1;
    self->row = (results_splitting){
        .passes = (uint64_t)results_row_number(row, 1),
        .trips_per_h = results_row_number(row, 2) != 0 ? (double)NAN : results_row_number(row, 3),
        .w2 = results_row_number(row, 4),
        .w2_y = results_row_number(row, 5),
        .w2_y2 = results_row_number(row, 6),
        .largest_w_y = results_row_number(row, 7),
        .windows = (uint64_t)results_row_number(row, 8),
        .windows_with_trips = (uint64_t)results_row_number(row, 9),
        .counted_trips = (uint64_t)results_row_number(row, 10),
        .counted_s = results_row_number(row, 11),
        .simulated_s = results_row_number(row, 12),
        .cut_short = results_row_number(row, 13) != 0,
        .obstacle = (uint32_t)results_row_number(row, 14)};
}

bool splitting_read_rate(results_db *db, uint32_t point, const char *function, double confidence,
                         splitting_rate *rate, base_error *error) {
    char sql[512];
    snprintf(sql, sizeof sql,
             "SELECT function, passes, trips_per_h IS NULL, trips_per_h, w2, w2_y, w2_y2,"
             " largest_w_y, windows, windows_with_trips, counted_trips, counted_s, simulated_s,"
             " cut_short, obstacle FROM runs JOIN splitting_results USING (run_id)"
             " WHERE point = %u",
             point);
    stored_row stored = {.function = function};
    if (!results_select(db, sql, take_row, &stored, error)) {
        return false;
    }
    *rate = splitting_pool(&stored.row, stored.count, confidence);
    return true;
}
