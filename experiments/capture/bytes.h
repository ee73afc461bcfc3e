/* Reading captured bytes. A cursor that runs out sets `failed` and gives zeros from then on, so
 * that a caller checks once. */
#ifndef EXPERIMENTS_CAPTURE_BYTES_H
#define EXPERIMENTS_CAPTURE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *at;
    size_t left_bytes;
    bool failed;
} byte_cursor;

static inline size_t bytes_least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Returns what it passed over, or NULL. */
static inline const uint8_t *bytes_take(byte_cursor *in, size_t size_bytes) {
    if (in->failed || size_bytes > in->left_bytes) {
        *in = (byte_cursor){in->at, 0, true};
        return NULL;
    }
    const uint8_t *start = in->at;
    /* An empty cursor, such as a hole's, may be NULL, to which not even 0 may be added. */
    if (size_bytes > 0) {
        in->at += size_bytes;
        in->left_bytes -= size_bytes;
    }
    return start;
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
        text[i] = (char)(name.at[i] >= ' ' && name.at[i] <= '~' ? name.at[i] : '?');
    }
    text[length] = '\0';
}

#endif
