/* Random plants under random fault schedules, for the tests of properties. */
#ifndef TESTS_MODELS_RANDOM_PLANT_H
#define TESTS_MODELS_RANDOM_PLANT_H

#include "bench.h"

enum { SCANS_PER_RUN = 4000, SWITCHINGS = 3, MAX_FIELDS = 40 };

/* What the settings point into. */
typedef struct {
    sim_random random;
    int64_t scan_ns;
    scl_type fields[MAX_FIELDS];
    int64_t times_ns[SWITCHINGS][2];
} plan;

/* Sets up the bench's first connection from its seed. Returns the time to run it for. */
int64_t plan_random_plant(bench *rig, plan *self);

#endif
