/* The consumer's Client/Server mapper: it turns each request into one call of ReadSafetyData, one
 * call at a time. It connects and starts calls in its PLC's scans, but its call timeout runs in
 * exact time. The answer to an abandoned call is measured, and not passed on. */
#include "models/kinds/mapper.h"
#include "models/assembly/assembly.h"
#include "models/opcua/session.h"
#include "models/safety/consumer_end.h"

typedef enum {
    NO_CALL,
    CALLING,
    /* The connection was lost under the call; it goes first once there is a new one. */
    INTERRUPTED,
    REPEATING,
} call_state;

typedef struct {
    sim *run;
    plc *host;
    const client_config *config;
    const safety_connection *connection;
    consumer_end *consumer;
    connection_log *log;
    client_session *session;
    sim_random *reconnect_delays;
    bool has_started, is_connected;

    /* The last call. */
    call_state state;
    scl_request request;
    /* `sent_ns` is SIM_NEVER unless it was sent on an earlier connection. */
    request_times times;
    sim_timer call_timer;
    /* The last call that was repeated, and its `times`. */
    uint32_t repeat_id;
    request_times repeated;

    uint32_t timeouts_in_a_row;
    /* Requests, not sendings: a repeat does not count. */
    uint64_t calls;
} safety_client;

static void disconnect(safety_client *self) {
    if (self->is_connected) {
        self->is_connected = false;
        self->log->evidence.disconnected_ns = sim_now_ns(self->run);
        log_trace(self->log, TRACE_DISCONNECTED, 0);
    }
    self->timeouts_in_a_row = 0;
    sim_timer_cancel(&self->call_timer);
    client_session_close(self->session);
}

static void reconnect(void *context) {
    safety_client *self = context;
    if (self->state != NO_CALL) {
        self->state = INTERRUPTED;
    }
    self->log->figures.reconnects += self->is_connected;
    disconnect(self);
    client_session_connect(
        self->session, sim_delay_draw_ns(&self->config->reconnect_delay, self->reconnect_delays));
}

/* The next scan connects anew. */
static void start_over(void *context) {
    safety_client *self = context;
    disconnect(self);
    self->state = NO_CALL;
    self->request = (scl_request){0};
    self->has_started = false;
}

static void send_call(safety_client *self, call_state state) {
    self->state = state;
    if (!client_session_call(self->session, &self->request)) {
        /* A socket that is full of unacknowledged calls is as good as dead. */
        reconnect(self);
        return;
    }
    if (state == REPEATING) {
        self->repeat_id = client_session_last_request_id(self->session);
        self->repeated = self->times;
    }
    log_sending(self->log, TRACE_CALL_SENT, self->request.monitoring_number);
    sim_timer_set_after(&self->call_timer, self->config->call_timeout_ns);
}

static void call_if_due(safety_client *self) {
    if (!self->is_connected) {
        return;
    }
    if (self->state == INTERRUPTED) {
        self->times.sent_ns =
            smaller(self->times.sent_ns, client_session_last_call_sent_ns(self->session));
        send_call(self, REPEATING);
        return;
    }
    const scl_request *newest = consumer_end_request(self->consumer);
    if (self->state == NO_CALL && newest != NULL &&
        newest->monitoring_number != self->request.monitoring_number) {
        self->request = *newest;
        self->times = (request_times){sim_now_ns(self->run), SIM_NEVER};
        self->calls++;
        send_call(self, CALLING);
    }
}

static void on_call_timeout(void *context) {
    safety_client *self = context;
    log_trace(self->log, TRACE_CALL_ABANDONED, self->request.monitoring_number);
    if (self->config->reconnect_after != 0 &&
        ++self->timeouts_in_a_row == self->config->reconnect_after) {
        reconnect(self);
        return;
    }
    self->state = NO_CALL;
    call_if_due(self);
}

static void on_response(void *context, const ua_response *response, request_times times) {
    safety_client *self = context;
    bool is_awaited = sim_timer_is_set(&self->call_timer) &&
                      response->header.request_id == client_session_last_request_id(self->session);
    uint32_t id = response->header.request_id;
    request_times first = id == self->repeat_id ? self->repeated : times;
    const sending sent = {first.made_ns, smaller(first.sent_ns, times.sent_ns), times.sent_ns};
    if (response->status != UA_GOOD) {
        /* A refusal is no answer: the call runs into its timeout. */
        breakdown_list_finish(&self->log->breakdowns, id, &sent, NULL);
        return;
    }
    log_round_trip(self->log, is_awaited ? TRACE_RESPONSE : TRACE_LATE_RESPONSE,
                   &(answered_request){id, response->spdu.monitoring_number, sent});
    if (is_awaited) {
        consumer_end_deliver(self->consumer, &response->spdu);
        sim_timer_cancel(&self->call_timer);
        self->timeouts_in_a_row = 0;
        self->state = NO_CALL;
        call_if_due(self);
    }
}

static void on_connected(void *context) {
    safety_client *self = context;
    self->is_connected = true;
    log_trace(self->log, TRACE_CONNECTED, 0);
    consumer_end_enable(self->consumer);
    /* For an interrupted call, or a request that has waited. */
    plc_wake(self->host);
}

static void on_step_due(void *context) {
    safety_client *self = context;
    plc_wake(self->host);
}

static void scan(void *context) {
    safety_client *self = context;
    if (!self->has_started && self->connection->reached != NULL) {
        self->has_started = true;
        client_session_turn_to(self->session, self->connection->reached->config);
        client_session_connect(self->session, 0);
    }
    client_session_advance(self->session);
    call_if_due(self);
}

static void *create(plant_assembly *plant, safety_connection *connection) {
    static const client_session_events events = {.step_due = on_step_due,
                                                 .connected = on_connected,
                                                 .response = on_response,
                                                 .failed = reconnect};
    const connection_config *config = connection->config;
    sim *run = plant->log.run;
    int64_t hint_ms = (config->client.call_timeout_ns + SIM_MS - 1) / SIM_MS;
    const client_session_config session = {
        .from_host = config->consumer,
        .client_number = plant->next_client_number++,
        .provider = connection->reached != NULL ? connection->reached->config : config,
        .traffic_class = SIM_SAFETY_TRAFFIC,
        .method = METHOD_READ_SAFETY_DATA,
        .timeout_hint_ms = hint_ms > UINT32_MAX ? 0 : (uint32_t)hint_ms};
    safety_client *self = sim_alloc(run, 1, sizeof *self);
    *self = (safety_client){.run = run,
                            .host = connection->consumer_host,
                            .connection = connection,
                            .config = &config->client,
                            .consumer = connection->consumer,
                            .log = &connection->log,
                            .reconnect_delays = sim_stream(run, "reconnect time", config->name, 0),
                            .session = client_session_create(run, &session, &events, self)};
    sim_timer_init(&self->call_timer, run, on_call_timeout, self);
    plc_add_task(self->host, PLC_SEND, scan, self);
    return self;
}

static void add_provider(void *state, plant_assembly *plant, provider_end *provider) {
    (void)state;
    plant->nodes[provider->config->provider].client_count++;
}

/* A call that is still within its first timeout has not been given up. */
static uint64_t finished_requests(const void *state) {
    const safety_client *self = state;
    return self->calls - (self->state == CALLING);
}

static mapper_timing timing(const connection_config *connection, const node_config *provider) {
    return (mapper_timing){.provider_scans = provider->server.method_scans,
                           .stack_delay = provider->server.stack_delay,
                           .round_trip_limit_ns = connection->client.call_timeout_ns,
                           .uses_tcp = true,
                           .retry_gap_ns = connection->timeout_ns,
                           .reconnect_delay = connection->client.reconnect_delay};
}

const mapper_kind client_server_mapper = {{"client_server", .keys = WORDS("client", "round_trip")},
                                          .create = create,
                                          .add_provider = add_provider,
                                          .start_over = start_over,
                                          .finished_requests = finished_requests,
                                          .timing = timing,
                                          .uses_server = true};
