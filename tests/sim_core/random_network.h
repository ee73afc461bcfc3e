/* Random networks for comparing the engines. */
#pragma once

#include "net_rig.h"

#include <assert.h>

static inline uint32_t below(sim_random *random, size_t limit) {
    assert(limit > 0);
    return (uint32_t)(sim_random_bits(random) % limit);
}

/* Every other seed gives a plant: a tree with standby links, switches of all kinds, bursts and
 * outages. The others give a plain tree. */
static inline bool is_plant(const net_rig *rig) {
    return rig->seed % 2 == 1;
}

/* Gives the rig the network of its seed. Outages and bursts come every few dozen `step_ns`. */
void random_network_choose(net_rig *rig, int64_t step_ns);
