/* How a feature adds its rows to a run: a run_recorder in a file of its own, and a line in
 * recorders.def. Recorders are called in the worker, for every run and in that list's
 * order; one that has nothing to do with a run returns at once. */
#ifndef EXPERIMENTS_SIMULATE_RECORDER_H
#define EXPERIMENTS_SIMULATE_RECORDER_H

#include "experiments/simulate/simulate.h"
#include "models/plant/kind_tables.h"
#include "models/plant/plant.h"

/* One run, as its recorders see it. */
typedef struct {
    const run_request *request;
    const sim_network *network;
    /* NULL in `after`. */
    sim *run;
    /* NULL in `start` and `after`. */
    const plant *models;
    /* What the plant will be created with. In `start`, a recorder sets the functions that it is to
     * hear as the run goes. Their context is this recording. */
    plant_observer observer;
    run_summary summary;
    /* For the recorders' own state, which is no part of the run's. It is cleared after the run. */
    base_arena arena;
} run_recording;

typedef void recorder_step(run_recording *recording);

/* Any member may be left out. */
typedef struct {
    /* So many zeroed bytes are kept for it in the recording's arena; see recording_state(). */
    size_t state_bytes;
    /* The run exists, at time 0, and its plant does not yet. The place to set a tap. */
    recorder_step *start;
    /* The run has reached its end. */
    recorder_step *finish;

    /* The run has been destroyed, and every `finish` went well. The place for a recorder that
     * makes and drives runs of its own. */
    recorder_step *after;
    /* Last, however the run went, and even if `start` was not reached. */
    recorder_step *clear;
} run_recorder;

#define RECORDER(name) extern const run_recorder name##_recorder;
#include "experiments/simulate/recorders.def"
#undef RECORDER

void *recording_state(run_recording *recording, const run_recorder *recorder);

/* The run fails, and no further step but `clear` is called. The first cause is kept. */
void recording_fail(run_recording *recording, const char *cause);

/* At any time. The row and its strings are copied. If that fails, so does the run. */
void recording_add_row(run_recording *recording, const results_table *table, const void *row);

/* For an `after` that takes long: `share` of it is done. If false, fail with any cause. */
bool recording_advance(run_recording *recording, double share);

#endif
