/* The providing end of a connection, or a partner: the real SafetyProvider, and the application
 * that feeds it. A mapper has each new request admitted, and then answered. */
#pragma once

#include "models/safety/connection.h"
#include "scl/provider.h"

typedef struct provider_end {
    /* Only the provider's side of it counts. */
    const connection_config *config;
    plc *host;
    scl_provider layer;
    /* The SafetyData, which an application may write at any time. The first byte starts as 1 and
     * the others as 0, and a restart changes none. A demand, or a 0 from a connection in `fed_by`,
     * still forces the first byte to 0 in what is sent. */
    uint8_t *application_data;
    /* Its place among the providers of its node. */
    uint32_t place;
    /* For a partner: the PubSub mapper's list of those who subscribe to it at times. */
    struct pubsub_leg *subscribers;

    /* Private. */
    plant_log *log;
    uint64_t name_hash;
    safety_connection *all, *owner;
    uint8_t *storage, *safety_data, *non_safety_data;
    size_t data_bytes, fsv_times_passed, test_times_passed;
    struct provider_user *users;
} provider_end;

/* `owner` is one of `all` the plant's connections, or NULL for a partner. */
provider_end *provider_end_create(const connection_config *config, plc *host,
                                  safety_connection *all, safety_connection *owner);

/* For each connection that may reach it, or for which it may be meant. The demands of the second
 * kind act here. */
void provider_end_attach(provider_end *self, safety_connection *connection, bool is_meant);

/* The connection that sent the request, if that still reaches it. NULL for the requests of load. */
safety_connection *provider_end_caller(const provider_end *self, const scl_request *request);

/* Adds an event to the trace of its own connection, or for a partner to that of the caller. */
void provider_end_trace(const provider_end *self, trace_kind kind, const scl_request *request);

/* Whether a delay fault keeps back the requests of this one's sender. */
bool provider_end_is_held(const provider_end *self, const scl_request *request);

/* Applies the caller's faults to a request, which may change it or hold it back. */
spdu_fate provider_end_admit(provider_end *self, scl_request *request);

/* Reads the application's inputs now. `response` holds until the next call. */
void provider_end_answer(provider_end *self, const scl_request *request, scl_response *response);
