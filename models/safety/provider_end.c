#include "safety/provider_end.h"
#include "safety/switching.h"

#include <assert.h>

provider_end *provider_end_create(safety_connection *connection) {
    const connection_config *config = connection->config;
    sim *run = connection->journal.plant->run;
    const scl_provider_parameters parameters = {
        .identity = connection_identity(config),
        .safety_data_bytes = scl_structure_bytes(&config->structure),
        .non_safety_data_bytes = config->non_safety_data_bytes};
    provider_end *self = sim_alloc(run, 1, sizeof *self);
    *self = (provider_end){.connection = connection,
                           .safety_data = sim_alloc(run, parameters.safety_data_bytes, 1),
                           .non_safety_data = sim_alloc(run, parameters.non_safety_data_bytes, 1)};
    uint8_t *storage = sim_alloc(run, scl_provider_storage_bytes(&parameters), 1);
    bool is_valid = scl_provider_init(&self->layer, &parameters, storage);
    assert(is_valid);
    return self;
}

void provider_end_attach(provider_end *self, safety_connection *caller) {
    caller->next_at_provider = self->callers;
    self->callers = caller;
}

/* NULL for the requests of load. */
static injector *faults_on(const provider_end *self, const scl_request *request) {
    const safety_connection *caller = self->callers;
    while (caller != NULL && caller->config->consumer_id != request->consumer_id) {
        caller = caller->next_at_provider;
    }
    return caller != NULL ? caller->request_faults : NULL;
}

bool provider_end_is_held(const provider_end *self, const scl_request *request) {
    const injector *faults = faults_on(self, request);
    return faults != NULL && injector_is_holding(faults);
}

spdu_fate provider_end_admit(provider_end *self, scl_request *request) {
    injector *faults = faults_on(self, request);
    if (faults == NULL) {
        return SPDU_HANDED;
    }
    uint8_t bytes[SCL_REQUEST_BYTES];
    scl_request_encode(request, bytes);
    spdu_fate fate = injector_pass(faults, bytes);
    scl_request_decode(bytes, request);
    return fate;
}

static scl_provider_inputs read_inputs(provider_end *self, int64_t now_ns) {
    const safety_connection *connection = self->connection;
    const connection_config *config = connection->config;
    /* 1 means that the machine may run, and so differs from fail-safe values. */
    self->safety_data[0] = !demands_are_active(&connection->demand, now_ns);
    return (scl_provider_inputs){
        .safety_data = self->safety_data,
        .non_safety_data = self->non_safety_data,
        .activate_fsv = switching_is_on(&config->activate_fsv, &self->fsv_times_passed, now_ns),
        .enable_test_mode = switching_is_on(&config->test_mode, &self->test_times_passed, now_ns),
        .operator_ack_provider = operator_is_pressing(connection->provider_button)};
}

static void show_outputs(const provider_end *self) {
    const safety_connection *connection = self->connection;
    const scl_provider_outputs *out = &self->layer.out;
    uint64_t numbers = (uint64_t)out->consumer_id << 32 | out->monitoring_number;
    journal_sight(connection->journal.plant, connection->journal.viewer,
                  digest_word(numbers, 0) + out->operator_ack_requested);
    if (out->consumer_id == connection->config->consumer_id) {
        operator_watch(connection->provider_button, LAMP_OF_PROVIDER, out->operator_ack_requested,
                       true);
    }
}

void provider_end_answer(provider_end *self, const scl_request *request, scl_response *response) {
    int64_t now_ns = sim_now_ns(self->connection->journal.plant->run);
    const scl_provider_inputs inputs = read_inputs(self, now_ns);
    scl_provider_answer(&self->layer, &inputs, request, response);

    /* The truth is the application's inputs, whatever the layer made of them. */
    scl_response truth = *response;
    truth.safety_data = inputs.safety_data;
    truth.flags =
        (uint8_t)((inputs.operator_ack_provider ? SCL_RESPONSE_OPERATOR_ACK_PROVIDER : 0) |
                  (inputs.activate_fsv ? SCL_RESPONSE_ACTIVATE_FSV : 0) |
                  (inputs.enable_test_mode ? SCL_RESPONSE_TEST_MODE_ACTIVATED : 0));
    const monitor_response sent = connection_monitor_view(&truth);
    monitor_note_answer(&self->connection->judge, &sent, now_ns);
    show_outputs(self);
}
