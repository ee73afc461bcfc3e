/* The providing end of a connection: the real SafetyProvider, and the application that feeds it.
 * A mapper has each new request admitted, and then answered. */
#ifndef MODELS_SAFETY_PROVIDER_END_H
#define MODELS_SAFETY_PROVIDER_END_H

#include "safety/connection.h"
#include "scl/provider.h"

typedef struct {
    safety_connection *connection;
    scl_provider layer;

    /* Private. */
    uint8_t *safety_data, *non_safety_data;
    size_t fsv_times_passed, test_times_passed;
    /* The connections whose consumers reach it. */
    safety_connection *callers;
} provider_end;

provider_end *provider_end_create(safety_connection *connection);

/* The caller's faults on requests then act here. */
void provider_end_attach(provider_end *self, safety_connection *caller);

/* Whether a delay fault keeps back the requests of this one's sender. */
bool provider_end_is_held(const provider_end *self, const scl_request *request);

/* Lets the faults at a request that is not held, and may change it. */
spdu_fate provider_end_admit(provider_end *self, scl_request *request);

/* Reads the application's inputs now. `response` holds until the next call. */
void provider_end_answer(provider_end *self, const scl_request *request, scl_response *response);

#endif
