#include "experiments/capture/chunks.h"

#include <string.h>

/* The last byte of such a size is 0 to 3, so text is never taken for a header. */
enum { LARGEST_CHUNK_BYTES = 64 << 20, SMALLEST_CHUNK_BYTES = 16, TYPE_BYTES = 4 };

/* Whether a header can start so. */
static bool may_start_chunk(const uint8_t *bytes, size_t size_bytes) {
    static const char types[][TYPE_BYTES + 1] = {"MSGF", "MSGC", "MSGA", "OPNF", "OPNC",
                                                 "CLOF", "HELF", "ACKF", "ERRF", "RHEF"};
    bool is_known = false;
    for (size_t i = 0; !is_known && i < sizeof types / sizeof types[0]; i++) {
        is_known = (uint8_t)types[i][0] == bytes[0] &&
                   memcmp(types[i], bytes, bytes_least(size_bytes, TYPE_BYTES)) == 0;
    }
    if (!is_known || size_bytes < CHUNK_HEADER_BYTES) {
        return is_known;
    }
    uint32_t chunk_bytes = bytes_little(&(byte_cursor){bytes + TYPE_BYTES, 4, false}, 4);
    return chunk_bytes >= SMALLEST_CHUNK_BYTES && chunk_bytes < LARGEST_CHUNK_BYTES;
}

/* How many bytes come before the first that may start a chunk. */
static size_t count_strays(const uint8_t *bytes, size_t size_bytes) {
    static const bool is_initial[256] = {['M'] = true, ['O'] = true, ['C'] = true, ['H'] = true,
                                         ['A'] = true, ['E'] = true, ['R'] = true};
    size_t count = 0;
    while (count < size_bytes &&
           !(is_initial[bytes[count]] && may_start_chunk(bytes + count, size_bytes - count))) {
        count++;
    }
    return count;
}

static void start_over(chunk_finder *self, bool is_in_step) {
    self->kept_bytes = self->passed_bytes = self->size_bytes = 0;
    self->is_in_step = is_in_step;
}

/* Passes `size_bytes` of the chunk, all captured or none. */
static void pass(chunk_finder *self, tcp_piece *piece, size_t size_bytes) {
    if (self->kept_bytes == self->passed_bytes && piece->captured.left_bytes > 0) {
        size_t kept_bytes = bytes_least(size_bytes, CHUNK_KEPT_BYTES - self->kept_bytes);
        memcpy(self->start + self->kept_bytes, piece->captured.bytes, kept_bytes);
        self->kept_bytes += kept_bytes;
    }
    if (self->passed_bytes == 0) {
        self->begun_ns = self->seen_ns = piece->seen_ns;
    } else if (!piece->is_hole && piece->seen_ns > self->seen_ns) {
        self->seen_ns = piece->seen_ns;
    }
    self->passed_bytes += size_bytes;
    tcp_piece_drop(piece, size_bytes);
}

static void find_header(chunk_finder *self, tcp_piece *piece) {
    if (self->kept_bytes == 0) {
        size_t stray_bytes = count_strays(piece->captured.bytes, piece->captured.left_bytes);
        self->is_in_step &= stray_bytes == 0;
        tcp_piece_drop(piece, stray_bytes);
    }
    pass(self, piece,
         bytes_least(CHUNK_HEADER_BYTES - self->kept_bytes, piece->captured.left_bytes));
    size_t stray_bytes = count_strays(self->start, self->kept_bytes);
    if (stray_bytes > 0) {
        self->is_in_step = false;
        self->passed_bytes = self->kept_bytes -= stray_bytes;
        memmove(self->start, self->start + stray_bytes, self->kept_bytes);
    } else if (self->kept_bytes == CHUNK_HEADER_BYTES) {
        self->size_bytes = bytes_little(&(byte_cursor){self->start + TYPE_BYTES, 4, false}, 4);
    }
}

bool chunks_next(chunk_finder *self, tcp_piece *piece, bool is_new, ua_chunk *chunk) {
    /* A header that was found by searching may be a lookalike within some message's data. */
    if (is_new && !self->is_in_step && piece->captured.left_bytes >= CHUNK_HEADER_BYTES &&
        may_start_chunk(piece->captured.bytes, piece->captured.left_bytes)) {
        start_over(self, false);
    }
    while (piece->size_bytes > 0) {
        size_t captured_bytes = piece->captured.left_bytes;
        if (self->size_bytes == 0 && captured_bytes > 0) {
            find_header(self, piece);
            continue;
        }
        size_t rest_bytes = self->size_bytes - self->passed_bytes;
        bool is_unreadable = captured_bytes == 0 && self->kept_bytes < CHUNK_TYPED_BYTES;
        if (is_unreadable || (piece->is_hole && piece->size_bytes >= rest_bytes)) {
            self->missing_bytes += piece->ready_ns != TCP_NEVER_READY ? piece->size_bytes : 0;
            start_over(self, false);
            return false;
        }
        pass(self, piece,
             bytes_least(rest_bytes, captured_bytes > 0 ? captured_bytes : piece->size_bytes));
        if (self->passed_bytes == self->size_bytes) {
            *chunk = (ua_chunk){{self->start, self->kept_bytes, false},
                                self->kept_bytes == self->size_bytes,
                                self->begun_ns,
                                self->seen_ns,
                                piece->ready_ns};
            start_over(self, true);
            return true;
        }
    }
    return false;
}
