/* Decides when a stall or a restart strikes, and for how long. Its kind says what it then does. */
#pragma once

#include "models/assembly/assembly.h"
#include "models/kinds/fault.h"

/* The keys that every disturbance takes. */
#define DISTURBANCE_KEYS "every", "phase", "lasts"

/* After the servers have started. Returns the figures, which follow the run. */
const disturbance_measurements *disturbance_start(plant_assembly *plant,
                                                  const fault_config *config);
