/* The PubSub mapper, at both ends of a connection. Each end publishes its newest SPDU, all zero
 * before the first. The provider answers a request in the first scan that sees it. There is
 * nothing to connect, so the consumer is enabled from its first scan.
 *
 * A mobile consumer publishes to a partner for as long as it is with it. The partner publishes back
 * from the first request on, and has only one response for all who are with it. */
#include "models/kinds/mapper.h"
#include "models/assembly/assembly.h"
#include "models/safety/consumer_end.h"

#include <assert.h>
#include <string.h>

/* A response to a request further back than this has no round trip, and counts as unanswered. */
enum { REMEMBERED_REQUESTS = 256 };

/* Unused NonSafetyData is sent as one Boolean. */
enum { PLACEHOLDER_BYTES = 1 };

typedef struct mapper_state mapper_state;

/* The way to one provider and back. */
typedef struct pubsub_leg {
    mapper_state *mapper;
    provider_end *provider;
    bool consumer_is_on, provider_is_on;
    uint8_t *request_fields, *response_fields;

    /* At the provider: the newest request that came, and the last that it answered. */
    uint8_t arrived[SCL_REQUEST_BYTES], answered[SCL_REQUEST_BYTES];
    bool has_arrived;
    /* The breakdowns of a request that waits for its answer, and of one whose answer is unsent. */
    breakdown *unanswered, *unsent;

    struct pubsub_leg *next_of_mapper, *next_subscriber;
} pubsub_leg;

struct mapper_state {
    safety_connection *connection;
    consumer_end *consumer;
    sim *run;
    pubsub_leg *legs;

    /* At the consumer: request i is in slot i % REMEMBERED_REQUESTS. Datagrams keep their order,
     * so those before `first_open` are answered or never will be. */
    struct {
        uint32_t monitoring_number;
        int64_t first_sent_ns;
    } sent[REMEMBERED_REQUESTS];
    uint64_t sent_count, first_open;
    uint32_t last_sent_number;
};

static void refresh_request(void *context, uint8_t *fields) {
    mapper_state *self = ((pubsub_leg *)context)->mapper;
    const scl_request *request = consumer_end_request(self->consumer);
    if (request == NULL || request->monitoring_number == self->last_sent_number) {
        return;
    }
    scl_request_encode(request, fields);
    size_t slot = self->sent_count++ % REMEMBERED_REQUESTS;
    self->sent[slot].monitoring_number = self->last_sent_number = request->monitoring_number;
    self->sent[slot].first_sent_ns = sim_now_ns(self->run);
    self->first_open += self->sent_count - self->first_open > REMEMBERED_REQUESTS;
    log_sending(&self->connection->log, TRACE_PUBLISHED, request->monitoring_number);
}

static void replace_breakdown(breakdown **place, breakdown *next) {
    breakdown_end(*place);
    *place = next;
}

static void begin_breakdown(pubsub_leg *leg) {
    scl_request request;
    scl_request_decode(leg->arrived, &request);
    replace_breakdown(&leg->unanswered,
                      breakdown_begin(&leg->mapper->connection->log.breakdowns,
                                      request.monitoring_number, request.monitoring_number));
    breakdown_enter(leg->unanswered, PART_SCAN_WAIT, plc_stalls(leg->provider->host));
}

static void on_request(void *context, const uint8_t *fields) {
    pubsub_leg *leg = context;
    if (!leg->consumer_is_on) {
        return;
    }
    if (memcmp(leg->arrived, fields, sizeof leg->arrived) != 0) {
        memcpy(leg->arrived, fields, sizeof leg->arrived);
        begin_breakdown(leg);
    }
    leg->has_arrived = leg->provider_is_on = true;
    plc_wake(leg->provider->host);
}

static void answer(pubsub_leg *leg, const scl_request *request) {
    size_t size_bytes = leg->mapper->connection->layout.size_bytes;
    scl_response response;
    provider_end_answer(leg->provider, request, &response);
    scl_request_encode(request, leg->answered);
    scl_response_encode(&response, leg->response_fields, size_bytes);
    for (pubsub_leg *other = leg->provider->subscribers; other != NULL;
         other = other->next_subscriber) {
        if (other != leg && other->provider_is_on) {
            memcpy(other->response_fields, leg->response_fields, size_bytes);
            replace_breakdown(&other->unsent, NULL);
        }
    }
    if (leg->unanswered != NULL && leg->unanswered->key == request->monitoring_number) {
        replace_breakdown(&leg->unsent, leg->unanswered);
        leg->unanswered = NULL;
    }
}

/* A request that a fault has replaced or dropped is new again with its next copy. */
static void scan_provider(void *context) {
    pubsub_leg *leg = context;
    if (!leg->has_arrived || memcmp(leg->arrived, leg->answered, sizeof leg->arrived) == 0) {
        return;
    }
    provider_end *provider = leg->provider;
    scl_request request;
    scl_request_decode(leg->arrived, &request);
    spdu_fate fate = provider_end_admit(provider, &request);
    leg->has_arrived = fate == SPDU_HELD;
    if (fate == SPDU_HELD) {
        plc_wake(provider->host);
    } else if (fate == SPDU_HANDED) {
        answer(leg, &request);
    }
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the publisher's signature. */
static void note_response_sent(void *context, uint8_t *fields) {
    (void)fields;
    pubsub_leg *leg = context;
    breakdown_return(leg->unsent);
    leg->unsent = NULL;
}

static void measure_round_trip(mapper_state *self, const scl_response *response) {
    safety_connection *connection = self->connection;
    if (response->consumer_id != connection->config->consumer_id) {
        return;
    }
    uint32_t number = response->monitoring_number;
    for (uint64_t i = self->first_open; i < self->sent_count; i++) {
        size_t slot = i % REMEMBERED_REQUESTS;
        if (self->sent[slot].monitoring_number == number) {
            int64_t sent_ns = self->sent[slot].first_sent_ns;
            bool is_awaited = consumer_end_request(self->consumer)->monitoring_number == number;
            log_round_trip(&connection->log, is_awaited ? TRACE_RESPONSE : TRACE_LATE_RESPONSE,
                           &(answered_request){number, number, {sent_ns, sent_ns, sent_ns}});
            self->first_open = i + 1;
            return;
        }
    }
}

static void on_response(void *context, const uint8_t *fields) {
    pubsub_leg *leg = context;
    mapper_state *self = leg->mapper;
    if (!leg->consumer_is_on) {
        return;
    }
    const spdu_layout *layout = &self->connection->layout;
    scl_response response;
    bool is_whole =
        scl_response_decode(fields, layout->size_bytes, layout->safety_data_bytes, &response);
    assert(is_whole);
    measure_round_trip(self, &response);
    consumer_end_deliver(self->consumer, &response);
}

static bool is_mobile(const mapper_state *self) {
    return self->connection->config->itinerary.count > 0;
}

static void reset_provider_side(pubsub_leg *leg) {
    leg->provider_is_on = !is_mobile(leg->mapper);
    leg->has_arrived = false;
    memset(leg->arrived, 0, sizeof leg->arrived);
    memset(leg->answered, 0, sizeof leg->answered);
    memset(leg->response_fields, 0, leg->mapper->connection->layout.size_bytes);
    replace_breakdown(&leg->unanswered, NULL);
    replace_breakdown(&leg->unsent, NULL);
}

static void on_provider_event(void *context, plc_event event) {
    if (event == PLC_POWER_OFF) {
        reset_provider_side(context);
    }
}

static void start_over(void *context) {
    mapper_state *self = context;
    self->first_open = self->sent_count;
    self->last_sent_number = 0;
    for (pubsub_leg *leg = self->legs; leg != NULL; leg = leg->next_of_mapper) {
        leg->consumer_is_on = leg->provider == self->connection->reached;
        memset(leg->request_fields, 0, SCL_REQUEST_BYTES);
        if (is_mobile(self)) {
            reset_provider_side(leg);
        }
    }
    if (self->connection->reached != NULL) {
        consumer_end_enable(self->consumer);
    }
}

static void *create(plant_assembly *plant, safety_connection *connection) {
    sim *run = plant->log.run;
    mapper_state *self = sim_alloc(run, 1, sizeof *self);
    self->connection = connection;
    self->consumer = connection->consumer;
    self->run = run;
    return self;
}

static void start_publishers(pubsub_leg *leg, pubsub_router *router) {
    const safety_connection *connection = leg->mapper->connection;
    const connection_config *config = connection->config, *reached = leg->provider->config;
    leg->request_fields =
        publisher_start(router, &(publisher_config){.from_host = config->consumer,
                                                    .to_host = reached->provider,
                                                    .host = connection->consumer_host,
                                                    .interval_ns = config->publish_interval_ns,
                                                    .fields_bytes = SCL_REQUEST_BYTES,
                                                    .refresh = refresh_request,
                                                    .received = on_request,
                                                    .context = leg,
                                                    .traffic_class = SIM_SAFETY_TRAFFIC,
                                                    .is_on = &leg->consumer_is_on});
    size_t padding_bytes = reached->non_safety_data_bytes == 0 ? PLACEHOLDER_BYTES : 0;
    leg->response_fields = publisher_start(
        router, &(publisher_config){.from_host = reached->provider,
                                    .to_host = config->consumer,
                                    .host = leg->provider->host,
                                    .interval_ns = config->publish_interval_ns,
                                    .fields_bytes = connection->layout.size_bytes + padding_bytes,
                                    .refresh = note_response_sent,
                                    .received = on_response,
                                    .context = leg,
                                    .traffic_class = SIM_SAFETY_TRAFFIC,
                                    .is_on = &leg->provider_is_on});
}

static void add_leg(void *state, plant_assembly *plant, provider_end *provider) {
    mapper_state *self = state;
    /* A mapper adds all its legs in a row. */
    if (provider->subscribers != NULL && provider->subscribers->mapper == self) {
        return;
    }
    pubsub_leg *leg = sim_alloc(self->run, 1, sizeof *leg);
    *leg = (pubsub_leg){.mapper = self, .provider = provider, .next_of_mapper = self->legs};
    self->legs = leg;
    start_publishers(leg, plant->router);
    plc_add_task(provider->host, PLC_PROVIDERS, scan_provider, leg);
    plc_add_listener(provider->host, on_provider_event, leg);
    if (is_mobile(self)) {
        leg->next_subscriber = provider->subscribers;
        provider->subscribers = leg;
    } else {
        leg->consumer_is_on = leg->provider_is_on = true;
        consumer_end_enable(self->consumer);
    }
}

/* The newest request has not been given up. */
static uint64_t finished_requests(const void *state) {
    const mapper_state *self = state;
    return self->sent_count - (self->first_open < self->sent_count);
}

static mapper_timing timing(const connection_config *connection, const node_config *provider) {
    int64_t interval_ns = connection->publish_interval_ns;
    return (mapper_timing){.provider_scans = 1,
                           .send_wait_ns = interval_ns,
                           .round_trip_limit_ns = SIM_NEVER,
                           .retry_gap_ns = interval_ns > 0 ? interval_ns : provider->scan_ns};
}

const mapper_kind pubsub_mapper = {{"pubsub", .keys = WORDS("publish_interval")},
                                   .create = create,
                                   .add_provider = add_leg,
                                   .start_over = start_over,
                                   .finished_requests = finished_requests,
                                   .timing = timing,
                                   .is_pubsub = true,
                                   .is_cyclic = true};
