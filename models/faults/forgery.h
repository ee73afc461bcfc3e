/* Damages or forges the bytes of one SPDU, in the layout of scl/spdu.h. */
#ifndef MODELS_FAULTS_FORGERY_H
#define MODELS_FAULTS_FORGERY_H

#include "models/runtime/plant_config.h"

typedef struct {
    fault_direction direction;
    size_t size_bytes;
    /* 0 for a request. */
    size_t safety_data_bytes;
} spdu_layout;

uint32_t spdu_monitoring_number(const spdu_layout *layout, const uint8_t *spdu);

/* For the kinds that need nothing but this SPDU: corruption, insertion, masquerade, addressing and
 * undetectable. False if it changed nothing, as bit errors at a given rate may. */
bool forge(const fault_config *fault, const spdu_layout *layout, sim_random *random, uint8_t *spdu);

#endif
