/* How a feature adds its rows to a run: a run_recorder in a file of its own, and a line in
 * recorders.def. Recorders are called in the worker, for every run and in that list's
 * order; one that has nothing to do with a run returns at once. */
#pragma once

#include "experiments/simulate/simulate.h"
#include "models/plant/kind_tables.h"
#include "models/plant/plant.h"

#include <math.h>

/* One run, as its recorders see it. */
typedef struct {
    const run_request *request;
    /* Those of the request. */
    const scenario_point *point;
    const plant_config *config;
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

    /* Private. */
    const run_listener *listener;
    void **states;
    base_error *error;
    bool has_failed;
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

/* Adds a row of the type results_NAME to results_NAME_table. The rest initializes the row. */
#define RECORD(recording, name, ...)                                                               \
    recording_add_row(recording, &results_##name##_table, &(results_##name){__VA_ARGS__})

/* Initializes a column from the member of that name in the local variable `measured`. */
#define MEASURED(member) .member = measured.member

/* Initialize columns such as rtt_mean_ms from a histogram. They are NAN if it is empty. */
#define MEAN_AND_MAX(name, times)                                                                  \
    .name##_mean_ms = (times).count > 0 ? sim_histogram_mean_ns(&(times)) / SIM_MS : (double)NAN,  \
    .name##_max_ms = ms_if((times).count > 0, (times).max_ns)
#define MIN_TO_MAX(name, times)                                                                    \
    .name##_min_ms = ms_if((times).count > 0, (times).min_ns), MEAN_AND_MAX(name, times)
#define ALL_TIMES(name, times)                                                                     \
    MIN_TO_MAX(name, times),                                                                       \
        .name##_p99_ms =                                                                           \
            (times).count > 0 ? in_ms(sim_histogram_quantile_ns(&(times), 0.99)) : (double)NAN

static inline double in_s(int64_t time_ns) {
    return (double)time_ns / SIM_S;
}

static inline double in_ms(int64_t time_ns) {
    return (double)time_ns / SIM_MS;
}

static inline double ms_if(bool is_known, int64_t time_ns) {
    return is_known ? in_ms(time_ns) : (double)NAN;
}

/* For an `after` that takes long: `share` of it is done. If false, fail with any cause. */
bool recording_advance(run_recording *recording, double share);
