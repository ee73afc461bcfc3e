/* The bodies of responses (OPC 10000-4, 5). */
#include "models/opcua/address_space.h"
#include "models/opcua/envelope.h"
#include "scl/data.h"

#define TRANSPORT_PROFILE "http://opcfoundation.org/UA-Profile/Transport/uatcp-uasc-uabinary"
#define WHOLE_PATH UINT32_MAX

/* The parts that a DataValue has. */
enum { HAS_VALUE = 1, HAS_STATUS = 2, HAS_SOURCE_TIME = 4, HAS_SERVER_TIME = 8 };

static void put_header(ua_writer *out, const ua_response *response) {
    ua_put_u64(out, response->header.timestamp);
    ua_put_u32(out, response->header.request_handle);
    ua_put_u32(out, response->status);
    ua_put_u8(out, 0);  /* diagnostics */
    ua_put_u32(out, 0); /* their strings */
    ua_put_extension_object(out, UA_NODE(0, 0), UA_NULL_BYTES);
}

static void get_header(ua_reader *in, ua_response *response) {
    response->header.timestamp = ua_get_u64(in);
    response->header.request_handle = ua_get_u32(in);
    response->status = ua_get_u32(in);
    ua_expect(in, ua_get_u8(in) == 0);
    ua_skip_strings(in);
    ua_get_extension_object(in, &(ua_node_id){0});
}

static void put_open_channel(ua_writer *out, const ua_header *header) {
    ua_put_u32(out, 0); /* protocol version */
    ua_put_u32(out, header->channel_id);
    ua_put_u32(out, header->token_id);
    ua_put_u64(out, header->timestamp);
    ua_put_u32(out, UA_CHANNEL_LIFETIME_MS);
    ua_put_bytes(out, UA_NULL_BYTES); /* nonce */
}

static void get_open_channel(ua_reader *in, ua_header *header) {
    ua_get_u32(in);
    header->channel_id = ua_get_u32(in);
    header->token_id = ua_get_u32(in);
}

static void put_endpoint(ua_writer *out, ua_bytes url) {
    ua_put_bytes(out, url);
    ua_put_application(out, UA_RESPONSE);
    ua_put_bytes(out, UA_NULL_BYTES); /* certificate */
    ua_put_u32(out, UA_SECURITY_MODE_NONE);
    ua_put_bytes(out, ua_text(UA_SECURITY_POLICY_NONE));
    ua_put_u32(out, 1); /* ways to log in */
    ua_put_bytes(out, ua_text(UA_ANONYMOUS_POLICY));
    ua_put_u32(out, 0);               /* token type: anonymous */
    ua_put_bytes(out, UA_NULL_BYTES); /* issued token's type */
    ua_put_bytes(out, UA_NULL_BYTES); /* its issuer */
    ua_put_bytes(out, UA_NULL_BYTES); /* its security policy */
    ua_put_bytes(out, ua_text(TRANSPORT_PROFILE));
    ua_put_u8(out, 0); /* security level */
}

static void put_create_session(ua_writer *out, const ua_response *response) {
    /* The session's id: a channel carries only one. */
    ua_put_node_id(out, UA_NODE(UA_SERVER_NAMESPACE, ~response->header.channel_id));
    ua_put_node_id(out, response->session_token);
    ua_put_double(out, UA_SESSION_TIMEOUT_MS);
    ua_put_nonce(out);
    ua_put_bytes(out, UA_NULL_BYTES); /* certificate */
    ua_put_u32(out, 1);               /* endpoints */
    put_endpoint(out, response->endpoint_url);
    ua_put_u32(out, 0); /* software certificates */
    ua_put_no_signature(out);
    ua_put_u32(out, UA_MAX_MESSAGE_BYTES);
}

static void put_activate_session(ua_writer *out) {
    ua_put_nonce(out);
    ua_put_u32(out, 0); /* results */
    ua_put_u32(out, 0); /* diagnostics */
}

static void put_read(ua_writer *out, const ua_response *response) {
    ua_put_u32(out, 1); /* results */
    ua_put_u8(out, HAS_VALUE | HAS_SOURCE_TIME | HAS_SERVER_TIME);
    if (response->namespace_count > 0) {
        ua_put_u8(out, UA_TYPE_ARRAY | UA_TYPE_STRING);
        ua_put_u32(out, response->namespace_count);
        ua_put_raw(out, response->namespaces.bytes, response->namespaces.size_bytes);
    } else {
        ua_put_u8(out, UA_TYPE_INT32);
        ua_put_u32(out, (uint32_t)response->value);
    }
    ua_put_u64(out, response->header.timestamp);
    ua_put_u64(out, response->header.timestamp);
    ua_put_u32(out, 0); /* diagnostics */
}

static void get_read_value(ua_reader *in, ua_response *response) {
    uint8_t type = ua_get_u8(in);
    if (type != (UA_TYPE_ARRAY | UA_TYPE_STRING)) {
        ua_expect(in, type == UA_TYPE_INT32 || type == UA_TYPE_UINT32);
        response->value = (int32_t)ua_get_u32(in);
        return;
    }
    response->namespace_count = ua_get_count(in);
    const uint8_t *start = in->bytes;
    for (uint32_t i = 0; i < response->namespace_count; i++) {
        ua_get_bytes(in);
    }
    response->namespaces = (ua_bytes){start, (size_t)(in->bytes - start)};
}

static void get_read(ua_reader *in, ua_response *response) {
    ua_expect(in, ua_get_count(in) == 1);
    uint8_t parts = ua_get_u8(in);
    if (parts & HAS_VALUE) {
        get_read_value(in, response);
    }
    if (parts & HAS_STATUS) {
        response->status = ua_get_u32(in);
    }
}

static void put_translate_paths(ua_writer *out, const ua_response *response) {
    const ua_node_id targets[] = {response->object, response->method};
    ua_put_u32(out, 2);
    for (size_t i = 0; i < 2; i++) {
        ua_put_u32(out, UA_GOOD);
        ua_put_u32(out, 1); /* targets */
        ua_put_node_id(out, targets[i]);
        ua_put_u32(out, WHOLE_PATH);
    }
    ua_put_u32(out, 0); /* diagnostics */
}

static void get_translate_paths(ua_reader *in, ua_response *response) {
    ua_node_id *targets[] = {&response->object, &response->method};
    ua_expect(in, ua_get_count(in) == 2);
    for (size_t i = 0; i < 2; i++) {
        response->status = ua_get_u32(in);
        if (response->status != UA_GOOD) {
            return;
        }
        ua_expect(in, ua_get_count(in) == 1);
        *targets[i] = ua_get_node_id(in);
        ua_expect(in, ua_get_u32(in) == WHOLE_PATH);
    }
}

static void put_data_argument(ua_writer *out, ua_node_id encoding, ua_bytes data) {
    static const uint8_t placeholder[] = {false};
    if (data.size_bytes == 0) {
        encoding = UA_NODE(UA_SAFETY_NAMESPACE, UA_NON_SAFETY_PLACEHOLDER_ENCODING);
        data = (ua_bytes){placeholder, sizeof placeholder};
    }
    ua_put_u8(out, UA_TYPE_EXTENSION_OBJECT);
    ua_put_extension_object(out, encoding, data);
}

/* The standard has a structure here; some servers send a bare scalar or a ByteString. */
static ua_bytes get_data_argument(ua_reader *in, ua_node_id *encoding) {
    uint8_t type = ua_get_u8(in);
    if (type == UA_TYPE_EXTENSION_OBJECT) {
        ua_bytes body = ua_get_extension_object(in, encoding);
        ua_node_id placeholder = UA_NODE(UA_SAFETY_NAMESPACE, UA_NON_SAFETY_PLACEHOLDER_ENCODING);
        return ua_node_id_equal(*encoding, placeholder) ? UA_NULL_BYTES : body;
    }
    if (type == UA_TYPE_BYTE_STRING) {
        return ua_get_bytes(in);
    }
    size_t size_bytes = scl_type_bytes((scl_type)type);
    ua_expect(in, size_bytes != 0);
    return ua_get_raw(in, size_bytes);
}

static void put_call(ua_writer *out, const ua_response *response) {
    const scl_response *spdu = &response->spdu;
    ua_put_u32(out, 1); /* results */
    ua_put_u32(out, UA_GOOD);
    ua_put_u32(out, 0); /* results of the arguments, left out when all are good */
    ua_put_u32(out, 0); /* their diagnostics */
    if (response->has_last_request) {
        ua_put_u32(out, UA_REQUEST_SPDU_ARGUMENTS + UA_RESPONSE_SPDU_ARGUMENTS);
        ua_put_request_spdu(out, &response->last_request);
    } else {
        ua_put_u32(out, UA_RESPONSE_SPDU_ARGUMENTS);
    }
    put_data_argument(out, response->safety_data_encoding,
                      (ua_bytes){spdu->safety_data, spdu->safety_data_bytes});
    ua_put_byte_argument(out, spdu->flags);
    for (size_t i = 0; i < 3; i++) {
        ua_put_u32_argument(out, spdu->spdu_id[i]);
    }
    ua_put_u32_argument(out, spdu->consumer_id);
    ua_put_u32_argument(out, spdu->monitoring_number);
    ua_put_u32_argument(out, spdu->crc);
    put_data_argument(out, response->non_safety_data_encoding,
                      (ua_bytes){spdu->non_safety_data, spdu->non_safety_data_bytes});
    ua_put_u32(out, 0); /* diagnostics */
}

static void get_response_spdu(ua_reader *in, ua_response *response) {
    scl_response *spdu = &response->spdu;
    ua_bytes data = get_data_argument(in, &response->safety_data_encoding);
    spdu->safety_data = data.bytes;
    spdu->safety_data_bytes = data.size_bytes;
    spdu->flags = ua_get_byte_argument(in);
    for (size_t i = 0; i < 3; i++) {
        spdu->spdu_id[i] = ua_get_u32_argument(in);
    }
    spdu->consumer_id = ua_get_u32_argument(in);
    spdu->monitoring_number = ua_get_u32_argument(in);
    spdu->crc = ua_get_u32_argument(in);
    data = get_data_argument(in, &response->non_safety_data_encoding);
    spdu->non_safety_data = data.bytes;
    spdu->non_safety_data_bytes = data.size_bytes;
}

static void get_call(ua_reader *in, ua_response *response) {
    ua_expect(in, ua_get_count(in) == 1);
    response->status = ua_get_u32(in);
    if (response->status != UA_GOOD) {
        return;
    }
    ua_get_raw(in, ua_get_count(in) * sizeof(uint32_t));
    ua_expect(in, ua_get_count(in) == 0);
    uint32_t arguments = ua_get_count(in);
    response->has_last_request = arguments != UA_RESPONSE_SPDU_ARGUMENTS;
    if (response->has_last_request) {
        ua_expect(in, arguments == UA_REQUEST_SPDU_ARGUMENTS + UA_RESPONSE_SPDU_ARGUMENTS);
        ua_get_request_spdu(in, &response->last_request);
    }
    get_response_spdu(in, response);
}

UA_ALL_INLINE size_t ua_encode_response(const ua_response *response, uint8_t *bytes,
                                        size_t capacity_bytes) {
    ua_writer out = {.capacity_bytes = capacity_bytes};
    out.bytes = bytes;
    ua_service service = response->status == UA_GOOD ? response->service : UA_FAULT;
    ua_put_envelope(&out, UA_RESPONSE, service, &response->header);
    if (service != UA_HELLO) {
        put_header(&out, response);
    }
    switch (service) {
    case UA_OPEN_CHANNEL:
        put_open_channel(&out, &response->header);
        break;
    case UA_CREATE_SESSION:
        put_create_session(&out, response);
        break;
    case UA_ACTIVATE_SESSION:
        put_activate_session(&out);
        break;
    case UA_READ:
        put_read(&out, response);
        break;
    case UA_TRANSLATE_PATHS:
        put_translate_paths(&out, response);
        break;
    case UA_CALL:
        put_call(&out, response);
        break;
    case UA_HELLO:
    case UA_FAULT:
        break;
    }
    return ua_close_envelope(&out);
}

UA_ALL_INLINE bool ua_decode_response(ua_bytes message, ua_response *response) {
    ua_reader in = {.bytes = message.bytes, .left_bytes = message.size_bytes};
    *response = (ua_response){0};
    response->service = ua_get_envelope(&in, UA_RESPONSE, &response->header);
    if (response->service != UA_HELLO) {
        get_header(&in, response);
    }
    switch (response->status == UA_GOOD ? response->service : UA_FAULT) {
    case UA_OPEN_CHANNEL:
        get_open_channel(&in, &response->header);
        break;
    case UA_CREATE_SESSION:
        ua_get_node_id(&in);
        response->session_token = ua_get_node_id(&in);
        break;
    case UA_READ:
        get_read(&in, response);
        break;
    case UA_TRANSLATE_PATHS:
        get_translate_paths(&in, response);
        break;
    case UA_CALL:
        get_call(&in, response);
        break;
    case UA_FAULT:
        ua_expect(&in, response->status != UA_GOOD);
        break;
    case UA_HELLO:
    case UA_ACTIVATE_SESSION:
        break;
    }
    return !in.failed;
}
