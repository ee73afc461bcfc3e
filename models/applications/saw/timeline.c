#include "models/applications/saw/timeline.h"

const char *saw_signal_name(saw_signal signal) {
    static const char *const names[SAW_SIGNALS] = {
        [SIGNAL_BUTTON] = "button",
        [SIGNAL_STOP_A] = "stop_a",
        [SIGNAL_STOP_B] = "stop_b",
        [SIGNAL_CURTAIN_A] = "curtain_a",
        [SIGNAL_CURTAIN_B] = "curtain_b",
        [SIGNAL_MANUAL] = "manual",
        [SIGNAL_MODE_INVALID] = "mode_invalid",
        [SIGNAL_FAIL_SAFE] = "fail_safe",
        [SIGNAL_REMOTE_STOP] = "remote_stop",
        [SIGNAL_NO_POWER] = "no_power",
        [SIGNAL_NEEDS_ACK] = "needs_ack",
        [SIGNAL_RUNNING] = "running",
    };
    return names[signal];
}

bool timeline_set(saw_timeline *self, saw_signal signal, bool is_on, int64_t now_ns) {
    if (self->is_on[signal] == is_on) {
        return false;
    }
    self->is_on[signal] = is_on;
    if (self->is_full) {
        return true;
    }
    if (!is_on) {
        self->open[signal]->off_ns = now_ns;
    } else if (self->count < SAW_TIMELINE_PULSES) {
        self->open[signal] = &self->pulses[self->count++];
        *self->open[signal] = (saw_pulse){signal, now_ns, SIM_NEVER};
    } else {
        self->is_full = true;
        self->full_ns = now_ns;
    }
    return true;
}

void timeline_measure(const saw_timeline *self, int64_t now_ns, saw_measurements *figures) {
    figures->pulses = self->pulses;
    figures->pulse_count = self->count;
    figures->timeline_end_ns = self->is_full ? self->full_ns : now_ns;
}
