#include "safety/consumer_end.h"
#include "safety/operator.h"
#include "safety/provider_end.h"
#include "scl/consumer.h"

#include <assert.h>

enum {
    STARTED = SCL_TRANSITION(13),
    REQUESTED = SCL_TRANSITION(16),
    ACCEPTED = SCL_TRANSITION(22),
    TIMED_OUT = SCL_TRANSITION(18) | SCL_TRANSITION(29),
    TOLERATED = SCL_TRANSITION(19) | SCL_TRANSITION(23),
    TRIPPED = SCL_TRANSITION(20) | SCL_TRANSITION(24),
};

struct consumer_end {
    const connection_config *config;
    sim *run;
    plc *host;
    connection_journal *journal;
    scl_consumer layer;
    scl_consumer_inputs inputs;
    plant_operator person;
    size_t safety_data_bytes;

    /* The newest response; `response` points into `mailbox`. */
    bool has_response;
    scl_response response;
    uint8_t *mailbox;
    size_t mailbox_bytes;

    /* Negative before the first enable. */
    int64_t enabled_since_ns;
    int64_t process_values_since_ns;
};

static void trace(const consumer_end *self, trace_kind kind, uint32_t monitoring_number) {
    journal_trace_consumer(self->journal, kind, monitoring_number, (uint8_t)self->layer.state);
}

static bool took(const consumer_end *self, uint32_t transitions) {
    return (self->layer.events.transitions & transitions) != 0;
}

/* `awaited` is the monitoring number of the request that was open before the step. */
static void count_transitions(consumer_end *self, uint32_t awaited) {
    connection_measurements *figures = &self->journal->figures;
    if (took(self, STARTED)) {
        if (self->enabled_since_ns < 0) {
            self->enabled_since_ns = sim_now_ns(self->run);
        }
        trace(self, TRACE_ENABLED, 0);
    }
    const struct {
        uint32_t transitions;
        uint64_t *count;
        trace_kind kind;
        uint32_t monitoring_number;
    } counted[] = {
        {ACCEPTED, &figures->responses_ok, TRACE_ACCEPT, awaited},
        {TIMED_OUT, &figures->timeouts, TRACE_TIMEOUT, awaited},
        {TOLERATED, &figures->errors_tolerated, TRACE_ERROR_TOLERATED, awaited},
        {TRIPPED, &figures->errors_tripped, TRACE_ERROR_TRIPPED, awaited},
        {REQUESTED, &figures->requests, TRACE_REQUEST, self->layer.request.monitoring_number},
    };
    for (size_t i = 0; i < sizeof counted / sizeof counted[0]; i++) {
        if (took(self, counted[i].transitions)) {
            ++*counted[i].count;
            trace(self, counted[i].kind, counted[i].monitoring_number);
        }
    }
    for (size_t i = 0; i < self->layer.events.diagnostic_count; i++) {
        journal_diagnostic(self->journal, self->layer.events.diagnostics[i]);
    }
}

static void count_output_changes(consumer_end *self, const scl_consumer_outputs *before) {
    const scl_consumer_outputs *out = &self->layer.out;
    connection_measurements *figures = &self->journal->figures;
    if (out->operator_ack_requested && !before->operator_ack_requested) {
        trace(self, TRACE_ACK_REQUESTED, 0);
    } else if (!out->operator_ack_requested && before->operator_ack_requested &&
               took(self, ACCEPTED)) {
        trace(self, TRACE_ACKNOWLEDGED, 0);
    }
    if (!out->fsv_activated && before->fsv_activated) {
        self->process_values_since_ns = sim_now_ns(self->run);
        trace(self, TRACE_PROCESS_VALUES, 0);
    } else if (out->fsv_activated && !before->fsv_activated) {
        figures->process_values_ns += sim_now_ns(self->run) - self->process_values_since_ns;
        figures->trips += took(self, TIMED_OUT | TRIPPED);
        trace(self, TRACE_FAIL_SAFE_VALUES, 0);
    }
}

static void add_outputs_to_fingerprint(const consumer_end *self) {
    const scl_consumer_outputs *out = &self->layer.out;
    const uint8_t flags[] = {out->fsv_activated, out->operator_ack_requested,
                             out->operator_ack_provider, out->test_mode_activated};
    plant_journal *journal = self->journal->plant;
    journal_sight(journal, self->config->name);
    journal_add_bytes(journal, flags, sizeof flags);
    journal_add_bytes(journal, out->safety_data, self->safety_data_bytes);
    journal_add_bytes(journal, out->non_safety_data, self->config->non_safety_data_bytes);
}

static void step(consumer_end *self) {
    const scl_consumer_outputs before = self->layer.out;
    uint32_t awaited = self->layer.request.monitoring_number;
    self->inputs.operator_ack_consumer = self->person.is_pressing;
    scl_consumer_step(&self->layer, &self->inputs, self->has_response ? &self->response : NULL,
                      plc_clock_us(self->host));
    if (self->layer.events.transitions == 0) {
        return;
    }
    count_transitions(self, awaited);
    count_output_changes(self, &before);
    add_outputs_to_fingerprint(self);
    operator_watch(&self->person, self->layer.out.operator_ack_requested, took(self, ACCEPTED));
}

static void scan(void *context) {
    consumer_end *self = context;
    step(self);
    if (self->layer.state == SCL_S18_PROVIDE_DATA &&
        self->config->next_request == NEXT_REQUEST_SAME_SCAN) {
        step(self);
    }
}

static void start_layer(consumer_end *self) {
    const connection_config *config = self->config;
    const scl_consumer_parameters parameters = {
        .provider = provider_identity(config),
        .consumer_id = config->consumer_id,
        .timeout_us = (uint32_t)(config->timeout_ns / SIM_US),
        .error_interval_limit_min = config->error_interval_limit_min,
        .operator_ack_necessary = config->operator_ack_necessary,
        .safety_data_bytes = self->safety_data_bytes,
        .non_safety_data_bytes = config->non_safety_data_bytes};
    sim_random *random = sim_stream(self->run, "monitoring number", config->name, 0);
    uint8_t *storage = sim_alloc(self->run, scl_consumer_storage_bytes(&parameters), 1);
    bool is_valid =
        scl_consumer_init(&self->layer, &parameters, (uint32_t)sim_random_bits(random), storage);
    assert(is_valid);
}

consumer_end *consumer_end_create(const connection_config *config, plc *host,
                                  connection_journal *journal) {
    sim *run = journal->plant->run;
    consumer_end *self = sim_alloc(run, 1, sizeof *self);
    *self = (consumer_end){.config = config,
                           .run = run,
                           .host = host,
                           .journal = journal,
                           .safety_data_bytes = scl_structure_bytes(&config->structure),
                           .enabled_since_ns = -1};
    self->mailbox_bytes =
        self->safety_data_bytes + SCL_TRAILER_BYTES + config->non_safety_data_bytes;
    self->mailbox = sim_alloc(run, self->mailbox_bytes, 1);
    start_layer(self);
    operator_init(&self->person, run, config);
    plc_add_task(host, PLC_CONSUMERS, scan, self);
    return self;
}

void consumer_end_enable(consumer_end *self) {
    self->inputs.enable = true;
}

const scl_request *consumer_end_request(const consumer_end *self) {
    return self->journal->figures.requests > 0 ? &self->layer.request : NULL;
}

void consumer_end_deliver(consumer_end *self, const scl_response *response) {
    size_t size_bytes = scl_response_encode(response, self->mailbox, self->mailbox_bytes);
    self->has_response = scl_response_decode(self->mailbox, size_bytes, response->safety_data_bytes,
                                             &self->response);
    assert(self->has_response);
}

void consumer_end_measure(const consumer_end *self, connection_measurements *figures) {
    int64_t now_ns = sim_now_ns(self->run);
    if (!self->layer.out.fsv_activated) {
        figures->process_values_ns += now_ns - self->process_values_since_ns;
    }
    if (self->enabled_since_ns >= 0) {
        figures->enabled_ns = now_ns - self->enabled_since_ns;
        figures->availability = (double)figures->process_values_ns / (double)figures->enabled_ns;
    }
    /* A slow clock stretches the watchdog. A fast one earns no credit. */
    int64_t timeout_ns = self->config->timeout_ns;
    int64_t stretched_ns = plc_true_span_ns(self->host, timeout_ns);
    figures->sfrt_bound_ns = 2 * (stretched_ns > timeout_ns ? stretched_ns : timeout_ns) +
                             plc_longest_cycle_ns(self->host);
}
