/* Sends a `traffic` load's frames, and counts them where they arrive. */
#ifndef MODELS_LOAD_TRAFFIC_TRAFFIC_H
#define MODELS_LOAD_TRAFFIC_TRAFFIC_H

#include "models/runtime/measurements.h"
#include "models/runtime/plc.h"

typedef struct {
    /* Only `sent` and `unsent` are counted. */
    load_measurements load;
    traffic_measurements traffic;
} traffic_figures;

/* `index` is the load's in the plant, and gives it a UDP port of its own. It sends while
 * `host`, the sender, has power. Returns the figures, which follow the run. */
const traffic_figures *traffic_start(sim *run, const load_config *config, uint32_t index,
                                     const plc *host);

#endif
