/* The times of the published saw. */
#pragma once

#include "models/applications/saw/config.h"

static const saw_config usual_saw = {.cycle_ns = 10 * SIM_MS,
                                     .stop_discrepancy_ns = 200 * SIM_MS,
                                     .curtain_discrepancy_ns = 300 * SIM_MS,
                                     .mode_invalid_ns = 250 * SIM_MS,
                                     .release_delay_ns = 100 * SIM_MS};
