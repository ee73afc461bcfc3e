#include "pubsub/mapper.h"

#include <assert.h>
#include <string.h>

/* A response to a request further back than this has no round trip, and counts as unanswered. */
enum { REMEMBERED_REQUESTS = 256 };

/* Unused NonSafetyData is sent as one Boolean. */
enum { PLACEHOLDER_BYTES = 1 };

struct pubsub_mapper {
    pubsub_ends ends;
    sim *run;
    spdu_layout layout;

    /* At the consumer: request i is in slot i % REMEMBERED_REQUESTS. Datagrams keep their order,
     * so those before `first_open` are answered or never will be. */
    struct {
        uint32_t monitoring_number;
        int64_t first_sent_ns;
    } sent[REMEMBERED_REQUESTS];
    uint64_t sent_count, first_open;
    uint32_t last_sent_number;

    /* At the provider: the newest request that came, and the last that it answered. */
    uint8_t arrived[SCL_REQUEST_BYTES], answered[SCL_REQUEST_BYTES];
    bool has_arrived;
    uint8_t *response_fields;
};

static void refresh_request(void *context, uint8_t *fields) {
    pubsub_mapper *self = context;
    const scl_request *request = consumer_end_request(self->ends.consumer);
    if (request == NULL || request->monitoring_number == self->last_sent_number) {
        return;
    }
    scl_request_encode(request, fields);
    size_t slot = self->sent_count++ % REMEMBERED_REQUESTS;
    self->sent[slot].monitoring_number = self->last_sent_number = request->monitoring_number;
    self->sent[slot].first_sent_ns = sim_now_ns(self->run);
    self->first_open += self->sent_count - self->first_open > REMEMBERED_REQUESTS;
    journal_trace(&self->ends.connection->journal, TRACE_PUBLISHED, request->monitoring_number);
}

static void on_request(void *context, const uint8_t *fields) {
    pubsub_mapper *self = context;
    memcpy(self->arrived, fields, sizeof self->arrived);
    self->has_arrived = true;
    plc_wake(self->ends.provider_host);
}

/* A request that a fault has replaced or dropped is new again with its next copy. */
static void scan_provider(void *context) {
    pubsub_mapper *self = context;
    if (!self->has_arrived || memcmp(self->arrived, self->answered, sizeof self->arrived) == 0) {
        return;
    }
    provider_end *provider = self->ends.provider;
    scl_request request;
    scl_request_decode(self->arrived, &request);
    spdu_fate fate = provider_end_is_held(provider, &request)
                         ? SPDU_HELD
                         : provider_end_admit(provider, &request);
    self->has_arrived = fate == SPDU_HELD;
    if (fate == SPDU_HELD) {
        plc_wake(self->ends.provider_host);
    } else if (fate == SPDU_HANDED) {
        scl_response response;
        provider_end_answer(provider, &request, &response);
        scl_request_encode(&request, self->answered);
        scl_response_encode(&response, self->response_fields, self->layout.size_bytes);
    }
}

static void measure_round_trip(pubsub_mapper *self, const scl_response *response) {
    safety_connection *connection = self->ends.connection;
    if (response->consumer_id != connection->config->consumer_id) {
        return;
    }
    uint32_t number = response->monitoring_number;
    for (uint64_t i = self->first_open; i < self->sent_count; i++) {
        size_t slot = i % REMEMBERED_REQUESTS;
        if (self->sent[slot].monitoring_number == number) {
            bool is_awaited =
                consumer_end_request(self->ends.consumer)->monitoring_number == number;
            journal_round_trip(&connection->journal,
                               is_awaited ? TRACE_RESPONSE : TRACE_LATE_RESPONSE, number,
                               self->sent[slot].first_sent_ns);
            self->first_open = i + 1;
            return;
        }
    }
}

static void on_response(void *context, const uint8_t *fields) {
    pubsub_mapper *self = context;
    scl_response response;
    bool is_whole = scl_response_decode(fields, self->layout.size_bytes,
                                        self->layout.safety_data_bytes, &response);
    assert(is_whole);
    measure_round_trip(self, &response);
    consumer_end_deliver(self->ends.consumer, &response);
}

pubsub_mapper *pubsub_mapper_create(pubsub_router *router, const pubsub_ends *ends) {
    const connection_config *config = ends->connection->config;
    const connection_config *reached = ends->connection->reached;
    sim *run = ends->connection->journal.plant->run;
    pubsub_mapper *self = sim_alloc(run, 1, sizeof *self);
    self->ends = *ends;
    self->run = run;
    self->layout = connection_response_layout(reached);

    publisher_start(router, &(publisher_config){.from_host = config->consumer,
                                                .to_host = reached->provider,
                                                .host = ends->consumer_host,
                                                .interval_ns = config->publish_interval_ns,
                                                .fields_bytes = SCL_REQUEST_BYTES,
                                                .refresh = refresh_request,
                                                .received = on_request,
                                                .context = self});
    size_t padding_bytes = reached->non_safety_data_bytes == 0 ? PLACEHOLDER_BYTES : 0;
    self->response_fields = publisher_start(
        router, &(publisher_config){.from_host = reached->provider,
                                    .to_host = config->consumer,
                                    .host = ends->provider_host,
                                    .interval_ns = config->publish_interval_ns,
                                    .fields_bytes = self->layout.size_bytes + padding_bytes,
                                    .received = on_response,
                                    .context = self});
    plc_add_task(ends->provider_host, PLC_PROVIDERS, scan_provider, self);
    consumer_end_enable(ends->consumer);
    return self;
}

void pubsub_mapper_measure(const pubsub_mapper *self, connection_measurements *figures) {
    /* The newest request has not been given up. */
    uint64_t under_way = self->first_open < self->sent_count;
    figures->calls_unanswered = self->sent_count - under_way - figures->round_trips.count;
}
