#include "experiments/capture/messages.h"

#include "sim_core/base/hash.h"

#include <string.h>

/* Ids of binary encodings, in namespace 0. The services lie from the first to the last, but for two
 * that discovery gained later. */
enum { SERVICE_FAULT = 397, CALL_REQUEST = 712, CALL_RESPONSE = 715, LAST_SERVICE = 850 };
enum { FIRST_LATER_SERVICE = 12208, LAST_LATER_SERVICE = 12212 };
enum { NODE_TWO_BYTE, NODE_FOUR_BYTE, NODE_NUMERIC, NODE_STRING, NODE_GUID, NODE_OPAQUE };
#define STATUS_BAD UINT32_C(0x80000000)
#define NULL_LENGTH UINT32_MAX

/* 0 for what cannot be a service's. */
static uint32_t take_type_id(byte_cursor *in) {
    uint32_t form = bytes_little(in, 1);
    if (form != NODE_FOUR_BYTE && form != NODE_NUMERIC) {
        return 0;
    }
    uint32_t namespace_index = bytes_little(in, form);
    uint32_t id = bytes_little(in, 2 * (size_t)form);
    bool is_service = (id >= SERVICE_FAULT && id <= LAST_SERVICE) ||
                      (id >= FIRST_LATER_SERVICE && id <= LAST_LATER_SERVICE);
    return namespace_index == 0 && is_service ? id : 0;
}

static void skip_string(byte_cursor *in) {
    uint32_t length = bytes_little(in, 4);
    bytes_take(in, length == NULL_LENGTH ? 0 : length);
}

/* OPC 10000-6, 5.2.2.9. */
static void skip_node_id(byte_cursor *in) {
    static const size_t sizes_bytes[NODE_OPAQUE + 1] = {1, 3, 6, 2, 18, 2};
    uint32_t form = bytes_little(in, 1);
    bytes_take(in, form <= NODE_OPAQUE ? sizes_bytes[form] : SIZE_MAX);
    if (form == NODE_STRING || form == NODE_OPAQUE) {
        skip_string(in);
    }
}

/* A type id and, if its flag says so, a body. */
static void skip_additional_header(byte_cursor *in) {
    skip_node_id(in);
    if (bytes_little(in, 1) != 0) {
        skip_string(in);
    }
}

/* OPC 10000-6, 5.2.2.12. */
static void skip_diagnostics(byte_cursor *in) {
    enum { INDEXES = 0x0F, ADDITIONAL_INFO = 0x10, INNER_STATUS = 0x20, INNER = 0x40 };
    for (uint32_t mask = INNER; (mask & INNER) != 0;) {
        mask = bytes_little(in, 1);
        bytes_take(in, 4 * (size_t)__builtin_popcount(mask & INDEXES));
        if ((mask & ADDITIONAL_INFO) != 0) {
            skip_string(in);
        }
        bytes_take(in, (mask & INNER_STATUS) != 0 ? 4 : 0);
    }
}

/* By the service's result and the first method's, as far as they were captured. */
static bool has_bad_status(byte_cursor in) {
    bytes_take(&in, 12);
    if ((bytes_little(&in, 4) & STATUS_BAD) != 0) {
        return true;
    }
    skip_diagnostics(&in);
    uint32_t strings = bytes_little(&in, 4);
    for (uint32_t i = 0; strings != NULL_LENGTH && i < strings && !in.failed; i++) {
        skip_string(&in);
    }
    skip_additional_header(&in);
    uint32_t results = bytes_little(&in, 4);
    return results != 0 && results != NULL_LENGTH && (bytes_little(&in, 4) & STATUS_BAD) != 0;
}

/* Of the first, if a request calls several. */
static uint64_t read_method(byte_cursor in) {
    /* The session's token; a time, a handle and flags; an audit entry; a timeout. */
    skip_node_id(&in);
    bytes_take(&in, 16);
    skip_string(&in);
    bytes_take(&in, 4);
    skip_additional_header(&in);
    const uint8_t *start = in.at;
    bytes_take(&in, 4);
    skip_node_id(&in);
    skip_node_id(&in);
    return in.failed ? 0 : sim_hash_bytes(SIM_HASH_START, start, (size_t)(in.at - start));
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
    const uint8_t *mark = memchr(in.at, '#', length);
    ua_message message = {.kind = MESSAGE_OPEN};
    if (mark != NULL) {
        message.policy = (byte_cursor){mark + 1, length - (size_t)(mark + 1 - in.at), false};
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
        memcpy(self->start + self->kept_bytes, body.at, size_bytes);
        self->kept_bytes += (uint8_t)size_bytes;
    }
    self->has_whole_chunks &= is_whole;
}

/* A chunk's fourth letter is C if more are to come, F for the last, and A for an abort. */
static ua_message join(message_joiner *self, const ua_chunk *chunk, uint32_t request_id,
                       byte_cursor body) {
    uint8_t mark = chunk->start.at[3];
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
    const uint8_t *type = chunk->start.at;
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
