#include "models/opcua/reassembly.h"

enum { SIZE_OFFSET_BYTES = 4, HEADER_BYTES = 8 };

/* True once `held` has `size_bytes`. */
static bool fill(ua_reassembly *held, ua_reader *stream, size_t size_bytes) {
    if (held->size_bytes < size_bytes) {
        size_t missing_bytes = size_bytes - held->size_bytes;
        ua_bytes part = ua_get_raw(stream, missing_bytes < stream->left_bytes ? missing_bytes
                                                                              : stream->left_bytes);
        ua_put_raw(held, part.bytes, part.size_bytes);
    }
    return held->size_bytes >= size_bytes;
}

static size_t size_in(const uint8_t *header) {
    return ua_get_u32(
        &(ua_reader){.bytes = header + SIZE_OFFSET_BYTES, .left_bytes = sizeof(uint32_t)});
}

static bool is_possible(const ua_reassembly *held, size_t size_bytes) {
    return size_bytes >= HEADER_BYTES && size_bytes <= held->capacity_bytes;
}

ua_bytes ua_next_message(ua_reassembly *held, ua_reader *stream) {
    /* Most messages come whole, and need no copy. */
    if (held->size_bytes == 0 && stream->left_bytes >= HEADER_BYTES) {
        size_t whole_bytes = size_in(stream->bytes);
        if (is_possible(held, whole_bytes) && whole_bytes <= stream->left_bytes) {
            return ua_get_raw(stream, whole_bytes);
        }
    }
    if (!fill(held, stream, HEADER_BYTES)) {
        return UA_NULL_BYTES;
    }
    size_t size_bytes = size_in(held->bytes);
    ua_expect(stream, is_possible(held, size_bytes));
    if (stream->failed || !fill(held, stream, size_bytes)) {
        return UA_NULL_BYTES;
    }
    held->size_bytes = 0;
    return (ua_bytes){held->bytes, size_bytes};
}
