/* What requests and responses share: the framing up to the service's type id, and the parts of
 * their bodies that are alike. It is inline, so that a reader or writer can stay in registers. */
#pragma once

#include "models/opcua/message.h"

#define UA_SECURITY_POLICY_NONE "http://opcfoundation.org/UA/SecurityPolicy#None"
#define UA_ANONYMOUS_POLICY "anonymous"

enum {
    UA_SECURITY_MODE_NONE = 1,
    UA_CHANNEL_LIFETIME_MS = 600000,
    UA_SESSION_TIMEOUT_MS = 60000,
};

/* For the four entry points, which run for every message. */
#define UA_ALL_INLINE __attribute__((flatten))

typedef enum { UA_REQUEST, UA_RESPONSE } ua_direction;

enum { UA_REQUEST_SPDU_ARGUMENTS = 3, UA_RESPONSE_SPDU_ARGUMENTS = 9 };
enum { UA_KIND_BYTES = 4, UA_NONCE_BYTES = 32, UA_TEXT_HAS_LOCALE = 1, UA_TEXT_HAS_TEXT = 2 };

/* The NodeIds of each service's binary encodings, by ua_direction. */
static const uint32_t ua_type_ids[][2] = {
    [UA_OPEN_CHANNEL] = {446, 449},
    [UA_CREATE_SESSION] = {461, 464},
    [UA_ACTIVATE_SESSION] = {467, 470},
    [UA_READ] = {631, 634},
    [UA_TRANSLATE_PATHS] = {554, 557},
    [UA_CALL] = {712, 715},
    [UA_FAULT] = {0, 397},
};

/* The message type, and F for a final chunk. */
static inline uint32_t ua_kind_of(ua_direction direction, ua_service service) {
    const char *kind = service == UA_OPEN_CHANNEL ? "OPNF" : "MSGF";
    if (service == UA_HELLO) {
        kind = direction == UA_REQUEST ? "HELF" : "ACKF";
    }
    return ua_get_u32(&(ua_reader){.bytes = (const uint8_t *)kind, .left_bytes = UA_KIND_BYTES});
}

/* For UA_HELLO this includes the buffer sizes. */
static inline void ua_put_envelope(ua_writer *out, ua_direction direction, ua_service service,
                                   const ua_header *header) {
    ua_put_u32(out, ua_kind_of(direction, service));
    ua_put_u32(out, 0); /* size, filled in at the end */
    if (service == UA_HELLO) {
        ua_put_u32(out, 0);                    /* protocol version */
        ua_put_u32(out, UA_MAX_MESSAGE_BYTES); /* receive buffer */
        ua_put_u32(out, UA_MAX_MESSAGE_BYTES); /* send buffer */
        ua_put_u32(out, UA_MAX_MESSAGE_BYTES); /* longest message */
        ua_put_u32(out, 1);                    /* most chunks */
        return;
    }
    ua_put_u32(out, header->channel_id);
    if (service == UA_OPEN_CHANNEL) {
        ua_put_bytes(out, ua_text(UA_SECURITY_POLICY_NONE));
        ua_put_bytes(out, UA_NULL_BYTES); /* sender's certificate */
        ua_put_bytes(out, UA_NULL_BYTES); /* receiver's thumbprint */
    } else {
        ua_put_u32(out, header->token_id);
    }
    ua_put_u32(out, header->sequence_number);
    ua_put_u32(out, header->request_id);
    ua_put_node_id(out, UA_NODE(0, ua_type_ids[service][direction]));
}

static inline ua_service ua_get_service(ua_reader *in, ua_direction direction) {
    ua_node_id type = ua_get_node_id(in);
    ua_expect(in, type.namespace_index == 0 && type.number != 0);
    /* The frequent ones come last. */
    for (ua_service service = UA_FAULT; service > UA_HELLO; service--) {
        if (type.number == ua_type_ids[service][direction]) {
            return service;
        }
    }
    ua_expect(in, false);
    return UA_FAULT;
}

static inline ua_service ua_get_envelope(ua_reader *in, ua_direction direction, ua_header *header) {
    size_t size_bytes = in->left_bytes;
    uint32_t kind = ua_get_u32(in);
    ua_expect(in, ua_get_u32(in) == size_bytes);
    if (kind == ua_kind_of(direction, UA_HELLO)) {
        ua_get_raw(in, 5 * sizeof(uint32_t));
        return UA_HELLO;
    }
    header->channel_id = ua_get_u32(in);
    if (kind == ua_kind_of(direction, UA_OPEN_CHANNEL)) {
        ua_expect(in, ua_bytes_equal(ua_get_bytes(in), ua_text(UA_SECURITY_POLICY_NONE)));
        ua_get_bytes(in);
        ua_get_bytes(in);
    } else {
        header->token_id = ua_get_u32(in);
    }
    header->sequence_number = ua_get_u32(in);
    header->request_id = ua_get_u32(in);
    ua_service service = ua_get_service(in, direction);
    ua_expect(in, kind == ua_kind_of(direction, service));
    return service;
}

/* Fills in the message's size, and returns it; 0 if it did not fit. */
static inline size_t ua_close_envelope(ua_writer *out) {
    if (out->failed) {
        return 0;
    }
    ua_writer size_field = {.bytes = out->bytes + UA_KIND_BYTES,
                            .capacity_bytes = sizeof(uint32_t)};
    ua_put_u32(&size_field, (uint32_t)out->size_bytes);
    return out->size_bytes;
}

static inline void ua_put_application(ua_writer *out, ua_direction sender) {
    bool is_client = sender == UA_REQUEST;
    ua_put_bytes(out, ua_text(is_client ? "urn:sclsim:client" : UA_SERVER_URI));
    ua_put_bytes(out, ua_text("urn:sclsim"));
    ua_put_u8(out, UA_TEXT_HAS_TEXT);
    ua_put_bytes(out, ua_text("sclsim"));
    ua_put_u32(out, is_client);       /* application type */
    ua_put_bytes(out, UA_NULL_BYTES); /* gateway */
    ua_put_bytes(out, UA_NULL_BYTES); /* discovery profile */
    ua_put_u32(out, 0);               /* discovery URLs */
}

static inline void ua_skip_application(ua_reader *in) {
    ua_get_bytes(in);
    ua_get_bytes(in);
    uint8_t name_parts = ua_get_u8(in);
    if (name_parts & UA_TEXT_HAS_LOCALE) {
        ua_get_bytes(in);
    }
    if (name_parts & UA_TEXT_HAS_TEXT) {
        ua_get_bytes(in);
    }
    ua_get_u32(in);
    ua_get_bytes(in);
    ua_get_bytes(in);
    ua_skip_strings(in);
}

/* With security None, nonces are not secret and signatures are empty. */
static inline void ua_put_nonce(ua_writer *out) {
    static const uint8_t nonce[UA_NONCE_BYTES];
    ua_put_bytes(out, (ua_bytes){nonce, sizeof nonce});
}

static inline void ua_put_no_signature(ua_writer *out) {
    ua_put_bytes(out, UA_NULL_BYTES); /* algorithm */
    ua_put_bytes(out, UA_NULL_BYTES);
}

/* Method arguments, each a Variant. */
static inline void ua_put_byte_argument(ua_writer *out, uint8_t value) {
    ua_put_u8(out, UA_TYPE_BYTE);
    ua_put_u8(out, value);
}

static inline void ua_put_u32_argument(ua_writer *out, uint32_t value) {
    ua_put_u8(out, UA_TYPE_UINT32);
    ua_put_u32(out, value);
}

static inline uint8_t ua_get_byte_argument(ua_reader *in) {
    ua_expect(in, ua_get_u8(in) == UA_TYPE_BYTE);
    return ua_get_u8(in);
}

static inline uint32_t ua_get_u32_argument(ua_reader *in) {
    ua_expect(in, ua_get_u8(in) == UA_TYPE_UINT32);
    return ua_get_u32(in);
}

static inline void ua_put_request_spdu(ua_writer *out, const scl_request *spdu) {
    ua_put_u32_argument(out, spdu->consumer_id);
    ua_put_u32_argument(out, spdu->monitoring_number);
    ua_put_byte_argument(out, spdu->flags);
}

static inline void ua_get_request_spdu(ua_reader *in, scl_request *spdu) {
    spdu->consumer_id = ua_get_u32_argument(in);
    spdu->monitoring_number = ua_get_u32_argument(in);
    spdu->flags = ua_get_byte_argument(in);
}
