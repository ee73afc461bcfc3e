/* The faults on one direction of one connection. It stands between the mapper and the safety
 * layer, and changes only what that layer is handed. A fault that has come due waits for the next
 * new SPDU. One SPDU suffers one fault: the first that is due, in the scenario's order. */
#pragma once

#include "models/kinds/fault.h"
#include "models/runtime/log.h"

/* The bytes of one SPDU, as scl/spdu.h lays them out. */
typedef struct {
    fault_direction direction;
    size_t size_bytes;
    /* 0 for a request. */
    size_t safety_data_bytes;
} spdu_layout;

uint32_t spdu_monitoring_number(const spdu_layout *layout, const uint8_t *spdu);

/* What a fault's `forge` works on. */
typedef struct spdu_strike {
    const fault_config *fault;
    const spdu_layout *layout;
    sim_random *random;
    uint8_t *spdu;
} spdu_strike;

/* The keys that every fault in SPDUs takes. */
#define SPDU_FAULT_KEYS "connection", "direction", "probability"

typedef struct injector injector;

/* `figures` has an element for each fault of the plant. */
injector *injector_create(const plant_config *plant, const spdu_layout *layout, connection_log *log,
                          fault_measurements *figures);

bool injector_is_holding(const injector *self);
int64_t injector_hold_end_ns(const injector *self);

/* Takes a new SPDU, and may change it in place. Not while it is holding. */
spdu_fate injector_pass(injector *self, uint8_t *spdu);
