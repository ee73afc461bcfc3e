/* In order: the checks, the actions, one function for each state, and the interface. */
#include "scl/consumer.h"

#include "bytes.h"
#include "parameters.h"

#define MIN_MONITORING_NUMBER UINT32_C(0x100)
#define US_PER_MIN UINT64_C(60000000)

enum { ID_1_WRONG = 1 << 0, ID_2_WRONG = 1 << 1, ID_3_WRONG = 1 << 2 };

typedef enum { PASSING, LASTING } persistence;

/* Checks. Each is made here and nowhere else. */

static bool crc_is_good(const scl_response *response) {
    return response->crc == scl_response_crc(response);
}

static bool consumer_id_is_right(const scl_consumer *consumer, const scl_response *response) {
    return response->consumer_id == consumer->in_use.consumer_id;
}

static bool monitoring_number_is_right(const scl_consumer *consumer, const scl_response *response) {
    return response->monitoring_number == consumer->monitoring_number;
}

/* Data of another size has another structure, even if its signature happens to be the same. */
static int wrong_spdu_ids(const scl_consumer *consumer, const scl_response *response) {
    return (response->spdu_id[0] != consumer->expected_spdu_id[0] ? ID_1_WRONG : 0) |
           (response->spdu_id[1] != consumer->expected_spdu_id[1] ? ID_2_WRONG : 0) |
           (response->spdu_id[2] != consumer->expected_spdu_id[2] ? ID_3_WRONG : 0) |
           (response->safety_data_bytes != consumer->in_use.safety_data_bytes ? ID_2_WRONG : 0);
}

static uint8_t failed_field_checks(const scl_consumer *consumer, const scl_response *response) {
    return (consumer_id_is_right(consumer, response) ? 0 : SCL_CHECK_CONSUMER_ID) |
           (monitoring_number_is_right(consumer, response) ? 0 : SCL_CHECK_MONITORING_NUMBER) |
           (wrong_spdu_ids(consumer, response) == 0 ? 0 : SCL_CHECK_SPDU_ID);
}

/* The timeout is the one parameter that is not latched at a start. */
static bool watchdog_expired(const scl_consumer *consumer, uint64_t now_us) {
    return consumer->watchdog_running &&
           now_us - consumer->watchdog_started_us > consumer->parameters.timeout_us;
}

static bool interval_expired(const scl_consumer *consumer, uint64_t now_us) {
    return now_us - consumer->interval_started_us >
           consumer->in_use.error_interval_limit_min * US_PER_MIN;
}

/* Only a rising edge counts, so a stuck button acknowledges nothing. */
static bool operator_acknowledges(const scl_consumer *consumer, const scl_consumer_inputs *in) {
    return in->operator_ack_consumer && consumer->ack_armed;
}

static bool response_is_new(const scl_consumer *consumer, const scl_response *response) {
    if (response == NULL || scl_response_is_zero(response)) {
        return false;
    }
    return consumer->resync ? monitoring_number_is_right(consumer, response)
                            : response->monitoring_number != consumer->previous_monitoring_number;
}

static bool ids_are_set(const scl_consumer_parameters *parameters) {
    return !scl_guid_is_zero(&parameters->provider.base_id) &&
           parameters->provider.provider_id != 0 && parameters->consumer_id != 0 &&
           parameters->provider.structure_signature != 0;
}

static bool parameters_in_range(const scl_consumer_parameters *parameters) {
    const uint16_t limit_min = parameters->error_interval_limit_min;
    return scl_level_in_range(parameters->provider.level) && parameters->timeout_us != 0 &&
           (limit_min == 6 || limit_min == 60 || limit_min == 600) &&
           scl_sizes_in_range(parameters->safety_data_bytes, parameters->non_safety_data_bytes);
}

/* Actions. */

static void take(scl_consumer *consumer, int transition) {
    consumer->events.transitions |= SCL_TRANSITION(transition);
}

/* No call reports more than twice: only T23 and T24 report two messages, and then nothing else. */
static void report(scl_consumer *consumer, scl_diagnostic code, persistence kind) {
    if (!consumer->communication_error) {
        consumer->events.diagnostics[consumer->events.diagnostic_count++] = code;
    }
    consumer->communication_error = kind == LASTING;
}

static scl_diagnostic spdu_id_diagnostic(int wrong_ids) {
    switch (wrong_ids) {
    case ID_1_WRONG:
        return SCL_SD_ID_ERR_OA_LEVEL;
    case ID_2_WRONG:
        return SCL_SD_ID_ERR_OA_STRUCTURE;
    case ID_3_WRONG:
        return SCL_SD_ID_ERR_OA_PROVIDER_ID;
    default:
        /* No other single parameter can change more than one ID. */
        return SCL_SD_ID_ERR_OA_BASE_ID;
    }
}

static void report_mismatch(scl_consumer *consumer, const scl_response *response,
                            persistence kind) {
    const bool lasting = kind == LASTING;
    if (!consumer_id_is_right(consumer, response)) {
        report(consumer, lasting ? SCL_CO_ID_ERR_OA : SCL_CO_ID_ERR_IGN, kind);
        return;
    }
    if (!monitoring_number_is_right(consumer, response)) {
        report(consumer, lasting ? SCL_MNR_ERR_OA : SCL_MNR_ERR_IGN, kind);
    }
    const int wrong_ids = wrong_spdu_ids(consumer, response);
    if (wrong_ids != 0) {
        report(consumer, lasting ? spdu_id_diagnostic(wrong_ids) : SCL_SD_ID_ERR_IGN, kind);
    }
}

/* `response` is NULL if there is none. */
static void use_non_safety_data(scl_consumer *consumer, const scl_response *response) {
    uint8_t *data = consumer->storage + consumer->parameters.safety_data_bytes;
    const size_t room_bytes = consumer->parameters.non_safety_data_bytes;
    memset(data, 0, room_bytes);
    if (response != NULL) {
        const size_t size_bytes = response->non_safety_data_bytes;
        scl_bytes_copy(response->non_safety_data, size_bytes < room_bytes ? size_bytes : room_bytes,
                       data);
    }
}

static void use_fail_safe_values(scl_consumer *consumer, const scl_response *response) {
    memset(consumer->storage, 0, consumer->parameters.safety_data_bytes);
    use_non_safety_data(consumer, response);
    consumer->out.fsv_activated = true;
}

static void use_process_values(scl_consumer *consumer, const scl_response *response) {
    scl_bytes_copy(response->safety_data, response->safety_data_bytes, consumer->storage);
    use_non_safety_data(consumer, response);
    consumer->out.fsv_activated = false;
    consumer->communication_error = false;
}

/* The operator is asked only when a good response shows that the fault is over. */
static void owe_acknowledgement(scl_consumer *consumer) {
    consumer->ack_owed = true;
    consumer->out.operator_ack_requested = false;
}

static void handle_acknowledgement(scl_consumer *consumer, const scl_consumer_inputs *in) {
    if (consumer->ack_owed) {
        consumer->out.operator_ack_requested = true;
        consumer->ack_armed = false;
        consumer->ack_owed = false;
    }
    if (!in->operator_ack_consumer) {
        consumer->ack_armed = true;
    }
    if (operator_acknowledges(consumer, in)) {
        consumer->out.operator_ack_requested = false;
    }
}

static void start(scl_consumer *consumer, const scl_consumer_parameters *in_use, uint64_t now_us) {
    consumer->in_use = *in_use;
    consumer->interval_started_us = now_us;
    scl_spdu_ids(&in_use->provider, consumer->expected_spdu_id);
    if (consumer->monitoring_number < MIN_MONITORING_NUMBER) {
        consumer->monitoring_number = MIN_MONITORING_NUMBER;
    }
    /* ActivateFSV may have fallen and risen unseen, or now come from another provider. */
    consumer->previous_activate_fsv = false;
}

static void start_watchdog(scl_consumer *consumer, uint64_t now_us) {
    consumer->watchdog_started_us = now_us;
    consumer->watchdog_running = true;
}

static void time_out(scl_consumer *consumer) {
    /* Or S19 would find the same expiry again, and no request would ever follow. */
    consumer->watchdog_running = false;
    report(consumer, SCL_COMM_ERR_TO, LASTING);
    use_fail_safe_values(consumer, NULL);
    if (consumer->in_use.operator_ack_necessary) {
        owe_acknowledgement(consumer);
    }
}

/* The watchdog runs on: the next round trip has to fit into what is left of the timeout. */
static void tolerate(scl_consumer *consumer, uint64_t now_us) {
    consumer->interval_started_us = now_us;
    consumer->resync = true;
}

static void trip(scl_consumer *consumer, const scl_response *response, uint64_t now_us) {
    consumer->interval_started_us = now_us;
    use_fail_safe_values(consumer, response);
    owe_acknowledgement(consumer);
}

static void accept_response(scl_consumer *consumer, const scl_consumer_inputs *in,
                            const scl_response *response) {
    scl_consumer_outputs *out = &consumer->out;
    const bool activate_fsv = (response->flags & SCL_RESPONSE_ACTIVATE_FSV) != 0;

    consumer->resync = false;
    out->operator_ack_provider = (response->flags & SCL_RESPONSE_OPERATOR_ACK_PROVIDER) != 0;
    if (activate_fsv && !consumer->previous_activate_fsv &&
        consumer->in_use.operator_ack_necessary) {
        owe_acknowledgement(consumer);
        report(consumer, SCL_FSV_REQUESTED, LASTING);
    }
    consumer->previous_activate_fsv = activate_fsv;
    handle_acknowledgement(consumer, in);
    if (out->operator_ack_requested || activate_fsv) {
        use_fail_safe_values(consumer, response);
    } else {
        use_process_values(consumer, response);
    }
    out->test_mode_activated = (response->flags & SCL_RESPONSE_TEST_MODE_ACTIVATED) != 0;
}

static uint8_t request_flags(const scl_consumer *consumer) {
    const scl_consumer_outputs *out = &consumer->out;
    return (uint8_t)((consumer->communication_error ? SCL_REQUEST_COMMUNICATION_ERROR : 0) |
                     (out->operator_ack_requested ? SCL_REQUEST_OPERATOR_ACK_REQUESTED : 0) |
                     (out->fsv_activated ? SCL_REQUEST_FSV_ACTIVATED : 0));
}

/* States. Each takes one of its transitions, and returns the state in which the call ends. */

static scl_consumer_state s13_prepare_request(scl_consumer *consumer) {
    take(consumer, 16);
    const uint32_t previous = consumer->monitoring_number;
    consumer->previous_monitoring_number = previous;
    consumer->monitoring_number = previous == UINT32_MAX ? MIN_MONITORING_NUMBER : previous + 1;
    consumer->request = (scl_request){
        .consumer_id = consumer->in_use.consumer_id,
        .monitoring_number = consumer->monitoring_number,
        .flags = request_flags(consumer),
    };
    return SCL_S14_WAIT_FOR_RESPONSE;
}

static scl_consumer_state s12_initialize(scl_consumer *consumer, uint64_t now_us) {
    take(consumer, 14);
    start_watchdog(consumer, now_us);
    return s13_prepare_request(consumer);
}

static scl_consumer_state s11_wait_for_start(scl_consumer *consumer, const scl_consumer_inputs *in,
                                             uint64_t now_us) {
    if (!in->enable) {
        return SCL_S11_WAIT_FOR_START;
    }
    scl_consumer_parameters in_use = consumer->parameters;
    in_use.provider = scl_identity_in_use(&in_use.provider, &in->base_id, in->provider_id);
    in_use.consumer_id = scl_id_in_use(in_use.consumer_id, in->consumer_id);
    if (!ids_are_set(&in_use)) {
        take(consumer, 27);
        report(consumer, SCL_PARAMETERS_INVALID, LASTING);
        return SCL_S11_WAIT_FOR_START;
    }
    take(consumer, 13);
    start(consumer, &in_use, now_us);
    return s12_initialize(consumer, now_us);
}

static scl_consumer_state s17_error(scl_consumer *consumer) {
    take(consumer, 25);
    consumer->out.test_mode_activated = false;
    consumer->resync = true;
    return SCL_S18_PROVIDE_DATA;
}

static scl_consumer_state s16_check_response(scl_consumer *consumer, const scl_consumer_inputs *in,
                                             const scl_response *response, uint64_t now_us) {
    consumer->events.failed_checks = failed_field_checks(consumer, response);
    if (consumer->events.failed_checks == 0) {
        take(consumer, 22);
        accept_response(consumer, in, response);
        return SCL_S18_PROVIDE_DATA;
    }
    if (interval_expired(consumer, now_us)) {
        take(consumer, 23);
        report_mismatch(consumer, response, PASSING);
        tolerate(consumer, now_us);
        return s13_prepare_request(consumer);
    }
    take(consumer, 24);
    report_mismatch(consumer, response, LASTING);
    trip(consumer, response, now_us);
    return s17_error(consumer);
}

static scl_consumer_state s15_check_crc(scl_consumer *consumer, const scl_consumer_inputs *in,
                                        const scl_response *response, uint64_t now_us) {
    if (crc_is_good(response)) {
        take(consumer, 21);
        return s16_check_response(consumer, in, response, now_us);
    }
    consumer->events.failed_checks = SCL_CHECK_CRC;
    if (interval_expired(consumer, now_us)) {
        take(consumer, 19);
        report(consumer, SCL_CRC_ERR_IGN, PASSING);
        tolerate(consumer, now_us);
        return s13_prepare_request(consumer);
    }
    take(consumer, 20);
    report(consumer, SCL_CRC_ERR_OA, LASTING);
    trip(consumer, response, now_us);
    return s17_error(consumer);
}

static scl_consumer_state s14_wait_for_response(scl_consumer *consumer,
                                                const scl_consumer_inputs *in,
                                                const scl_response *response, uint64_t now_us) {
    if (watchdog_expired(consumer, now_us)) {
        take(consumer, 18);
        time_out(consumer);
        return s17_error(consumer);
    }
    if (response_is_new(consumer, response)) {
        take(consumer, 17);
        return s15_check_crc(consumer, in, response, now_us);
    }
    return SCL_S14_WAIT_FOR_RESPONSE;
}

static scl_consumer_state s19_check_watchdog(scl_consumer *consumer, uint64_t now_us) {
    if (watchdog_expired(consumer, now_us)) {
        take(consumer, 29);
        time_out(consumer);
        return s17_error(consumer);
    }
    take(consumer, 28);
    start_watchdog(consumer, now_us);
    return s13_prepare_request(consumer);
}

static scl_consumer_state s18_provide_data(scl_consumer *consumer, const scl_consumer_inputs *in,
                                           uint64_t now_us) {
    if (!in->enable) {
        /* An acknowledgement that is owed or requested stays so: Enable is no way around it. */
        take(consumer, 15);
        use_fail_safe_values(consumer, NULL);
        consumer->communication_error = false;
        return SCL_S11_WAIT_FOR_START;
    }
    take(consumer, 26);
    return s19_check_watchdog(consumer, now_us);
}

/* Interface. */

size_t scl_consumer_storage_bytes(const scl_consumer_parameters *parameters) {
    return parameters->safety_data_bytes + parameters->non_safety_data_bytes;
}

bool scl_consumer_init(scl_consumer *consumer, const scl_consumer_parameters *parameters,
                       uint32_t monitoring_number, uint8_t *storage) {
    if (!parameters_in_range(parameters)) {
        return false;
    }
    *consumer = (scl_consumer){
        .out = {.safety_data = storage, .non_safety_data = storage + parameters->safety_data_bytes},
        .state = SCL_S11_WAIT_FOR_START,
        .monitoring_number = monitoring_number,
        .parameters = *parameters,
    };
    consumer->storage = storage;
    use_fail_safe_values(consumer, NULL);
    return true;
}

bool scl_consumer_configure(scl_consumer *consumer, const scl_consumer_parameters *parameters) {
    if (!parameters_in_range(parameters) ||
        parameters->safety_data_bytes != consumer->parameters.safety_data_bytes ||
        parameters->non_safety_data_bytes != consumer->parameters.non_safety_data_bytes) {
        return false;
    }
    consumer->parameters = *parameters;
    return true;
}

void scl_consumer_step(scl_consumer *consumer, const scl_consumer_inputs *in,
                       const scl_response *response, uint64_t now_us) {
    consumer->events = (scl_consumer_events){0};
    if (consumer->state == SCL_S11_WAIT_FOR_START) {
        consumer->state = s11_wait_for_start(consumer, in, now_us);
    } else if (consumer->state == SCL_S14_WAIT_FOR_RESPONSE) {
        consumer->state = s14_wait_for_response(consumer, in, response, now_us);
    } else {
        consumer->state = s18_provide_data(consumer, in, now_us);
    }
}
