#include "models/server/sessions.h"
#include "sim_core/base/hash.h"

static void close_session(void *context) {
    server_session *session = context;
    ua_channel_close(&session->channel);
    session->state = SESSION_NONE;
}

static ua_node_id token_of(const server_session *session) {
    return (ua_node_id){.opaque = {session->token, sizeof session->token}};
}

static void create_session(server_session *session, ua_bytes name) {
    const server_sessions *self = session->owner;
    uint64_t name_hash = sim_hash_bytes(SIM_HASH_START, name.bytes, name.size_bytes);
    for (server_session *other = self->all; other < self->all + self->count; other++) {
        if (other != session && other->state != SESSION_NONE && other->name_hash == name_hash) {
            close_session(other);
        }
    }
    session->state = SESSION_CREATED;
    session->name_hash = name_hash;
    ua_writer token = {.bytes = session->token, .capacity_bytes = sizeof session->token};
    ua_put_u64(&token, name_hash);
    ua_put_u64(&token, session->channel.id);
}

static uint32_t check_session(server_session *session, const ua_request *request) {
    if (request->service == UA_CREATE_SESSION) {
        create_session(session, request->session_name);
    }
    if (request->service <= UA_CREATE_SESSION) {
        return UA_GOOD;
    }
    if (session->state == SESSION_NONE ||
        !ua_node_id_equal(request->session_token, token_of(session))) {
        return UA_BAD_SESSION_ID_INVALID;
    }
    if (request->service == UA_ACTIVATE_SESSION) {
        session->state = SESSION_ACTIVE;
    }
    return session->state == SESSION_ACTIVE ? UA_GOOD : UA_BAD_SESSION_ID_INVALID;
}

static bool on_message(void *context, ua_bytes message) {
    server_session *session = context;
    ua_request request;
    if (!ua_decode_request(message, &request) ||
        (request.service > UA_OPEN_CHANNEL && request.header.channel_id != session->channel.id)) {
        return false;
    }
    session->owner->arrived(session->owner->context, session, &request,
                            check_session(session, &request));
    return true;
}

/* A free place, or else the oldest channel that has no session. A free
 * place's channel id is 0, so it is the oldest. */
static sim_socket *on_accept(void *context) {
    server_sessions *self = context;
    server_session *found = NULL;
    for (server_session *session = self->all; session < self->all + self->count; session++) {
        if (session->state == SESSION_NONE &&
            (found == NULL || session->channel.id < found->channel.id)) {
            found = session;
        }
    }
    if (found == NULL) {
        return NULL;
    }
    close_session(found);
    found->channel.id = ++self->last_channel_id;
    found->channel.token_id = 1;
    return &found->channel.socket;
}

void sessions_init(server_sessions *self, sim *run, uint32_t host, uint32_t client_count,
                   size_t name_bytes, sessions_callback *arrived, void *context) {
    static const ua_channel_events events = {.message = on_message, .broken = close_session};
    /* Room for each client's dead connection beside its new one. */
    *self = (server_sessions){.count = 2 * client_count, .arrived = arrived, .context = context};
    self->all = sim_alloc(run, self->count, sizeof *self->all);
    for (server_session *session = self->all; session < self->all + self->count; session++) {
        session->owner = self;
        ua_channel_init(&session->channel, run, name_bytes, &events, session);
    }
    ua_endpoint_url(host, self->endpoint_url);
    sim_listen(run, host, UA_PORT, on_accept, self);
}

void sessions_close_all(server_sessions *self) {
    for (server_session *session = self->all; session < self->all + self->count; session++) {
        close_session(session);
    }
}

bool sessions_respond(server_session *session, uint32_t channel_id, ua_response *response) {
    if (session->channel.id != channel_id) {
        return false;
    }
    if (response->service == UA_CREATE_SESSION) {
        response->session_token = token_of(session);
        response->endpoint_url = ua_text(session->owner->endpoint_url);
    }
    if (!ua_channel_send_response(&session->channel, response)) {
        close_session(session);
        return false;
    }
    return true;
}
