/* Stalls and restarts: when each strikes, and for how long. */
#ifndef MODELS_DISTURBANCES_DISTURBANCE_H
#define MODELS_DISTURBANCES_DISTURBANCE_H

#include "models/runtime/measurements.h"
#include "models/runtime/plc.h"
#include "models/server/server.h"

/* A node, as all its disturbances share it. The caller sets the first two, and zeroes the rest. */
typedef struct {
    plc *cycle;
    /* NULL if nobody connects to it. */
    struct server *server;

    /* Private. */
    struct power_cut *cut;
} disturbed_node;

/* `node` stays where it is. Returns the figures, which follow the run. */
const disturbance_measurements *disturbance_start(sim *run, const disturbance_config *config,
                                                  disturbed_node *node);

#endif
