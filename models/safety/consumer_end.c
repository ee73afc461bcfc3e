#include "models/safety/consumer_end.h"
#include "models/kinds/mapper.h"
#include "models/safety/consumer_stats.h"
#include "models/safety/itinerary.h"
#include "models/safety/provider_end.h"

#include <assert.h>
#include <string.h>

/* Where a mapper leaves responses. It keeps only the newest, and the connection's faults act as the
 * consumer takes it out, so that the consumer is sure to meet them. */
typedef struct {
    uint8_t *arrived, *taken;
    bool has_arrived, has_taken;
    /* When each of the two came in. */
    int64_t arrived_ns, taken_arrived_ns;
    /* Points into `taken`. */
    scl_response response;
} receive_buffer;

struct consumer_end {
    safety_connection *connection;
    sim *run;
    plc *host;
    scl_consumer layer;
    receive_buffer responses;
    consumer_stats counts;
    bool mapper_has_connected, has_request;
    size_t disable_times_passed;
    /* The first time on the PLC's clock at which the watchdog has expired. */
    uint64_t expiry_us;
    /* The expected provider's IDs, where they override the configured ones. */
    scl_consumer_inputs inputs;

    /* For a mobile consumer; `visit` is the one that the mapper and the inputs are set up for. */
    itinerary *route;
    int64_t visit;
    provider_end *const *partners;

    scl_consumer_parameters parameters;
    uint8_t *storage;
    sim_random *first_numbers;
};

static void reset_mapper(consumer_end *self) {
    self->mapper_has_connected = self->has_request = false;
    self->responses.has_arrived = self->responses.has_taken = false;
    self->connection->config->mapper->start_over(self->connection->mapper);
}

static void take_up_visit(consumer_end *self, int64_t number) {
    safety_connection *connection = self->connection;
    self->visit = number;
    connection->intended = connection->reached = NULL;
    if (number != NO_VISIT) {
        const visit_config *visit = itinerary_visit(self->route, number);
        connection->intended = self->partners[visit->partner];
        connection->reached = self->partners[visit->reached];
        self->inputs.base_id = connection->intended->config->base_id;
        self->inputs.provider_id = connection->intended->config->provider_id;
    }
    monitor_forget_answers(&connection->monitor);
    breakdown_list_forget_minima(&connection->log.breakdowns);
}

/* The layer heeds Enable only between exchanges, so the old partner is kept until it has stopped.
 * True if the consumer is set up for a visit that is due. */
static bool follow_itinerary(consumer_end *self) {
    int64_t due = itinerary_due(self->route);
    if (due != self->visit && self->layer.state == SCL_S11_WAIT_FOR_START) {
        take_up_visit(self, due);
        reset_mapper(self);
    }
    plc_wake_at(self->host, itinerary_next_change_ns(self->route));
    return due == self->visit && due != NO_VISIT;
}

static void tell_itinerary(consumer_end *self) {
    if (self->route != NULL && self->visit != NO_VISIT) {
        itinerary_note_values(self->route, self->visit, !self->layer.out.fsv_activated);
    }
}

static void step(consumer_end *self, bool enable, const scl_response *response) {
    const safety_connection *connection = self->connection;
    const scl_consumer_outputs *out = &self->layer.out;
    self->inputs.enable = enable;
    self->inputs.operator_ack_consumer =
        operator_is_pressing(connection->consumer_button) ||
        (connection->provider_button != NULL && out->operator_ack_provider);
    scl_consumer_step(&self->layer, &self->inputs, response, plc_clock_us(self->host));
    if (self->layer.events.transitions & WATCHDOG_STARTED) {
        self->has_request = true;
        self->expiry_us =
            plc_clock_us(self->host) + (uint64_t)(connection->config->timeout_ns / SIM_US) + 1;
    }
    if (self->layer.events.transitions != 0) {
        consumer_stats_step(&self->counts, response, self->responses.taken_arrived_ns);
        tell_itinerary(self);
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
    } else if (self->mapper_has_connected && self->disable_times_passed > 0) {
        plc_wake_at(self->host, switching_end_ns(&self->connection->config->disable,
                                                 self->disable_times_passed));
    }
    if (self->responses.has_arrived) {
        plc_wake_at(self->host, injector_hold_end_ns(self->connection->response_faults));
    }
    plc_wake_at(self->host, consumer_stats_next_check_ns(&self->counts));
}

/* Only the answer that the consumer waits for is new, and can be struck by a fault. */
static void take_arrived(consumer_end *self) {
    receive_buffer *buffer = &self->responses;
    const spdu_layout *layout = &self->connection->layout;
    uint8_t *bytes = buffer->arrived;
    bool is_new = self->layer.state == SCL_S14_WAIT_FOR_RESPONSE &&
                  spdu_monitoring_number(layout, bytes) == self->layer.request.monitoring_number;
    spdu_fate fate = is_new ? injector_pass(self->connection->response_faults, bytes) : SPDU_HANDED;
    buffer->has_arrived = fate == SPDU_HELD;
    if (fate == SPDU_HANDED) {
        buffer->arrived = buffer->taken;
        buffer->taken = bytes;
        buffer->taken_arrived_ns = buffer->arrived_ns;
        buffer->has_taken = scl_response_decode(bytes, layout->size_bytes,
                                                layout->safety_data_bytes, &buffer->response);
    }
}

static void scan(void *context) {
    consumer_end *self = context;
    const connection_config *config = self->connection->config;
    bool is_placed = self->route == NULL || follow_itinerary(self);
    bool enable =
        is_placed && self->mapper_has_connected &&
        !switching_is_on(&config->disable, &self->disable_times_passed, sim_now_ns(self->run));
    uint32_t awaited_before = self->layer.request.monitoring_number;
    if (self->responses.has_arrived && !injector_is_holding(self->connection->response_faults)) {
        take_arrived(self);
    }
    const scl_response *response = self->responses.has_taken ? &self->responses.response : NULL;

    consumer_stats_begin_scan(&self->counts);
    step(self, enable, response);
    if (self->layer.state == SCL_S18_PROVIDE_DATA &&
        config->next_request == NEXT_REQUEST_SAME_SCAN) {
        step(self, enable, response);
    }
    consumer_stats_end_scan(&self->counts);
    if (!is_placed) {
        follow_itinerary(self);
    }
    ask_for_next_scan(self, enable);
    /* The response in the receive buffer has not been checked against the new request yet, so
     * another scan is needed. Only the answer to the previous request is sure to be ignored. */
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

/* Nothing is saved at a power cut, so each start draws its first monitoring number. */
static void reset_layer(consumer_end *self) {
    bool is_valid =
        scl_consumer_init(&self->layer, &self->parameters,
                          (uint32_t)sim_random_bits(self->first_numbers), self->storage);
    assert(is_valid);
}

static void on_plc_event(void *context, plc_event event) {
    consumer_end *self = context;
    if (event == PLC_POWER_OFF) {
        reset_layer(self);
        operator_watch(self->connection->consumer_button, LAMP_OF_CONSUMER, false, false);
        tell_itinerary(self);
        if (self->route != NULL) {
            take_up_visit(self, NO_VISIT);
        }
    }
    consumer_stats_plc_event(&self->counts, event);
    if (event != PLC_STALLED) {
        reset_mapper(self);
    }
}

consumer_end *consumer_end_create(safety_connection *connection, provider_end *const *partners) {
    const connection_config config = as_expected(connection->config);
    sim *run = connection->log.plant->run;
    consumer_end *self = sim_alloc(run, 1, sizeof *self);
    *self =
        (consumer_end){.connection = connection,
                       .run = run,
                       .host = connection->consumer_host,
                       .visit = NO_VISIT,
                       .partners = partners,
                       .parameters = {.provider = connection_identity(&config),
                                      .consumer_id = config.consumer_id,
                                      .timeout_us = (uint32_t)(config.timeout_ns / SIM_US),
                                      .error_interval_limit_min = config.error_interval_limit_min,
                                      .operator_ack_necessary = config.operator_ack_necessary,
                                      .safety_data_bytes = scl_structure_bytes(&config.structure),
                                      .non_safety_data_bytes = config.non_safety_data_bytes},
                       .first_numbers = sim_stream(run, "monitoring number", config.name, 0)};
    self->storage = sim_alloc(run, scl_consumer_storage_bytes(&self->parameters), 1);
    reset_layer(self);
    connection->outputs = &self->layer.out;
    if (config.itinerary.count > 0) {
        self->route = itinerary_create(run, &connection->config->itinerary);
    }
    self->responses.arrived = sim_alloc(run, connection->layout.size_bytes, 1);
    self->responses.taken = sim_alloc(run, connection->layout.size_bytes, 1);
    consumer_stats_init(&self->counts, connection, &self->layer,
                        self->parameters.safety_data_bytes);
    plc_add_task(self->host, PLC_CONSUMERS, scan, self);
    plc_add_listener(self->host, on_plc_event, self);
    return self;
}

void consumer_end_enable(consumer_end *self) {
    self->mapper_has_connected = true;
    plc_wake(self->host);
}

const scl_request *consumer_end_request(const consumer_end *self) {
    return self->has_request ? &self->layer.request : NULL;
}

void consumer_end_deliver(consumer_end *self, const scl_response *response) {
    size_t room_bytes = self->connection->layout.size_bytes;
    size_t size_bytes = scl_response_encode(response, self->responses.arrived, room_bytes);
    assert(size_bytes == room_bytes);
    self->responses.has_arrived = true;
    self->responses.arrived_ns = sim_now_ns(self->run);
    plc_wake(self->host);
}

void consumer_end_measure(const consumer_end *self, connection_measurements *figures) {
    consumer_stats_measure(&self->counts, figures);
}

itinerary_measurements consumer_end_measure_itinerary(const consumer_end *self) {
    return itinerary_measure(self->route);
}

int64_t consumer_end_watchdog_age_ns(const consumer_end *self) {
    return self->layer.out.fsv_activated ? -1
                                         : sim_now_ns(self->run) - self->counts.window.started_ns;
}
