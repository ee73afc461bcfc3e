/* An OPC UA client's connection to a server. Connecting takes these steps, a round trip each:
 * TCP, Hello, OpenSecureChannel, CreateSession and ActivateSession; and, for a client that calls
 * a method, reading the namespaces and looking up the method. It then pairs responses with
 * requests. Its owner decides when each step is taken, and when to give up on a request. */
#pragma once

#include "models/opcua/message.h"
#include "models/opcua/open_requests.h"
#include "models/runtime/plant_config.h"
#include "sim_core/kernel/sim.h"

/* A step that gets no answer for this long starts the connecting over: a server that has given up
 * on a connection may never manage to say so. */
#define CLIENT_STEP_TIMEOUT_NS (60 * SIM_S)

typedef struct {
    uint32_t from_host, to_host;
    /* Unique in the plant; it names the session. */
    uint32_t client_number;
    /* The provider whose `method` it calls, or NULL for a client that only reads. */
    const connection_config *provider;
    safety_method method;
    uint32_t timeout_hint_ms;
    sim_traffic_class traffic_class;
} client_session_config;

typedef struct {
    /* client_session_advance() has something to do. */
    void (*step_due)(void *context);
    void (*connected)(void *context);
    /* A call is sent when its last byte leaves TCP, as a capture times it; a read, at once. */
    void (*response)(void *context, const ua_response *response, request_times times);
    /* The connection, or the attempt at one, has failed. Open requests are forgotten. */
    void (*failed)(void *context);
} client_session_events;

typedef struct client_session client_session;

client_session *client_session_create(sim *run, const client_session_config *config,
                                      const client_session_events *events, void *context);

/* Closes what there is, with no event. */
void client_session_close(client_session *self);

/* While it is closed: from now on it calls this provider, on that one's node. Its data is no longer
 * than that of the one that the session was created for. */
void client_session_turn_to(client_session *self, const connection_config *provider);

/* Closes it, and starts connecting after `delay_ns`. */
void client_session_connect(client_session *self, int64_t delay_ns);

/* Takes the next step of connecting, if the last has been answered. */
void client_session_advance(client_session *self);

/* These return false if it is not connected or the socket has no room. `spdu` is not used by
 * ReadSafetyDiagnostics. */
bool client_session_read(client_session *self);
bool client_session_call(client_session *self, const scl_request *spdu);

/* When the last call was sent, or SIM_NEVER if it has not been. Closing does not change it. */
int64_t client_session_last_call_sent_ns(const client_session *self);

/* The id of the last request that was sent. */
uint32_t client_session_last_request_id(const client_session *self);
