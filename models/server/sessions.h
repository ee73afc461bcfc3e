/* A server's connections: it listens, decodes requests, and checks their channel and session.
 * A client whose reset was lost leaves a dead connection behind. That is closed when the client
 * creates its session again, or when its place is needed. */
#pragma once

#include "models/opcua/channel.h"

enum { SESSION_TOKEN_BYTES = 16 };

typedef struct server_session {
    ua_channel channel;
    struct server_sessions *owner;
    enum { SESSION_NONE, SESSION_CREATED, SESSION_ACTIVE } state;
    uint64_t name_hash;
    uint8_t token[SESSION_TOKEN_BYTES];
} server_session;

/* `status` is UA_GOOD, or says why the request is to be refused. */
typedef void sessions_callback(void *context, server_session *session, const ua_request *request,
                               uint32_t status);

typedef struct server_sessions {
    server_session *all;
    uint32_t count, last_channel_id;
    char endpoint_url[UA_URL_BYTES];
    sessions_callback *arrived;
    void *context;
} server_sessions;

/* `name_bytes` is the most that a request carries in names. */
void sessions_init(server_sessions *self, sim *run, uint32_t host, uint32_t client_count,
                   size_t name_bytes, sessions_callback *arrived, void *context);

void sessions_close_all(server_sessions *self);

/* False if the channel `channel_id` has closed, or if its socket is full, which closes it. */
bool sessions_respond(server_session *session, uint32_t channel_id, ua_response *response);
