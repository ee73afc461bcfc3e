/* What the faults in SPDUs work on: the bytes of one SPDU, in the layout of scl/spdu.h. */
#ifndef MODELS_FAULTS_SPDU_FAULTS_H
#define MODELS_FAULTS_SPDU_FAULTS_H

#include "models/kinds/fault.h"

typedef struct {
    fault_direction direction;
    size_t size_bytes;
    /* 0 for a request. */
    size_t safety_data_bytes;
} spdu_layout;

uint32_t spdu_monitoring_number(const spdu_layout *layout, const uint8_t *spdu);

typedef struct spdu_strike {
    const fault_config *fault;
    const spdu_layout *layout;
    sim_random *random;
    uint8_t *spdu;
} spdu_strike;

/* The keys that every fault in SPDUs takes. */
#define SPDU_FAULT_KEYS "connection", "direction", "probability"

#endif
