/* The figures of the saws at the end of a run. */
#include "experiments/simulate/recorder.h"
#include "experiments/simulate/time_figures.h"
#include "models/applications/saw/saw.h"
#include "results/tables/saw_tables.h"

static void record_stop(run_recording *self, const char *saw, const char *pressed_at,
                        const char *connection, const saw_stop_measurements *measured) {
    time_figures times = figures_of(&measured->times);
    results_saw_stop row = {.saw = saw,
                            .pressed_at = pressed_at,
                            .connection = connection,
                            .presses = measured->presses,
                            .stopped = measured->times.count,
                            .idle = measured->idle,
                            .missed = measured->missed,
                            .open = measured->open,
                            .stop_min_ms = times.min_ms,
                            .stop_mean_ms = times.mean_ms,
                            .stop_p99_ms = times.p99_ms,
                            .stop_max_ms = times.max_ms,
                            .bound_ms = (double)measured->bound_ns / SIM_MS};
    recording_add_row(self, &results_saw_stop_table, &row);
}

static void record_saw(run_recording *self, uint32_t index) {
    const plant_config *config = &self->request->point->plant;
    const saw_config *own = &saws_of(config).saws[index];
    const char *name = own->name;
    saw_measurements measured =
        saws_measure(plant_application(self->models, &saw_application), index);
    results_saw row = {name, measured.starts, measured.violations,
                       (double)measured.running_ns / SIM_S,
                       (double)measured.timeline_end_ns / SIM_S};
    recording_add_row(self, &results_saw_table, &row);
    record_stop(self, name, name, NULL, &measured.own_stop);
    if (measured.remote_saw != NULL) {
        record_stop(self, name, measured.remote_saw, config->connections[own->remote_stop].name,
                    &measured.remote_stop);
    }
    for (uint32_t i = 0; i < measured.pulse_count; i++) {
        const saw_pulse *pulse = &measured.pulses[i];
        results_saw_pulse times = {
            name, saw_signal_name(pulse->signal), (double)pulse->on_ns / SIM_S,
            pulse->off_ns == SIM_NEVER ? (double)NAN : (double)pulse->off_ns / SIM_S};
        recording_add_row(self, &results_saw_pulse_table, &times);
    }
}

static void record_saws(run_recording *self) {
    const plant_config *config = &self->request->point->plant;

    for (uint32_t i = 0; i < saws_of(config).saw_count; i++) {
        record_saw(self, i);
    }
}

const run_recorder saw_recorder = {.finish = record_saws};
