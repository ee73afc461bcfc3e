/* A run with timers but no network, for testing the core apart from ns-3. */
#pragma once

#include "sim_core/kernel/sim.h"

sim *idle_run_create(uint64_t seed, uint32_t replication);
