#include "models/safety/operator.h"

/* A press reaches a far consumer and its lamp comes back within three exchanges. One that has not
 * worked by then came with no rising edge, and is let go for as long before the next try. */
enum { PATIENCE_EXCHANGES = 4 };

struct plant_operator {
    const operator_config *config;
    sim_random *random;
    sim_timer timer;
    bool is_lit[LAMP_SOURCES];
    enum { IDLE, WAITING, PRESSING, RESTING } state;
    unsigned exchanges;
};

static void press(void *context) {
    plant_operator *self = context;
    self->state = PRESSING;
    self->exchanges = 0;
}

plant_operator *operator_create(sim *run, const connection_config *connection, lamp_source place) {
    plant_operator *self = sim_alloc(run, 1, sizeof *self);
    *self = (plant_operator){.config = &connection->operator_ack,
                             .random = sim_stream(run, "operator", connection->name, place)};
    sim_timer_init(&self->timer, run, press, self);
    return self;
}

bool operator_is_pressing(const plant_operator *self) {
    return self != NULL && self->state == PRESSING;
}

void operator_watch(plant_operator *self, lamp_source source, bool is_lit, bool exchanged) {
    if (self == NULL || self->config->never) {
        return;
    }
    self->is_lit[source] = is_lit;
    if (!self->is_lit[LAMP_OF_CONSUMER] && !self->is_lit[LAMP_OF_PROVIDER]) {
        sim_timer_cancel(&self->timer);
        self->state = IDLE;
        return;
    }
    if (self->state >= PRESSING && is_lit && exchanged && ++self->exchanges == PATIENCE_EXCHANGES) {
        self->state = self->state == PRESSING ? RESTING : IDLE;
        self->exchanges = 0;
    }
    if (self->state == IDLE) {
        self->state = WAITING;
        sim_timer_set_after(&self->timer,
                            sim_delay_draw_ns(&self->config->ack_after, self->random));
    }
}
