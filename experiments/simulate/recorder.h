/* How a feature adds its rows to a run: a run_recorder in a file of its own, and a line in
 * batch/recorders.def. Recorders are called in the worker, for every run and in that list's
 * order; one that has nothing to do with a run returns at once. */
#ifndef EXPERIMENTS_SIMULATE_RECORDER_H
#define EXPERIMENTS_SIMULATE_RECORDER_H

#include "experiments/simulate/simulate.h"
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
} run_recording;

/* NULL, or why the run fails: a text that outlives the run, such as "there is too little memory".
 */
typedef const char *recorder_step(run_recording *recording);

/* Any member may be left out. */
typedef struct {
    /* So many zeroed bytes are kept for it, outside the arena; see recording_state(). */
    size_t state_bytes;
    /* The run exists, at time 0, and its plant does not yet. The place to set a tap. */
    recorder_step *start;
    /* The run has reached its end. */
    recorder_step *finish;
    /* The run has been destroyed, and every `finish` went well. The place for a recorder that
     * makes and drives runs of its own. */
    recorder_step *after;
    /* Last, however the run went, and even if `start` was not reached. */
    void (*clear)(run_recording *recording);
} run_recorder;

void *recording_state(run_recording *recording, const run_recorder *recorder);

/* At any time. The row and its strings are copied. If that fails, so does the run. */
void recording_add_row(run_recording *recording, const results_table *table, const void *row);

/* For an `after` that takes long: `share` of it is done. If false, give up with any cause. */
bool recording_advance(run_recording *recording, double share);

#endif
