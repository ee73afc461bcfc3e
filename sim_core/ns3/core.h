/* The C side of sim_core, for the C++ files of this folder. */
#pragma once

/* Those headers are C11, some of which is an extension in C++. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
extern "C" {
#include "sim_core/kernel/engine.h"
#include "sim_core/switching/gates.h"
#include "sim_core/switching/impairment.h"
}
#pragma GCC diagnostic pop
