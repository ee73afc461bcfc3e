/* What the models of a run hand to TCP, and when, for the bare ns-3 program to replay. */
#pragma once

#include "experiments/scenario/load/scenario.h"
#include "sim_core/ns3/bench/bare.h"

typedef struct {
    bare_step *steps;
    size_t step_count;
    uint64_t sent_bytes;
    uint64_t fingerprint;
} recording;

/* Makes the run on the fast engine. The point uses no PubSub. The steps are in `arena`. */
recording recording_make(base_arena *arena, const scenario_point *point, uint32_t replication);
