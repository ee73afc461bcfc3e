#include "safety/consumer_end.h"
#include "safety/mailbox.h"
#include "safety/switching.h"
#include "safety/tally.h"

#include <assert.h>
#include <string.h>

struct consumer_end {
    safety_connection *connection;
    sim *run;
    plc *host;
    scl_consumer layer;
    mailbox responses;
    tally counts;
    bool mapper_has_connected;
    size_t disable_times_passed;
    /* The first time on the PLC's clock at which the watchdog has expired. */
    uint64_t expiry_us;
};

static void step(consumer_end *self, bool enable, const scl_response *response) {
    const safety_connection *connection = self->connection;
    const scl_consumer_outputs *out = &self->layer.out;
    const scl_consumer_inputs inputs = {
        .enable = enable,
        .operator_ack_consumer =
            operator_is_pressing(connection->consumer_button) ||
            (connection->provider_button != NULL && out->operator_ack_provider)};
    scl_consumer_step(&self->layer, &inputs, response, plc_clock_us(self->host));
    if (self->layer.events.transitions & WATCHDOG_STARTED) {
        self->expiry_us =
            plc_clock_us(self->host) + (uint64_t)(connection->config->timeout_ns / SIM_US) + 1;
    }
    if (self->layer.events.transitions != 0) {
        tally_step(&self->counts, &self->responses);
        operator_watch(connection->consumer_button, LAMP_OF_CONSUMER, out->operator_ack_requested,
                       (self->layer.events.transitions & ACCEPTED) != 0);
    }
}

/* A response that comes wakes the PLC by itself. */
static void ask_for_next_scan(const consumer_end *self, bool enable) {
    if (self->layer.state == SCL_S14_WAIT_FOR_RESPONSE) {
        plc_wake_at_clock(self->host, self->expiry_us);
    } else if (enable || self->layer.state == SCL_S18_PROVIDE_DATA) {
        plc_wake(self->host);
    } else if (self->mapper_has_connected) {
        plc_wake_at(self->host, switching_end_ns(&self->connection->config->disable,
                                                 self->disable_times_passed));
    }
    plc_wake_at(self->host, mailbox_held_until_ns(&self->responses));
    plc_wake_at(self->host, tally_next_look_ns(&self->counts));
}

static void scan(void *context) {
    consumer_end *self = context;
    const connection_config *config = self->connection->config;
    bool enable =
        self->mapper_has_connected &&
        !switching_is_on(&config->disable, &self->disable_times_passed, sim_now_ns(self->run));
    uint32_t awaited_before = self->layer.request.monitoring_number;
    bool is_waiting = self->layer.state == SCL_S14_WAIT_FOR_RESPONSE;
    const scl_response *response =
        mailbox_take(&self->responses, is_waiting ? &self->layer.request : NULL);

    tally_begin_scan(&self->counts);
    step(self, enable, response);
    if (self->layer.state == SCL_S18_PROVIDE_DATA &&
        config->next_request == NEXT_REQUEST_SAME_SCAN) {
        step(self, enable, response);
    }
    tally_end_scan(&self->counts);
    ask_for_next_scan(self, enable);
    /* The layer has yet to hold what is in the mailbox against a new request. Only the answer to
     * the request before is sure to be passed over. */
    if (response != NULL && (self->layer.events.transitions & REQUESTED) &&
        response->monitoring_number != awaited_before) {
        plc_wake(self->host);
    }
}

/* The provider as the consumer's engineer entered it, mistakes included. */
static connection_config as_expected(const connection_config *config) {
    const expectation_config *expects = &config->expects;
    connection_config expected = *config;
    if (memcmp(&expects->base_id, &(scl_guid){0}, sizeof(scl_guid)) != 0) {
        expected.base_id = expects->base_id;
    }
    if (expects->provider_id != 0) {
        expected.provider_id = expects->provider_id;
    }
    if (expects->provider_level != 0) {
        expected.provider_level = expects->provider_level;
    }
    if (expects->structure.field_count != 0) {
        expected.structure = expects->structure;
    }
    return expected;
}

consumer_end *consumer_end_create(safety_connection *connection, plc *host) {
    const connection_config config = as_expected(connection->config);
    sim *run = connection->journal.plant->run;
    consumer_end *self = sim_alloc(run, 1, sizeof *self);
    *self = (consumer_end){.connection = connection, .run = run, .host = host};

    const scl_consumer_parameters parameters = {
        .provider = connection_identity(&config),
        .consumer_id = config.consumer_id,
        .timeout_us = (uint32_t)(config.timeout_ns / SIM_US),
        .error_interval_limit_min = config.error_interval_limit_min,
        .operator_ack_necessary = config.operator_ack_necessary,
        .safety_data_bytes = scl_structure_bytes(&config.structure),
        .non_safety_data_bytes = config.non_safety_data_bytes};
    sim_random *random = sim_stream(run, "monitoring number", config.name, 0);
    uint8_t *storage = sim_alloc(run, scl_consumer_storage_bytes(&parameters), 1);
    bool is_valid =
        scl_consumer_init(&self->layer, &parameters, (uint32_t)sim_random_bits(random), storage);
    assert(is_valid);

    const spdu_layout layout = connection_response_layout(connection->reached);
    mailbox_init(&self->responses, run, &layout, connection->response_faults);
    tally_init(&self->counts, connection, &self->layer, parameters.safety_data_bytes, host);
    plc_add_task(host, PLC_CONSUMERS, scan, self);
    return self;
}

void consumer_end_enable(consumer_end *self) {
    self->mapper_has_connected = true;
    plc_wake(self->host);
}

const scl_request *consumer_end_request(const consumer_end *self) {
    return self->connection->journal.figures.requests > 0 ? &self->layer.request : NULL;
}

void consumer_end_deliver(consumer_end *self, const scl_response *response) {
    mailbox_put(&self->responses, response);
    plc_wake(self->host);
}

void consumer_end_measure(const consumer_end *self, connection_measurements *figures) {
    tally_measure(&self->counts, figures);
}
