#include "experiments/simulate/simulate.h"
#include "experiments/simulate/recorder.h"

#include <assert.h>

static const run_recorder *const recorders[] = {
#define RECORDER(name) &name##_recorder,
#include "experiments/simulate/recorders.def"

#undef RECORDER
};

enum { MOST_SLICES = 10000, RECORDER_COUNT = sizeof recorders / sizeof(const run_recorder *) };

typedef struct {
    /* First, so that a recording leads back here. */
    run_recording recording;
    const run_listener *listener;
    void *states[RECORDER_COUNT];
    base_error *error;
    bool has_failed;
} simulation;

void *recording_state(run_recording *recording, const run_recorder *recorder) {
    size_t index = 0;
    while (recorders[index] != recorder) {
        index++;
        assert(index < RECORDER_COUNT);
    }
    return ((simulation *)recording)->states[index];
}

void recording_add_row(run_recording *recording, const results_table *table, const void *row) {
    const run_listener *listener = ((simulation *)recording)->listener;
    listener->record(listener->context, table, row);
}

void recording_fail(run_recording *recording, const char *cause) {
    simulation *self = (simulation *)recording;
    if (!self->has_failed) {
        error_set(self->error, "%s", cause);
    }
    self->has_failed = true;
}

bool recording_advance(run_recording *recording, double share) {
    const run_listener *listener = ((simulation *)recording)->listener;
    return listener->advanced(listener->context, 1 + share);
}

typedef enum { STEP_START, STEP_FINISH, STEP_AFTER } step_kind;

static bool call_recorders(simulation *self, step_kind kind) {
    for (size_t i = 0; !self->has_failed && i < RECORDER_COUNT; i++) {
        recorder_step *steps[] = {recorders[i]->start, recorders[i]->finish, recorders[i]->after};
        if (steps[kind] != NULL) {
            steps[kind](&self->recording);
        }
    }
    return !self->has_failed;
}

/* The slices follow from the point alone, so the machine's speed cannot touch a result. */
static bool advance_in_slices(sim *run, const scenario_point *point, const run_listener *listener) {
    int64_t duration_ns = point->duration_ns;
    int64_t shortest_ns = scenario_point_engine(point) == &sim_fast_engine ? SIM_S : 10 * SIM_MS;
    int64_t slice_ns = duration_ns / MOST_SLICES;
    slice_ns = slice_ns > shortest_ns ? slice_ns : shortest_ns;
    for (int64_t end_ns = 0; end_ns < duration_ns;) {
        end_ns = duration_ns - end_ns > slice_ns ? end_ns + slice_ns : duration_ns;
        sim_run_until(run, end_ns);
        if (!listener->advanced(listener->context, (double)end_ns / (double)duration_ns)) {
            return false;
        }
    }
    return true;
}

static bool run_plant(simulation *self) {
    run_recording *recording = &self->recording;
    const scenario_point *point = recording->request->point;
    recording->models = plant_create(recording->run, &point->plant, &recording->observer);
    if (!advance_in_slices(recording->run, point, self->listener)) {
        return error_set(self->error, "it was abandoned");
    }
    recording->summary.fingerprint = plant_fingerprint(recording->models);
    return call_recorders(self, STEP_FINISH);
}

static bool run_on_engine(simulation *self) {
    run_recording *recording = &self->recording;
    const run_request *request = recording->request;
    recording->run = sim_create(&(sim_config){.engine = scenario_point_engine(request->point),
                                              .network = recording->network,
                                              .seed = request->point->seed,
                                              .replication = request->replication});
    if (recording->run == NULL) {
        return error_set(self->error, "the engine cannot start; there may be too little memory");
    }
    bool has_ended = call_recorders(self, STEP_START) && run_plant(self);
    sim_destroy(recording->run);
    recording->run = NULL;
    recording->models = NULL;
    return has_ended && call_recorders(self, STEP_AFTER);
}

bool simulate_run(const run_request *request, const run_listener *listener, run_summary *summary,
                  base_error *error) {
    simulation self = {{.request = request}, listener, .error = error};
    self.recording.network = scenario_point_network(&self.recording.arena, request->point);
    self.recording.observer.context = &self.recording;
    for (size_t i = 0; i < RECORDER_COUNT; i++) {
        self.states[i] = arena_alloc(&self.recording.arena, 1, recorders[i]->state_bytes);
    }
    bool has_ended = run_on_engine(&self);
    *summary = self.recording.summary;
    for (size_t i = 0; i < RECORDER_COUNT; i++) {
        if (recorders[i]->clear != NULL) {
            recorders[i]->clear(&self.recording);
        }
    }
    arena_clear(&self.recording.arena);
    return has_ended;
}
