/* The plant's saws, each on a safety CPU beside its node's PLC. That CPU reads its inputs at the
 * start of a cycle and sets its outputs at the start of the next. The PLC's scan carries the
 * emergency stops between it and the safety connections. */
#pragma once

#include "models/applications/saw/config.h"
#include "models/kinds/application.h"

extern const application_kind saw_application;

/* `state` is the application's, as plant_application() gives it. */
saw_measurements saws_measure(const void *state, uint32_t index);
