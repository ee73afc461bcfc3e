/* What the worst cases are worked out from: a plant on its network, without running it. */
#pragma once

#include "models/runtime/plant_config.h"
#include "topologies/topology.h"

typedef struct {
    const plant_config *plant;
    const topology_config *network;
    /* Of one run. */
    int64_t duration_ns;
} timing_subject;
