/* Random plants under random fault schedules, for the tests of properties. */
#pragma once

#include "bench.h"

enum { SCANS_PER_RUN = 4000, SWITCHINGS = 3, MAX_FIELDS = 40, VISITS = 3 };

/* What the settings point into. */
/* Those that the safety layer must catch. Faults 2k and 2k + 1 of a plant are of kind k. */
enum { PLAN_FAULT_KINDS = 8 };

typedef struct {
    sim_random random;
    int64_t scan_ns;
    scl_type fields[MAX_FIELDS];
    int64_t times_ns[SWITCHINGS][2];
    visit_config visits[2][VISITS];
} plan;

/* Sets up the bench from its seed: the first connection, and maybe a second that it feeds or that
 * visits the same partners. No task of a consumer stalls, so every demand is sure to arrive.
 * Returns the time to run it for. */
int64_t plan_random_plant(bench *rig, plan *self);

void plan_disturbance(bench *rig, plan *self, const fault_kind *kind, uint32_t node);
