/* A run with timers but no network, for testing the core apart from ns-3. */
#ifndef TESTS_SIM_CORE_IDLE_ENGINE_H
#define TESTS_SIM_CORE_IDLE_ENGINE_H

#include "sim_core/kernel/sim.h"

sim *idle_run_create(uint64_t seed, uint32_t replication);

#endif
