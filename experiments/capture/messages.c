#include "capture/messages.h"

#include <string.h>

/* Ids of binary encodings, in namespace 0. Nearly all services lie from the first to the last. */
enum { SERVICE_FAULT = 397, CALL_REQUEST = 712, CALL_RESPONSE = 715, LAST_SERVICE = 850 };
enum { NODE_FOUR_BYTE = 1, NODE_NUMERIC = 2 };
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
    return namespace_index == 0 && id >= SERVICE_FAULT && id <= LAST_SERVICE ? id : 0;
}

static void skip_string(byte_cursor *in) {
    uint32_t length = bytes_little(in, 4);
    bytes_take(in, length == NULL_LENGTH ? 0 : length);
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
    /* The additional header: a numeric type id and, if its flag says so, a body. */
    uint32_t form = bytes_little(&in, 1);
    bytes_take(&in, form == 0 ? 1 : 3 * (size_t)form);
    if (bytes_little(&in, 1) != 0) {
        skip_string(&in);
    }
    uint32_t results = bytes_little(&in, 4);
    return form <= NODE_NUMERIC && results != 0 && results != NULL_LENGTH &&
           (bytes_little(&in, 4) & STATUS_BAD) != 0;
}

static message_kind kind_of_body(byte_cursor body) {
    switch (take_type_id(&body)) {
    case 0:
        return MESSAGE_NOISE;
    case CALL_REQUEST:
        return MESSAGE_CALL;
    case CALL_RESPONSE:
        return has_bad_status(body) ? MESSAGE_REFUSAL : MESSAGE_CALL_RESPONSE;
    case SERVICE_FAULT:
        return MESSAGE_REFUSAL;
    default:
        return MESSAGE_OTHER;
    }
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

/* `mark` is C for a chunk with more to come, F for the last, and A for an abort. */
static ua_message join(message_joiner *self, uint8_t mark, uint32_t request_id, byte_cursor body) {
    ua_message message = {.request_id = request_id};
    size_t index = 0;
    while (index < self->count && self->under_way[index].request_id != request_id) {
        index++;
    }
    if (index < self->count) {
        message.kind = self->under_way[index].kind;
        forget(self, index);
    } else if (mark == 'A') {
        message.kind = MESSAGE_REFUSAL;
    } else {
        message.kind = kind_of_body(body);
        message.is_readable = message.kind != MESSAGE_NOISE;
    }
    if (mark == 'C' && message.kind != MESSAGE_NOISE) {
        if (self->count == MESSAGES_UNDER_WAY) {
            forget(self, 0);
        }
        self->under_way[self->count].kind = message.kind;
        self->under_way[self->count++].request_id = request_id;
        message.kind = MESSAGE_OTHER;
    } else if (mark == 'A' && message.kind == MESSAGE_CALL_RESPONSE) {
        message.kind = MESSAGE_REFUSAL;
    } else if (mark == 'A' && message.kind == MESSAGE_CALL) {
        /* The client withdrew it. */
        message.kind = MESSAGE_OTHER;
    }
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
        ua_message message = join(self, type[3], request_id, in);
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
