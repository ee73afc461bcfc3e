/* Puts one direction of a TCP stream back in order, each byte once.
 *
 * Segments behind a hole wait. If the hole is filled, the network lost a segment, and the receiver
 * had to wait too. If the receiver acknowledges the hole, only the capture lost it. Each byte has
 * the time of its first copy. */
#pragma once

#include "experiments/capture/packet.h"

#define TCP_NEVER_READY INT64_MIN

/* The next `size_bytes` of the stream. */
typedef struct {
    /* As many of them as the capture has. */
    byte_cursor captured;
    size_t size_bytes;
    /* No packet of the capture stands for them, so of their times only TCP_NEVER_READY means
     * anything. */
    bool is_hole;
    /* When they were first seen, and when the receiver could read them. */
    int64_t seen_ns, ready_ns;
} tcp_piece;

/* Drops its first bytes, of which it has at least so many. */
void tcp_piece_drop(tcp_piece *self, size_t size_bytes);

/* Starts as all zero, with the first three members set. */
typedef struct {
    /* Gets the stream's pieces, in order. */
    void (*take)(void *context, tcp_piece piece);
    void *context;
    /* The memory of the waiting segments of all streams. */
    size_t *waiting_bytes;

    bool has_started, has_acknowledged;
    uint32_t next, acknowledged;
    uint64_t repeated_segments;
    struct tcp_waiting *first, *last;
    size_t waiting_count;
} tcp_order;

void tcp_order_add(tcp_order *self, const capture_packet *segment);

/* Whether the segment's data lies too far back to be a retransmission. */
bool tcp_order_is_foreign(const tcp_order *self, const capture_packet *segment);

/* The other side has all before `acknowledged`. */
void tcp_order_acknowledge(tcp_order *self, uint32_t acknowledged);

/* Gives up the acknowledged holes behind which a segment has waited since `since_ns` or longer.
 * It is not done at once, since a mirror port may deliver a segment after its acknowledgement. */
void tcp_order_pass_holes(tcp_order *self, int64_t since_ns);

/* Hands over what still waits, as TCP_NEVER_READY unless it was acknowledged, and frees it. */
void tcp_order_finish(tcp_order *self);
