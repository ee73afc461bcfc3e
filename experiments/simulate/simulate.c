#include "experiments/simulate/simulate.h"
#include "experiments/simulate/recorder.h"

#include <assert.h>

static const run_recorder *const recorders[] = {
#define RECORDER(name) &name##_recorder,
#include "experiments/simulate/recorders.def"
#undef RECORDER
};

enum { MOST_SLICES = 10000, RECORDER_COUNT = sizeof recorders / sizeof(const run_recorder *) };

void *recording_state(run_recording *recording, const run_recorder *recorder) {
    size_t index = 0;
    while (recorders[index] != recorder) {
        index++;
        assert(index < RECORDER_COUNT);
    }
    return recording->states[index];
}

void recording_add_row(run_recording *recording, const results_table *table, const void *row) {
    recording->listener->record(recording->listener->context, table, row);
}

void recording_fail(run_recording *recording, const char *cause) {
    if (!recording->has_failed) {
        error_set(recording->error, "%s", cause);
    }
    recording->has_failed = true;
}

bool recording_advance(run_recording *recording, double share) {
    return recording->listener->advanced(recording->listener->context, 1 + share);
}

typedef enum { STEP_START, STEP_FINISH, STEP_AFTER } step_kind;

static bool call_recorders(run_recording *self, step_kind kind) {
    for (size_t i = 0; !self->has_failed && i < RECORDER_COUNT; i++) {
        recorder_step *steps[] = {recorders[i]->start, recorders[i]->finish, recorders[i]->after};
        if (steps[kind] != NULL) {
            steps[kind](self);
        }
    }
    return !self->has_failed;
}

/* The slices follow from the point alone, so the machine's speed cannot touch a result. */
static bool advance_in_slices(sim *run, const scenario_point *point, const run_listener *listener) {
    int64_t duration_ns = point->duration_ns;
    int64_t shortest_ns = scenario_point_engine(point) == &sim_fast_engine ? SIM_S : 10 * SIM_MS;
    int64_t slice_ns = larger(duration_ns / MOST_SLICES, shortest_ns);
    for (int64_t end_ns = 0; end_ns < duration_ns;) {
        end_ns = smaller(end_ns + slice_ns, duration_ns);
        sim_run_until(run, end_ns);
        if (!listener->advanced(listener->context, (double)end_ns / (double)duration_ns)) {
            return false;
        }
    }
    return true;
}

static bool run_plant(run_recording *self) {
    self->models = plant_create(self->run, self->config, &self->observer);
    if (!advance_in_slices(self->run, self->point, self->listener)) {
        return error_set(self->error, "it was abandoned");
    }
    self->summary.fingerprint = plant_fingerprint(self->models);
    return call_recorders(self, STEP_FINISH);
}

static bool run_on_engine(run_recording *self) {
    const sim_network *network = scenario_point_network(&self->arena, self->point);
    self->run = sim_create(&(sim_config){.engine = scenario_point_engine(self->point),
                                         .network = network,
                                         .seed = self->point->seed,
                                         .replication = self->request->replication});
    if (self->run == NULL) {
        return error_set(self->error, "the engine cannot start; there may be too little memory");
    }
    bool has_ended = call_recorders(self, STEP_START) && run_plant(self);
    sim_destroy(self->run);
    self->run = NULL;
    self->models = NULL;
    return has_ended && call_recorders(self, STEP_AFTER);
}

bool simulate_run(const run_request *request, const run_listener *listener, run_summary *summary,
                  base_error *error) {
    void *states[RECORDER_COUNT];
    run_recording self = {request,
                          request->point,
                          &request->point->plant,
                          .observer.context = &self,
                          .listener = listener,
                          .states = states,
                          .error = error};
    for (size_t i = 0; i < RECORDER_COUNT; i++) {
        states[i] = arena_alloc(&self.arena, 1, recorders[i]->state_bytes);
    }
    bool has_ended = run_on_engine(&self);
    *summary = self.summary;
    for (size_t i = 0; i < RECORDER_COUNT; i++) {
        if (recorders[i]->clear != NULL) {
            recorders[i]->clear(&self);
        }
    }
    arena_clear(&self.arena);
    return has_ended;
}
