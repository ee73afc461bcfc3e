/* Records the least transit time of each connection in each batch. */
#include "experiments/simulate/recorder.h"
#include "results/tables/verdicts.h"

typedef struct {
    /* By connection, then by batch. INT64_MAX where no round trip has ended. */
    int64_t *least_ns;
    size_t count;
} transit_state;

static void follow_transit(void *context, uint32_t connection, int64_t time_ns,
                           int64_t transit_ns) {
    run_recording *recording = context;
    transit_state *state = recording_state(recording, &transit_recorder);
    size_t batch = results_batch_at(recording->point->duration_ns, time_ns);
    int64_t *least_ns = &state->least_ns[(size_t)connection * RESULTS_BATCHES + batch];
    *least_ns = smaller(transit_ns, *least_ns);
}

static void start_following(run_recording *recording) {
    const scenario_point *point = recording->point;
    if (point->function_count == 0) {
        return;
    }
    transit_state *state = recording_state(recording, &transit_recorder);
    state->count = (size_t)point->plant.connection_count * RESULTS_BATCHES;
    state->least_ns = arena_alloc(&recording->arena, state->count, sizeof *state->least_ns);
    for (size_t i = 0; i < state->count; i++) {
        state->least_ns[i] = INT64_MAX;
    }
    recording->observer.transit = follow_transit;
}

static void record_transits(run_recording *recording) {
    const transit_state *state = recording_state(recording, &transit_recorder);
    for (size_t i = 0; i < state->count; i++) {
        RECORD(recording, transit_batch,
               .connection = recording->config->connections[i / RESULTS_BATCHES].name,
               .batch = (uint32_t)(i % RESULTS_BATCHES),
               .least_transit_ms = ms_if(state->least_ns[i] < INT64_MAX, state->least_ns[i]));
    }
}

const run_recorder transit_recorder = {
    .state_bytes = sizeof(transit_state), .start = start_following, .finish = record_transits};
