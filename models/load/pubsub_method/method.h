/* One method of a `pubsub_method` load, with the applications at both its ends: the caller's, which
 * works off its arrivals one at a time, and the callee's, which executes them. */
#ifndef MODELS_LOAD_PUBSUB_METHOD_METHOD_H
#define MODELS_LOAD_PUBSUB_METHOD_METHOD_H

#include "models/load/pubsub_method/config.h"
#include "models/runtime/log.h"
#include "models/runtime/plc.h"
#include "sim_core/kernel/free_list.h"

typedef struct {
    /* `sent` counts a call from when it is due, and its round trip ends when its result first
     * arrives. `unsent` found the queue full, or the caller without power. */
    load_measurements load;
    pubsub_method_measurements methods;
} pubsub_method_figures;

/* What the methods of one load share. */
typedef struct {
    const load_config *config;
    const pubsub_method_config *settings;
    plant_log *log;
    plc *caller_host, *callee_host;
    pubsub_method_figures figures;
    /* Private; zeros at first. */
    free_list waiting;
    uint32_t waiting_count;
} method_load;

typedef struct remote_method remote_method;

/* The slots are the method's places in what each side publishes. */
remote_method *remote_method_start(method_load *load, uint32_t client, uint8_t *call_slot,
                                   uint8_t *result_slot);

/* The other side's slot has arrived: at the callee, and at the caller. */
void remote_method_receive_call(remote_method *self, const uint8_t *slot);
void remote_method_receive_result(remote_method *self, const uint8_t *slot);

#endif
