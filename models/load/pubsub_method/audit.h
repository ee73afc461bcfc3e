/* Judges whether each call of one method ran exactly once. It numbers the calls itself, in their
 * first argument, and watches both applications. It never looks at the handshake's counters. */
#pragma once

#include "models/load/pubsub_method/config.h"
#include "models/load/pubsub_method/handshake.h"

/* Starts as zeros, but for `figures`. */
typedef struct {
    pubsub_method_measurements *figures;
    /* The newest call that was made, and the newest that ran or is known to be skipped. */
    uint32_t called, executed;
    method_message result;
} method_audit;

/* Returns the number of a new call. */
uint32_t audit_call(method_audit *self);

/* At the callee: the call of that number ran, and gave this. */
void audit_execution(method_audit *self, uint32_t number, method_message result);

/* At the caller: this came as the result of the newest call. */
void audit_result(method_audit *self, method_message result);
