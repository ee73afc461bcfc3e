/* The person at the acknowledge button. Once a request has stood for `ack_after` they press, and
 * hold until the consumer has looked at the button. A request that is withdrawn starts the wait
 * anew. */
#ifndef MODELS_SAFETY_OPERATOR_H
#define MODELS_SAFETY_OPERATOR_H

#include "models/plant_config.h"
#include "sim_core/timer.h"

typedef struct {
    bool is_pressing;

    /* Private. */
    const operator_config *config;
    sim_random *random;
    sim_timer timer;
} plant_operator;

void operator_init(plant_operator *self, sim *run, const connection_config *connection);

/* After each call of the consumer; it looks at the button only when it accepts a response. */
void operator_watch(plant_operator *self, bool ack_requested, bool button_was_read);

#endif
