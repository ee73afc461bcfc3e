/* Reads captured bytes with the cursor of the OPC UA decoder. A cursor that runs out sets `failed`
 * and gives zeros from then on, so that a caller checks once. */
#pragma once

#include "models/opcua/binary.h"

typedef ua_reader byte_cursor;

static inline size_t bytes_least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Returns what it passed over, or NULL. */
static inline const uint8_t *bytes_take(byte_cursor *in, size_t size_bytes) {
    /* An empty cursor, such as a hole's, may be NULL, to which not even 0 may be added. */
    return size_bytes > 0 ? ua_get_raw(in, size_bytes).bytes : in->bytes;
}

/* A number of at most 8 bytes, in the network's order or in OPC UA's. */
static inline uint64_t bytes_number(byte_cursor *in, size_t size_bytes, bool is_big_endian) {
    const uint8_t *bytes = bytes_take(in, size_bytes);
    uint64_t number = 0;
    for (size_t i = 0; bytes != NULL && i < size_bytes; i++) {
        number = number << 8 | bytes[is_big_endian ? i : size_bytes - 1 - i];
    }
    return number;
}

static inline uint32_t bytes_big(byte_cursor *in, size_t size_bytes) {
    return (uint32_t)bytes_number(in, size_bytes, true);
}

static inline uint32_t bytes_little(byte_cursor *in, size_t size_bytes) {
    return (uint32_t)bytes_number(in, size_bytes, false);
}

/* Copies a name off the wire as printable ASCII, cut to fit. */
static inline void bytes_copy_name(byte_cursor name, char *text, size_t room_bytes) {
    size_t length = bytes_least(name.left_bytes, room_bytes - 1);
    for (size_t i = 0; i < length; i++) {
        text[i] = (char)(name.bytes[i] >= ' ' && name.bytes[i] <= '~' ? name.bytes[i] : '?');
    }
    text[length] = '\0';
}
