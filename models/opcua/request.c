/* The bodies of requests (OPC 10000-4, 5). */
#include "models/opcua/envelope.h"

enum {
    ANONYMOUS_TOKEN_ENCODING = 321,
    HIERARCHICAL_REFERENCES = 33,
    ATTRIBUTE_VALUE = 13,
    TIMESTAMPS_BOTH = 2,
};

static void put_header(ua_writer *out, const ua_request *request) {
    ua_put_node_id(out, request->session_token);
    ua_put_u64(out, request->header.timestamp);
    ua_put_u32(out, request->header.request_handle);
    ua_put_u32(out, 0);             /* diagnostics wanted */
    ua_put_bytes(out, ua_text("")); /* audit entry */
    ua_put_u32(out, request->timeout_hint_ms);
    ua_put_extension_object(out, UA_NODE(0, 0), UA_NULL_BYTES);
}

static void get_header(ua_reader *in, ua_request *request) {
    request->session_token = ua_get_node_id(in);
    request->header.timestamp = ua_get_u64(in);
    request->header.request_handle = ua_get_u32(in);
    ua_get_u32(in);
    ua_get_bytes(in);
    request->timeout_hint_ms = ua_get_u32(in);
    ua_get_extension_object(in, &(ua_node_id){0});
}

static void put_open_channel(ua_writer *out) {
    ua_put_u32(out, 0); /* protocol version */
    ua_put_u32(out, 0); /* issue, not renew */
    ua_put_u32(out, UA_SECURITY_MODE_NONE);
    ua_put_bytes(out, UA_NULL_BYTES); /* nonce */
    ua_put_u32(out, UA_CHANNEL_LIFETIME_MS);
}

static void get_open_channel(ua_reader *in) {
    ua_get_raw(in, 2 * sizeof(uint32_t));
    ua_expect(in, ua_get_u32(in) == UA_SECURITY_MODE_NONE);
}

static void put_create_session(ua_writer *out, const ua_request *request) {
    ua_put_application(out, UA_REQUEST);
    ua_put_bytes(out, UA_NULL_BYTES); /* server URI */
    ua_put_bytes(out, request->endpoint_url);
    ua_put_bytes(out, request->session_name);
    ua_put_nonce(out);
    ua_put_bytes(out, UA_NULL_BYTES); /* certificate */
    ua_put_double(out, UA_SESSION_TIMEOUT_MS);
    ua_put_u32(out, UA_MAX_MESSAGE_BYTES);
}

static void get_create_session(ua_reader *in, ua_request *request) {
    ua_skip_application(in);
    ua_get_bytes(in);
    request->endpoint_url = ua_get_bytes(in);
    request->session_name = ua_get_bytes(in);
}

static void put_activate_session(ua_writer *out) {
    uint8_t token_bytes[sizeof(uint32_t) + sizeof UA_ANONYMOUS_POLICY];
    ua_writer token = {.bytes = token_bytes, .capacity_bytes = sizeof token_bytes};
    ua_put_bytes(&token, ua_text(UA_ANONYMOUS_POLICY));

    ua_put_no_signature(out);
    ua_put_u32(out, 0); /* software certificates */
    ua_put_u32(out, 0); /* locales */
    ua_put_extension_object(out, UA_NODE(0, ANONYMOUS_TOKEN_ENCODING),
                            (ua_bytes){token.bytes, token.size_bytes});
    ua_put_no_signature(out);
}

static void put_qualified_name(ua_writer *out, ua_qualified_name name) {
    ua_put_u16(out, name.namespace_index);
    ua_put_bytes(out, name.name);
}

static void put_read(ua_writer *out, const ua_request *request) {
    ua_put_double(out, 0); /* oldest cached value */
    ua_put_u32(out, TIMESTAMPS_BOTH);
    ua_put_u32(out, 1); /* nodes */
    ua_put_node_id(out, request->node);
    ua_put_u32(out, ATTRIBUTE_VALUE);
    ua_put_bytes(out, UA_NULL_BYTES);                /* index range */
    put_qualified_name(out, (ua_qualified_name){0}); /* data encoding */
}

static void get_read(ua_reader *in, ua_request *request) {
    ua_get_raw(in, sizeof(double) + sizeof(uint32_t));
    ua_expect(in, ua_get_count(in) == 1);
    request->node = ua_get_node_id(in);
    ua_expect(in, ua_get_u32(in) == ATTRIBUTE_VALUE);
}

static void put_translate_paths(ua_writer *out, const ua_request *request) {
    const ua_qualified_name names[] = {request->object_name, request->method_name};
    ua_put_u32(out, 2);
    for (uint32_t length = 1; length <= 2; length++) {
        ua_put_node_id(out, request->node);
        ua_put_u32(out, length);
        for (uint32_t i = 0; i < length; i++) {
            ua_put_node_id(out, UA_NODE(0, HIERARCHICAL_REFERENCES));
            ua_put_u8(out, false); /* inverse */
            ua_put_u8(out, true);  /* subtypes too */
            put_qualified_name(out, names[i]);
        }
    }
}

static void get_translate_paths(ua_reader *in, ua_request *request) {
    ua_qualified_name *names[] = {&request->object_name, &request->method_name};
    ua_expect(in, ua_get_count(in) == 2);
    for (uint32_t length = 1; length <= 2; length++) {
        request->node = ua_get_node_id(in);
        ua_expect(in, ua_get_count(in) == length);
        for (uint32_t i = 0; i < length; i++) {
            ua_get_node_id(in);
            ua_get_raw(in, 2);
            names[i]->namespace_index = ua_get_u16(in);
            names[i]->name = ua_get_bytes(in);
        }
    }
}

static void put_call(ua_writer *out, const ua_request *request) {
    ua_put_u32(out, 1); /* methods */
    ua_put_node_id(out, request->node);
    ua_put_node_id(out, request->method);
    ua_put_u32(out, request->has_spdu ? UA_REQUEST_SPDU_ARGUMENTS : 0);
    if (request->has_spdu) {
        ua_put_request_spdu(out, &request->spdu);
    }
}

static void get_call(ua_reader *in, ua_request *request) {
    ua_expect(in, ua_get_count(in) == 1);
    request->node = ua_get_node_id(in);
    request->method = ua_get_node_id(in);
    uint32_t arguments = ua_get_count(in);
    request->has_spdu = arguments != 0;
    if (request->has_spdu) {
        ua_expect(in, arguments == UA_REQUEST_SPDU_ARGUMENTS);
        ua_get_request_spdu(in, &request->spdu);
    }
}

UA_ALL_INLINE size_t ua_encode_request(const ua_request *request, uint8_t *bytes,
                                       size_t capacity_bytes) {
    ua_writer out = {.capacity_bytes = capacity_bytes};
    out.bytes = bytes;
    ua_put_envelope(&out, UA_REQUEST, request->service, &request->header);
    if (request->service != UA_HELLO) {
        put_header(&out, request);
    }
    switch (request->service) {
    case UA_HELLO:
        ua_put_bytes(&out, request->endpoint_url);
        break;
    case UA_OPEN_CHANNEL:
        put_open_channel(&out);
        break;
    case UA_CREATE_SESSION:
        put_create_session(&out, request);
        break;
    case UA_ACTIVATE_SESSION:
        put_activate_session(&out);
        break;
    case UA_READ:
        put_read(&out, request);
        break;
    case UA_TRANSLATE_PATHS:
        put_translate_paths(&out, request);
        break;
    case UA_CALL:
        put_call(&out, request);
        break;
    case UA_FAULT:
        return 0;
    }
    return ua_close_envelope(&out);
}

UA_ALL_INLINE bool ua_decode_request(ua_bytes message, ua_request *request) {
    ua_reader in = {.bytes = message.bytes, .left_bytes = message.size_bytes};
    *request = (ua_request){0};
    request->service = ua_get_envelope(&in, UA_REQUEST, &request->header);
    if (request->service != UA_HELLO) {
        get_header(&in, request);
    }
    switch (request->service) {
    case UA_HELLO:
        request->endpoint_url = ua_get_bytes(&in);
        break;
    case UA_OPEN_CHANNEL:
        get_open_channel(&in);
        break;
    case UA_CREATE_SESSION:
        get_create_session(&in, request);
        break;
    case UA_READ:
        get_read(&in, request);
        break;
    case UA_TRANSLATE_PATHS:
        get_translate_paths(&in, request);
        break;
    case UA_CALL:
        get_call(&in, request);
        break;
    case UA_ACTIVATE_SESSION:
    case UA_FAULT:
        break;
    }
    return !in.failed;
}
