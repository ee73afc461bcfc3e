/* Finds the chunks of OPC UA's TCP protocol (OPC 10000-6, 6.7.2 and 7.1.2) in one direction of a
 * stream, wherever that starts and whatever it lacks. Only the start of each is kept. */
#pragma once

#include "experiments/capture/tcp_order.h"

enum {
    CHUNK_HEADER_BYTES = 8,
    /* Up to the end of a body's type id. */
    CHUNK_TYPED_BYTES = 28,
    CHUNK_KEPT_BYTES = 320
};

typedef struct {
    /* From its three letters on, at least the header. */
    byte_cursor start;
    bool is_whole;
    /* When its first byte was seen; and the latest of its pieces' times. */
    int64_t begun_ns, seen_ns, ready_ns;
} ua_chunk;

/* Starts as {0}. */
typedef struct {
    /* See capture_counts.missing_bytes. */
    uint64_t missing_bytes;

    /* Private. */
    uint8_t start[CHUNK_KEPT_BYTES];
    size_t kept_bytes, passed_bytes;
    /* 0 until a header has been read. */
    size_t size_bytes;
    /* The chunk under way began where another ended. */
    bool is_in_step;
    int64_t begun_ns, seen_ns;
} chunk_finder;

/* Takes from `piece` up to the end of the next chunk, which holds until the next call. False when
 * the piece is used up. `is_new` is for the first call with each piece. */
bool chunks_next(chunk_finder *self, tcp_piece *piece, bool is_new, ua_chunk *chunk);
