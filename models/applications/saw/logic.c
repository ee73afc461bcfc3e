#include "models/applications/saw/logic.h"

static bool has_held(saw_timer *timer, bool condition, int64_t span_ns, int64_t clock_ns) {
    if (condition && !timer->is_running) {
        timer->ends_ns = clock_ns + span_ns;
    }
    timer->is_running = condition;
    return condition && clock_ns >= timer->ends_ns;
}

/* One open channel is enough to stop. The limit only decides whether the pair can be trusted again
 * without showing that both of its channels open. */
static bool pair_is_good(channel_pair *pair, const bool is_open[2], int64_t limit_ns,
                         int64_t clock_ns) {
    if (has_held(&pair->discrepancy, is_open[0] != is_open[1], limit_ns, clock_ns)) {
        pair->is_faulty = true;
    } else if (is_open[0] && is_open[1]) {
        pair->is_faulty = false;
    }
    return !is_open[0] && !is_open[1] && !pair->is_faulty;
}

/* Between its positions the switch keeps the mode that it had. */
static bool mode_is_good(saw_logic *self, const saw_config *config, saw_mode shown,
                         int64_t clock_ns) {
    if (shown != MODE_INVALID) {
        self->is_commanded &= shown == self->mode;
        self->mode = shown;
        self->has_mode = true;
    }
    return !has_held(&self->invalid_mode, shown == MODE_INVALID, config->mode_invalid_ns, clock_ns);
}

/* Only a rising edge commands the saw, in either mode, so the press that acknowledges cannot. */
static void follow_button(saw_logic *self, bool button, bool may_run) {
    bool is_edge = button && self->button_was_up;
    self->button_was_up = !button;
    if (!may_run || (self->mode == MODE_MANUAL && !button)) {
        self->is_commanded = false;
    } else if (is_edge && self->needs_ack) {
        self->needs_ack = false;
    } else if (is_edge) {
        self->is_commanded = !self->is_commanded;
    }
}

saw_outputs saw_logic_step(saw_logic *self, const saw_config *config, const saw_inputs *in,
                           int64_t clock_ns) {
    bool stop = pair_is_good(&self->stop, in->stop_is_open, config->stop_discrepancy_ns, clock_ns);
    bool curtain =
        pair_is_good(&self->curtain, in->curtain_is_open, config->curtain_discrepancy_ns, clock_ns);
    bool mode = mode_is_good(self, config, in->mode, clock_ns);
    /* Every connection starts with fail-safe values. They hold the saw, but are no violation. */
    self->remote_was_good |= !in->remote_stop;
    bool is_violated = !stop || !mode || (!curtain && self->mode == MODE_AUTOMATIC) ||
                       (in->remote_stop && self->remote_was_good);
    self->needs_ack |= is_violated;
    follow_button(self, in->button, !is_violated && self->remote_was_good && self->has_mode);
    return (saw_outputs){
        .runs = has_held(&self->release, self->is_commanded, config->release_delay_ns, clock_ns),
        .stop_is_good = stop,
        .needs_ack = self->needs_ack};
}

int64_t saw_logic_next_ns(const saw_logic *self, int64_t clock_ns) {
    const saw_timer timers[] = {self->stop.discrepancy, self->curtain.discrepancy,
                                self->invalid_mode, self->release};
    int64_t next_ns = SIM_NEVER;
    for (size_t i = 0; i < sizeof timers / sizeof *timers; i++) {
        if (timers[i].is_running && timers[i].ends_ns > clock_ns && timers[i].ends_ns < next_ns) {
            next_ns = timers[i].ends_ns;
        }
    }
    return next_ns;
}
