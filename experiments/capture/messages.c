#include "experiments/capture/messages.h"

#include "sim_core/base/hash.h"

#include <string.h>

/* Ids of binary encodings, in namespace 0. Those of services run from SERVICE_FAULT to
 * LAST_SERVICE, except for two discovery services that were added later. */
enum { SERVICE_FAULT = 397, CALL_REQUEST = 712, CALL_RESPONSE = 715, LAST_SERVICE = 850 };
enum { FIRST_LATER_SERVICE = 12208, LAST_LATER_SERVICE = 12212 };

#define STATUS_BAD UINT32_C(0x80000000)

/* The id of a message's type, or 0 if the bytes cannot be that of a service. */
static uint32_t take_type_id(byte_cursor *in) {
    uint32_t form = bytes_little(in, 1);
    if (form != UA_NODE_FOUR_BYTE && form != UA_NODE_NUMERIC) {
        return 0;
    }
    uint32_t namespace_index = bytes_little(in, form);
    uint32_t id = bytes_little(in, 2 * (size_t)form);
    bool is_service = (id >= SERVICE_FAULT && id <= LAST_SERVICE) ||
                      (id >= FIRST_LATER_SERVICE && id <= LAST_LATER_SERVICE);
    return namespace_index == 0 && is_service ? id : 0;
}

/* OPC 10000-6, 5.2.2.12. */
static void skip_diagnostics(byte_cursor *in) {
    enum { INDEXES = 0x0F, ADDITIONAL_INFO = 0x10, INNER_STATUS = 0x20, INNER = 0x40 };
    for (uint32_t mask = INNER; (mask & INNER) != 0;) {
        mask = bytes_little(in, 1);
        bytes_take(in, 4 * (size_t)__builtin_popcount(mask & INDEXES));
        if ((mask & ADDITIONAL_INFO) != 0) {
            ua_get_bytes(in);
        }
        bytes_take(in, (mask & INNER_STATUS) != 0 ? 4 : 0);
    }
}

/* Whether the service or its first method reports a bad status, as far as that was captured. */
static bool has_bad_status(byte_cursor in) {
    bytes_take(&in, 12);
    if ((bytes_little(&in, 4) & STATUS_BAD) != 0) {
        return true;
    }
    skip_diagnostics(&in);
    ua_skip_strings(&in);
    ua_get_extension_object(&in, &(ua_node_id){0});
    uint32_t results = bytes_little(&in, 4);
    return results != 0 && results != UA_NULL_LENGTH && (bytes_little(&in, 4) & STATUS_BAD) != 0;
}

/* A hash of the object and the method that a request calls first, or 0 if they are cut off. */
static uint64_t read_method(byte_cursor in) {
    /* Skips the request header: the session's token, a time, a handle and flags, an audit entry, a
     * timeout and an additional header. */
    ua_get_node_id(&in);
    bytes_take(&in, 16);
    ua_get_bytes(&in);
    bytes_take(&in, 4);
    ua_get_extension_object(&in, &(ua_node_id){0});
    const uint8_t *start = in.bytes;
    bytes_take(&in, 4);
    ua_get_node_id(&in);
    ua_get_node_id(&in);
    return in.failed ? 0 : sim_hash_bytes(SIM_HASH_START, start, (size_t)(in.bytes - start));
}

static ua_message read_body(byte_cursor body) {
    ua_message message = {MESSAGE_OTHER, .is_readable = true};
    uint32_t type_id = take_type_id(&body);
    if (type_id == 0) {
        message = (ua_message){.kind = MESSAGE_NOISE};
    } else if (type_id == CALL_REQUEST) {
        message.kind = MESSAGE_CALL;
        message.method = read_method(body);
    } else if (type_id == CALL_RESPONSE || type_id == SERVICE_FAULT) {
        bool is_refusal = type_id == SERVICE_FAULT || has_bad_status(body);
        message.kind = is_refusal ? MESSAGE_REFUSAL : MESSAGE_CALL_RESPONSE;
    }
    return message;
}

static ua_message read_opening(byte_cursor in) {
    bytes_take(&in, 4);
    size_t length = bytes_little(&in, 4);
    length = bytes_least(length, in.left_bytes);
    const uint8_t *mark = memchr(in.bytes, '#', length);
    ua_message message = {.kind = MESSAGE_OPEN};
    if (mark != NULL) {
        message.policy = (byte_cursor){mark + 1, length - (size_t)(mark + 1 - in.bytes), false};
    }
    return message;
}

static void forget(message_joiner *self, size_t index) {
    self->count--;
    memmove(&self->under_way[index], &self->under_way[index + 1],
            (self->count - index) * sizeof self->under_way[0]);
}

/* Takes it off the list. False if it is not on it. */
static bool take_under_way(message_joiner *self, uint32_t request_id, message_start *found) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->under_way[i].request_id == request_id) {
            *found = self->under_way[i];
            forget(self, i);
            return true;
        }
    }
    return false;
}

static void extend(message_start *self, byte_cursor body, bool is_whole) {
    if (self->has_whole_chunks) {
        size_t size_bytes = bytes_least(body.left_bytes, sizeof self->start - self->kept_bytes);
        memcpy(self->start + self->kept_bytes, body.bytes, size_bytes);
        self->kept_bytes += (uint8_t)size_bytes;
    }
    self->has_whole_chunks &= is_whole;
}

/* A chunk's fourth letter is C if more are to come, F for the last, and A for an abort. */
static ua_message join(message_joiner *self, const ua_chunk *chunk, uint32_t request_id,
                       byte_cursor body) {
    uint8_t mark = chunk->start.bytes[3];
    message_start joined = {chunk->begun_ns, chunk->seen_ns, request_id, .has_whole_chunks = true};
    bool has_begun = take_under_way(self, request_id, &joined);
    joined.seen_ns = chunk->seen_ns > joined.seen_ns ? chunk->seen_ns : joined.seen_ns;
    if (has_begun || mark == 'C') {
        extend(&joined, body, chunk->is_whole);
        body = (byte_cursor){joined.start, joined.kept_bytes, false};
    }
    ua_message message = {.kind = MESSAGE_OTHER};
    if (mark == 'C') {
        if (self->count == MESSAGES_UNDER_WAY) {
            forget(self, 0);
        }
        self->under_way[self->count++] = joined;
    } else if (mark == 'A') {
        message.kind = MESSAGE_REFUSAL;
    } else {
        message = read_body(body);
    }
    message.request_id = request_id;
    message.begun_ns = joined.begun_ns;
    message.seen_ns = joined.seen_ns;
    return message;
}

/* A call of ReadSafetyData ends with its three arguments: two UInt32 and a Byte. */
static uint64_t read_safety_request(byte_cursor body) {
    enum { ARGUMENT_BYTES = 16, TYPE_BYTE = 3, TYPE_UINT32 = 7 };
    bytes_take(&body, body.left_bytes - ARGUMENT_BYTES);
    bool fits = bytes_little(&body, 4) == 3;
    uint64_t request = 0;
    for (size_t i = 0; i < 2; i++) {
        fits &= bytes_little(&body, 1) == TYPE_UINT32;
        request = request << 32 | bytes_little(&body, 4);
    }
    return fits && bytes_little(&body, 1) == TYPE_BYTE ? request : 0;
}

ua_message messages_add(message_joiner *self, const ua_chunk *chunk) {
    const uint8_t *type = chunk->start.bytes;
    byte_cursor in = chunk->start;
    bytes_take(&in, CHUNK_HEADER_BYTES);
    if (memcmp(type, "MSG", 3) == 0) {
        /* The channel, its token and the sequence number. */
        bytes_take(&in, 12);
        uint32_t request_id = bytes_little(&in, 4);
        ua_message message = join(self, chunk, request_id, in);
        if (message.kind == MESSAGE_CALL && chunk->is_whole) {
            message.safety_request = read_safety_request(in);
        }
        return message;
    }
    if (memcmp(type, "OPN", 3) == 0) {
        return read_opening(in);
    }
    return (ua_message){.kind = memcmp(type, "HEL", 3) == 0 ? MESSAGE_HELLO : MESSAGE_OTHER};
}
