#include "experiments/simulate/simulate.h"
#include "experiments/simulate/recorder.h"
#include "models/plant/kind_tables.h"

#include <assert.h>
#include <stdlib.h>

#define RECORDER(name) extern const run_recorder name##_recorder;
#include "experiments/simulate/recorders.def"
#undef RECORDER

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

bool recording_advance(run_recording *recording, double share) {
    const run_listener *listener = ((simulation *)recording)->listener;
    return listener->advanced(listener->context, 1 + share);
}

typedef enum { STEP_START, STEP_FINISH, STEP_AFTER } step_kind;

static const char *call_recorders(simulation *self, step_kind kind) {
    const char *failure = NULL;
    for (size_t i = 0; failure == NULL && i < RECORDER_COUNT; i++) {
        recorder_step *steps[] = {recorders[i]->start, recorders[i]->finish, recorders[i]->after};
        failure = steps[kind] != NULL ? steps[kind](&self->recording) : NULL;
    }
    return failure;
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

static const char *run_plant(simulation *self) {
    run_recording *recording = &self->recording;
    const scenario_point *point = recording->request->point;
    const char *failure = call_recorders(self, STEP_START);
    if (failure != NULL) {
        return failure;
    }
    recording->models = plant_create(recording->run, &point->plant, &recording->observer);
    if (!advance_in_slices(recording->run, point, self->listener)) {
        return "it was abandoned";
    }
    recording->summary.fingerprint = plant_fingerprint(recording->models);
    return call_recorders(self, STEP_FINISH);
}

static const char *run_on_engine(simulation *self) {
    run_recording *recording = &self->recording;
    const run_request *request = recording->request;
    recording->run = sim_create(&(sim_config){.engine = scenario_point_engine(request->point),
                                              .network = recording->network,
                                              .seed = request->point->seed,
                                              .replication = request->replication});
    if (recording->run == NULL) {
        return "the engine cannot start; there may be too little memory";
    }
    const char *failure = run_plant(self);
    sim_destroy(recording->run);
    recording->run = NULL;
    recording->models = NULL;
    return failure != NULL ? failure : call_recorders(self, STEP_AFTER);
}

static bool create_states(simulation *self) {
    for (size_t i = 0; i < RECORDER_COUNT; i++) {
        self->states[i] = calloc(1, recorders[i]->state_bytes + 1);
        if (self->states[i] == NULL) {
            return false;
        }
    }
    return true;
}

static void clear_states(simulation *self) {
    for (size_t i = 0; i < RECORDER_COUNT && self->states[i] != NULL; i++) {
        if (recorders[i]->clear != NULL) {
            recorders[i]->clear(&self->recording);
        }
        free(self->states[i]);
    }
}

const char *simulate_run(const run_request *request, const run_listener *listener,
                         run_summary *summary) {
    sim_network *network = scenario_point_network(request->point);
    if (network == NULL) {
        return "its network cannot be built";
    }
    simulation self = {.recording = {.request = request, .network = network}, .listener = listener};
    self.recording.observer.context = &self.recording;
    const char *failure =
        create_states(&self) ? run_on_engine(&self) : "there is too little memory";
    *summary = self.recording.summary;
    clear_states(&self);
    free(network);
    return failure;
}
