/* Runs splitting after a point's first replication, and records a row for each function. */
#include "experiments/simulate/recorder.h"
#include "experiments/splitting/splitting.h"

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
static void record_splitting(run_recording *recording) {
    const scenario_point *point = recording->point;
    progress at = {recording, 0, splitting_position(point, point->function_count)};
    for (uint32_t i = 0; recording->request->replication == 0 && i < point->function_count; i++) {
        if (!splitting_applies(point, i)) {
            continue;
        }
        const function_config *function = &point->functions[i];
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
            recording_fail(recording, failure);
            return;
        }
        row.function = function->name;
        recording_add_row(recording, &results_splitting_table, &row);
        at.done++;
    }
}

const run_recorder splitting_recorder = {.after = record_splitting};
