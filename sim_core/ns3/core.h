/* The C side of sim_core, for the C++ files of this folder. */
#ifndef SIM_CORE_NS3_CORE_H
#define SIM_CORE_NS3_CORE_H

extern "C" {
#include "sim_core/engine.h"
}

#endif
