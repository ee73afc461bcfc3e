#include "scl/provider.h"

#include "bytes.h"
#include "parameters.h"

/* The storage has two halves, each with room for SafetyData and NonSafetyData. The first holds
 * the last response's. The second stays zero, so that answering an all-zero request does not
 * destroy what a repeated request needs. */
static size_t half_bytes(const scl_provider_parameters *parameters) {
    return parameters->safety_data_bytes + parameters->non_safety_data_bytes;
}

static scl_response blank_response(const scl_provider_parameters *parameters, const uint8_t *half) {
    return (scl_response){
        .safety_data = half,
        .safety_data_bytes = parameters->safety_data_bytes,
        .non_safety_data = half + parameters->safety_data_bytes,
        .non_safety_data_bytes = parameters->non_safety_data_bytes,
    };
}

static bool is_repeated(const scl_provider *provider, const scl_request *request) {
    const scl_request *last = &provider->last_request;
    return !scl_request_is_zero(last) && request->consumer_id == last->consumer_id &&
           request->monitoring_number == last->monitoring_number;
}

static void build_response(scl_provider *provider, const scl_provider_inputs *in,
                           const scl_request *request) {
    const scl_provider_parameters *parameters = &provider->parameters;
    scl_bytes_copy(in->safety_data, parameters->safety_data_bytes, provider->storage);
    scl_bytes_copy(in->non_safety_data, parameters->non_safety_data_bytes,
                   provider->storage + parameters->safety_data_bytes);

    scl_response *response = &provider->last_response;
    response->flags =
        (uint8_t)((in->operator_ack_provider ? SCL_RESPONSE_OPERATOR_ACK_PROVIDER : 0) |
                  (in->activate_fsv ? SCL_RESPONSE_ACTIVATE_FSV : 0) |
                  (in->enable_test_mode ? SCL_RESPONSE_TEST_MODE_ACTIVATED : 0));
    const scl_identity identity =
        scl_identity_in_use(&parameters->identity, &in->base_id, in->provider_id);
    scl_spdu_ids(&identity, response->spdu_id);
    response->consumer_id = request->consumer_id;
    response->monitoring_number = request->monitoring_number;
    response->crc = scl_response_crc(response);
}

size_t scl_provider_storage_bytes(const scl_provider_parameters *parameters) {
    return 2 * half_bytes(parameters);
}

bool scl_provider_init(scl_provider *provider, const scl_provider_parameters *parameters,
                       uint8_t *storage) {
    if (!scl_level_in_range(parameters->identity.level) ||
        !scl_sizes_in_range(parameters->safety_data_bytes, parameters->non_safety_data_bytes)) {
        return false;
    }
    memset(storage, 0, scl_provider_storage_bytes(parameters));
    *provider = (scl_provider){
        .parameters = *parameters,
        .storage = storage,
        .last_response = blank_response(parameters, storage),
    };
    return true;
}

void scl_provider_answer(scl_provider *provider, const scl_provider_inputs *in,
                         const scl_request *request, scl_response *response) {
    if (scl_request_is_zero(request)) {
        const uint8_t *zeros = provider->storage + half_bytes(&provider->parameters);
        *response = blank_response(&provider->parameters, zeros);
        return;
    }
    provider->out = (scl_provider_outputs){
        .consumer_id = request->consumer_id,
        .monitoring_number = request->monitoring_number,
        .operator_ack_requested = (request->flags & SCL_REQUEST_OPERATOR_ACK_REQUESTED) != 0,
    };
    if (!is_repeated(provider, request)) {
        build_response(provider, in, request);
    }
    provider->last_request = *request;
    *response = provider->last_response;
}

void scl_provider_diagnostics(const scl_provider *provider, scl_request *request,
                              scl_response *response) {
    *request = provider->last_request;
    *response = provider->last_response;
}
