#include "safety/operator.h"

static void press(void *context) {
    plant_operator *self = context;
    self->is_pressing = true;
}

void operator_init(plant_operator *self, sim *run, const connection_config *connection) {
    *self = (plant_operator){.config = &connection->operator_ack,
                             .random = sim_stream(run, "operator", connection->name, 0)};
    sim_timer_init(&self->timer, run, press, self);
}

void operator_watch(plant_operator *self, bool ack_requested, bool button_was_read) {
    if (button_was_read || !ack_requested) {
        self->is_pressing = false;
    }
    if (!ack_requested) {
        sim_timer_cancel(&self->timer);
    } else if (!self->config->never && !self->is_pressing && !sim_timer_is_set(&self->timer)) {
        sim_timer_set_after(&self->timer,
                            sim_delay_draw_ns(&self->config->ack_after, self->random));
    }
}
