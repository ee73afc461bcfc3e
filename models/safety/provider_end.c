#include "models/safety/provider_end.h"
#include "models/safety/chain.h"
#include "sim_core/base/hash.h"

#include <assert.h>
#include <string.h>

typedef struct provider_user {
    safety_connection *connection;
    bool is_meant;
    struct provider_user *next;
} provider_user;

static scl_provider_parameters parameters_of(const connection_config *config) {
    return (scl_provider_parameters){.identity = connection_identity(config),
                                     .safety_data_bytes = scl_structure_bytes(&config->structure),
                                     .non_safety_data_bytes = config->non_safety_data_bytes};
}

static void reset_layer(provider_end *self) {
    const scl_provider_parameters parameters = parameters_of(self->config);
    bool is_valid = scl_provider_init(&self->layer, &parameters, self->storage);
    assert(is_valid);
}

static plant_operator *button_of(const provider_end *self) {
    return self->owner != NULL ? self->owner->provider_button : NULL;
}

static void on_plc_event(void *context, plc_event event) {
    provider_end *self = context;
    if (event == PLC_POWER_OFF) {
        reset_layer(self);
        operator_watch(button_of(self), LAMP_OF_PROVIDER, false, false);
    }
}

provider_end *provider_end_create(const connection_config *config, plc *host,
                                  safety_connection *all, safety_connection *owner) {
    plant_log *log = all->log.plant;
    sim *run = log->run;
    const scl_provider_parameters parameters = parameters_of(config);
    provider_end *self = sim_alloc(run, 1, sizeof *self);
    *self = (provider_end){.config = config,
                           .host = host,
                           .log = log,
                           .name_hash = sim_hash_text(SIM_HASH_START, config->name),
                           .all = all,
                           .owner = owner,
                           .storage = sim_alloc(run, scl_provider_storage_bytes(&parameters), 1),
                           .data_bytes = parameters.safety_data_bytes,
                           .application_data = sim_alloc(run, parameters.safety_data_bytes, 1),
                           .safety_data = sim_alloc(run, parameters.safety_data_bytes, 1),
                           .non_safety_data = sim_alloc(run, parameters.non_safety_data_bytes, 1)};
    /* 1 means that the machine may run, and so differs from fail-safe values. */
    self->application_data[0] = 1;
    reset_layer(self);
    plc_add_listener(host, on_plc_event, self);
    return self;
}

void provider_end_attach(provider_end *self, safety_connection *connection, bool is_meant) {
    /* A connection's calls come in a row, so only the newest user can be the same one. */
    if (self->users == NULL || self->users->connection != connection) {
        provider_user *user = sim_alloc(self->log->run, 1, sizeof *user);
        *user = (provider_user){.connection = connection, .next = self->users};
        self->users = user;
    }
    self->users->is_meant |= is_meant;
}

safety_connection *provider_end_caller(const provider_end *self, const scl_request *request) {
    for (const provider_user *user = self->users; user != NULL; user = user->next) {
        if (user->connection->config->consumer_id == request->consumer_id &&
            user->connection->reached == self) {
            return user->connection;
        }
    }
    return NULL;
}

void provider_end_trace(const provider_end *self, trace_kind kind, const scl_request *request) {
    const safety_connection *told =
        self->owner != NULL ? self->owner : provider_end_caller(self, request);
    if (told != NULL) {
        log_trace(&told->log, kind, request->monitoring_number);
    }
}

bool provider_end_is_held(const provider_end *self, const scl_request *request) {
    const safety_connection *caller = provider_end_caller(self, request);
    return caller != NULL && injector_is_holding(caller->request_faults);
}

spdu_fate provider_end_admit(provider_end *self, scl_request *request) {
    const safety_connection *caller = provider_end_caller(self, request);
    if (caller == NULL) {
        return SPDU_HANDED;
    }
    if (injector_is_holding(caller->request_faults)) {
        return SPDU_HELD;
    }
    uint8_t bytes[SCL_REQUEST_BYTES];
    scl_request_encode(request, bytes);
    spdu_fate fate = injector_pass(caller->request_faults, bytes);
    scl_request_decode(bytes, request);
    return fate;
}

static bool must_stop(const provider_end *self) {
    for (const provider_user *user = self->users; user != NULL; user = user->next) {
        if (user->is_meant && demands_are_active(&user->connection->demand)) {
            return true;
        }
    }
    const connection_list *fed_by = &self->config->fed_by;
    for (uint32_t i = 0; i < fed_by->count; i++) {
        if (self->all[fed_by->indices[i]].outputs->safety_data[0] == 0) {
            return true;
        }
    }
    return false;
}

static scl_provider_inputs read_inputs(provider_end *self, int64_t now_ns) {
    const connection_config *config = self->config;
    memcpy(self->safety_data, self->application_data, self->data_bytes);
    if (must_stop(self)) {
        self->safety_data[0] = 0;
    }
    return (scl_provider_inputs){
        .safety_data = self->safety_data,
        .non_safety_data = self->non_safety_data,
        .activate_fsv = switching_is_on(&config->activate_fsv, &self->fsv_times_passed, now_ns),
        .enable_test_mode = switching_is_on(&config->test_mode, &self->test_times_passed, now_ns),
        .operator_ack_provider = operator_is_pressing(button_of(self))};
}

static void show_outputs(const provider_end *self) {
    const scl_provider_outputs *out = &self->layer.out;
    uint64_t numbers = (uint64_t)out->consumer_id << 32 | out->monitoring_number;
    log_output(self->log, self->name_hash, digest_word(numbers, 0) + out->operator_ack_requested);
    if (out->consumer_id == self->config->consumer_id) {
        operator_watch(button_of(self), LAMP_OF_PROVIDER, out->operator_ack_requested, true);
    }
}

static void tell_monitors(const provider_end *self, const monitor_response *sent, int64_t now_ns) {
    for (const provider_user *user = self->users; user != NULL; user = user->next) {
        safety_connection *connection = user->connection;
        if (connection->intended == self && connection->config->consumer_id == sent->consumer_id) {
            monitor_note_answer(&connection->monitor, sent, now_ns);
            chains_note_answer(connection);
        }
    }
}

void provider_end_answer(provider_end *self, const scl_request *request, scl_response *response) {
    int64_t now_ns = sim_now_ns(self->log->run);
    const scl_provider_inputs inputs = read_inputs(self, now_ns);
    scl_provider_answer(&self->layer, &inputs, request, response);

    /* The monitor is told the application's inputs, whatever the safety layer made of them. */
    scl_response truth = *response;
    truth.safety_data = inputs.safety_data;
    truth.flags =
        (uint8_t)((inputs.operator_ack_provider ? SCL_RESPONSE_OPERATOR_ACK_PROVIDER : 0) |
                  (inputs.activate_fsv ? SCL_RESPONSE_ACTIVATE_FSV : 0) |
                  (inputs.enable_test_mode ? SCL_RESPONSE_TEST_MODE_ACTIVATED : 0));
    const monitor_response sent = connection_monitor_view(&truth);
    tell_monitors(self, &sent, now_ns);
    show_outputs(self);
}
