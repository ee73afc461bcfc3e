/* The person at one acknowledge button. Its lamp shows the request of the consumer beside it, of
 * the far consumer through the provider beside it, or both. Once the lamp has been lit for
 * `ack_after` they press, and hold until it goes out. If it goes out first, the wait starts anew.
 */
#pragma once

#include "models/runtime/plant_config.h"
#include "sim_core/kernel/timer.h"

typedef enum { LAMP_OF_CONSUMER, LAMP_OF_PROVIDER, LAMP_SOURCES } lamp_source;

typedef struct plant_operator plant_operator;

/* At the end of `connection` that `place` names. */
plant_operator *operator_create(sim *run, const connection_config *connection, lamp_source place);

/* These two take NULL, for a button that is not wired. `exchanged` says that the source has just
 * accepted a response or taken a request, and so has read the button. */
bool operator_is_pressing(const plant_operator *self);
void operator_watch(plant_operator *self, lamp_source source, bool is_lit, bool exchanged);
