#include "models/opcua/session.h"
#include "models/opcua/address_space.h"
#include "models/opcua/channel.h"
#include "sim_core/kernel/timer.h"

#include <stdio.h>
#include <string.h>

enum { MAX_TOKEN_BYTES = 16, NAME_BYTES = 32 };

typedef enum { CLOSED, AWAITING_STEP, STEP_DUE, CONNECTED } session_state;

struct client_session {
    sim *run;
    client_session_config config;
    const client_session_events *events;
    void *context;

    ua_channel channel;
    open_requests requests;
    /* Kept only by a client that calls. */
    uint64_t transmitted_bytes;
    int64_t last_call_sent_ns;
    session_state state;
    ua_service step;
    /* While CLOSED, the delay before connecting; while AWAITING_STEP, that step's limit. */
    sim_timer timer;

    /* What the server has said while connecting. */
    ua_node_id token, object, method;
    uint8_t token_bytes[MAX_TOKEN_BYTES];
    uint16_t safety_namespace;
};

void client_session_close(client_session *self) {
    ua_channel_close(&self->channel);
    open_requests_clear(&self->requests);
    self->transmitted_bytes = 0;
    sim_timer_cancel(&self->timer);
    self->state = CLOSED;
    self->token = UA_NODE(0, 0);
}

static void fail(void *context) {
    client_session *self = context;
    client_session_close(self);
    self->events->failed(self->context);
}

static void await_step(client_session *self) {
    self->state = AWAITING_STEP;
    sim_timer_set_after(&self->timer, CLIENT_STEP_TIMEOUT_NS);
}

static void make_step_due(client_session *self, ua_service step) {
    sim_timer_cancel(&self->timer);
    self->state = STEP_DUE;
    self->step = step;
    self->events->step_due(self->context);
}

static void on_timer(void *context) {
    client_session *self = context;
    if (self->state != CLOSED) {
        fail(self);
        return;
    }
    await_step(self);
    sim_socket_connect(&self->channel.socket, self->config.from_host, self->config.to_host,
                       UA_PORT);
}

static void on_tcp_connected(void *context) {
    make_step_due(context, UA_HELLO);
}

static bool keep_token(client_session *self, ua_node_id token) {
    if (token.opaque.bytes == NULL || token.opaque.size_bytes > sizeof self->token_bytes) {
        return false;
    }
    self->token = token;
    self->token.opaque.bytes =
        memcpy(self->token_bytes, token.opaque.bytes, token.opaque.size_bytes);
    return true;
}

static bool find_safety_namespace(client_session *self, const ua_response *response) {
    ua_reader in = {.bytes = response->namespaces.bytes,
                    .left_bytes = response->namespaces.size_bytes};
    for (size_t i = 0; i < response->namespace_count; i++) {
        if (ua_bytes_equal(ua_get_bytes(&in), ua_text(UA_SAFETY_NAMESPACE_URI))) {
            self->safety_namespace = (uint16_t)i;
            return true;
        }
    }
    return false;
}

/* False if the response lacks what the step asked for. */
static bool learn_from_step(client_session *self, const ua_response *response) {
    switch (response->service) {
    case UA_OPEN_CHANNEL:
        self->channel.id = response->header.channel_id;
        self->channel.token_id = response->header.token_id;
        return true;
    case UA_CREATE_SESSION:
        return keep_token(self, response->session_token);
    case UA_READ:
        return find_safety_namespace(self, response);
    case UA_TRANSLATE_PATHS:
        self->object = response->object;
        self->method = response->method;
        return self->object.opaque.bytes == NULL && self->method.opaque.bytes == NULL;
    default:
        return true;
    }
}

static bool finish_step(client_session *self, const ua_response *response) {
    if (response->status != UA_GOOD || response->service != self->step ||
        !learn_from_step(self, response)) {
        return false;
    }
    ua_service last = self->config.provider != NULL ? UA_TRANSLATE_PATHS : UA_ACTIVATE_SESSION;
    if (self->step != last) {
        make_step_due(self, self->step + 1);
        return true;
    }
    sim_timer_cancel(&self->timer);
    self->state = CONNECTED;
    self->events->connected(self->context);
    return true;
}

static bool on_message(void *context, ua_bytes message) {
    client_session *self = context;
    ua_response response;
    if (!ua_decode_response(message, &response)) {
        return false;
    }
    request_times times;
    bool was_open = open_requests_close(&self->requests, response.header.request_id, &times);
    if (self->state != CONNECTED) {
        return self->state == AWAITING_STEP && finish_step(self, &response);
    }
    if (was_open) {
        self->events->response(self->context, &response, times);
    }
    return true;
}

static void on_transmitted(void *context, uint64_t stream_bytes) {
    client_session *self = context;
    self->transmitted_bytes = stream_bytes;
    if (self->requests.held_count > 0) {
        open_requests_release(&self->requests, stream_bytes);
        if (self->requests.held_count == 0) {
            self->last_call_sent_ns = sim_now_ns(self->run);
        }
    }
}

client_session *client_session_create(sim *run, const client_session_config *config,
                                      const client_session_events *events, void *context) {
    static const ua_channel_events channel_events = {on_tcp_connected, on_message, fail};
    client_session *self = sim_alloc(run, 1, sizeof *self);
    *self = (client_session){.run = run, .config = *config, .events = events, .context = context};
    size_t data_bytes = 0;
    if (config->provider != NULL) {
        data_bytes = scl_structure_bytes(&config->provider->structure) +
                     config->provider->non_safety_data_bytes;
    }
    ua_channel_init(&self->channel, run, data_bytes, &channel_events, self);
    self->channel.socket.traffic_class = config->traffic_class;
    if (config->provider != NULL) {
        self->channel.socket.watcher.transmitted = on_transmitted;
        self->channel.socket.watcher.context = self;
    }
    open_requests_init(&self->requests, run);
    sim_timer_init(&self->timer, run, on_timer, self);
    return self;
}

void client_session_turn_to(client_session *self, const connection_config *provider) {
    self->config.provider = provider;
    self->config.to_host = provider->provider;
}

void client_session_connect(client_session *self, int64_t delay_ns) {
    client_session_close(self);
    sim_timer_set_after(&self->timer, delay_ns);
}

static bool send_request(client_session *self, ua_request *request) {
    request->header.request_id = request->header.request_handle = self->requests.next_id;
    request->session_token = self->token;
    request->timeout_hint_ms = self->config.timeout_hint_ms;
    if (!ua_channel_send_request(&self->channel, request)) {
        return false;
    }
    if (request->service != UA_HELLO) {
        open_requests_add(&self->requests);
    }
    return true;
}

void client_session_advance(client_session *self) {
    if (self->state != STEP_DUE) {
        return;
    }
    char url[UA_URL_BYTES];
    char name[NAME_BYTES];
    ua_endpoint_url(self->config.to_host, url);
    snprintf(name, sizeof name, "client %08x", (unsigned)self->config.client_number);
    ua_request request = {
        .service = self->step, .endpoint_url = ua_text(url), .session_name = ua_text(name)};
    if (self->step == UA_READ) {
        request.node = UA_NODE(UA_STANDARD_NAMESPACE, UA_NAMESPACE_ARRAY);
    } else if (self->step == UA_TRANSLATE_PATHS) {
        request.node = UA_NODE(self->safety_namespace, UA_SAFETY_AC_SET);
        request.object_name =
            (ua_qualified_name){UA_SERVER_NAMESPACE, ua_text(self->config.provider->name)};
        request.method_name = (ua_qualified_name){self->safety_namespace,
                                                  ua_text(ua_method_name(self->config.method))};
    }
    await_step(self);
    if (!send_request(self, &request)) {
        fail(self);
    }
}

bool client_session_read(client_session *self) {
    ua_request request = {.service = UA_READ,
                          .node = UA_NODE(UA_SERVER_NAMESPACE, UA_LOAD_VARIABLE)};
    return self->state == CONNECTED && send_request(self, &request);
}

bool client_session_call(client_session *self, const scl_request *spdu) {
    ua_request request = {.service = UA_CALL,
                          .node = self->object,
                          .method = self->method,
                          .has_spdu = self->config.method == METHOD_READ_SAFETY_DATA,
                          .spdu = *spdu};
    bool is_taken = self->state == CONNECTED && send_request(self, &request);
    bool is_held = is_taken && self->transmitted_bytes < self->channel.written_bytes;
    if (is_held) {
        open_requests_hold(&self->requests, self->channel.written_bytes);
    }
    self->last_call_sent_ns = is_taken && !is_held ? sim_now_ns(self->run) : SIM_NEVER;
    return is_taken;
}

int64_t client_session_last_call_sent_ns(const client_session *self) {
    return self->last_call_sent_ns;
}

uint32_t client_session_last_request_id(const client_session *self) {
    return self->requests.next_id - 1;
}
