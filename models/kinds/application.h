/* The descriptor of an application: a program on the PLCs that uses safety connections.
 *
 * It adds a task to its node's PLC_APPLICATION stage, which runs after the consumers and before the
 * providers. It keeps to the rules of sleeping in models/runtime/plc.h, and learns of restarts
 * there. It reads a connection's `outputs`, and writes its provider's `application_data`. */
#pragma once

#include "models/kinds/kind.h"
#include "models/runtime/plant_config.h"

struct application_kind {
    /* Starts all its instances, after the connections have been made. Returns their state. */
    void *(*start)(plant_assembly *plant, const void *settings);
};

/* NULL if the plant has no application of that kind. */
const void *application_settings(const plant_config *config, const application_kind *kind);
