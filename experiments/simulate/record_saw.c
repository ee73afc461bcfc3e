/* The figures of the saws at the end of a run. */
#include "experiments/simulate/recorder.h"
#include "models/applications/saw/saw.h"
#include "results/tables/saw_tables.h"

static void record_stop(run_recording *self, const char *saw, const char *pressed_at,
                        const char *connection, saw_stop_measurements measured) {
    RECORD(self, saw_stop, saw, pressed_at, connection, MEASURED(presses), MEASURED(idle),
           MEASURED(missed), MEASURED(open), .stopped = measured.times.count,
           ALL_TIMES(stop, measured.times), .bound_ms = in_ms(measured.bound_ns));
}

static void record_saw(run_recording *self, const saw_config *config, saw_measurements measured) {
    const char *name = config->name;
    RECORD(self, saw, name, MEASURED(starts), MEASURED(violations),
           .running_s = in_s(measured.running_ns),
           .timeline_end_s = in_s(measured.timeline_end_ns));
    record_stop(self, name, name, NULL, measured.own_stop);
    if (measured.remote_saw != NULL) {
        record_stop(self, name, measured.remote_saw,
                    self->config->connections[config->remote_stop].name, measured.remote_stop);
    }
    for (uint32_t i = 0; i < measured.pulse_count; i++) {
        const saw_pulse *pulse = &measured.pulses[i];
        RECORD(self, saw_pulse, name, saw_signal_name(pulse->signal), in_s(pulse->on_ns),
               pulse->off_ns == SIM_NEVER ? (double)NAN : in_s(pulse->off_ns));
    }
}

static void record_saws(run_recording *self) {
    const saw_settings all = saws_of(self->config);
    for (uint32_t i = 0; i < all.saw_count; i++) {
        record_saw(self, &all.saws[i],
                   saws_measure(plant_application(self->models, &saw_application), i));
    }
}

const run_recorder saw_recorder = {.finish = record_saws};
