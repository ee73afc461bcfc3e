#include "capture/tcp_order.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WAITING_SEGMENTS = 4096, MOST_WAITING_BYTES = 32 << 20 };

typedef struct tcp_waiting {
    struct tcp_waiting *later;
    uint32_t sequence;
    tcp_piece piece;
    uint8_t bytes[];
} tcp_waiting;

/* Sequence numbers wrap (RFC 9293, 3.4). */
static bool is_before(uint32_t a, uint32_t b) {
    return a - b > INT32_MAX;
}

/* `sequence` is not beyond the next byte. */
static void hand_over(tcp_order *self, uint32_t sequence, tcp_piece piece, const tcp_sink *sink) {
    size_t old_bytes = self->next - sequence;
    self->repeated_segments += old_bytes > 0 && piece.size_bytes > 1;
    if (old_bytes >= piece.size_bytes) {
        return;
    }
    bytes_take(&piece.bytes, bytes_least(old_bytes, piece.bytes.left_bytes));
    piece.size_bytes -= old_bytes;
    self->next += (uint32_t)piece.size_bytes;
    sink->take(sink->context, &piece);
}

/* Hands over the waiting segments that have become next, none of them ready before `ready_ns`. */
static void release(tcp_order *self, int64_t ready_ns, bool is_ever_ready, const tcp_sink *sink) {
    while (self->first != NULL && !is_before(self->next, self->first->sequence)) {
        tcp_waiting *segment = self->first;
        self->first = segment->later;
        self->waiting_count--;
        ready_ns = segment->piece.seen_ns > ready_ns ? segment->piece.seen_ns : ready_ns;
        segment->piece.ready_ns = is_ever_ready ? ready_ns : TCP_NEVER_READY;
        hand_over(self, segment->sequence, segment->piece, sink);
        *sink->waiting_bytes -= sizeof *segment + segment->piece.bytes.left_bytes;
        free(segment);
    }
}

static void pass_hole(tcp_order *self, uint32_t end, bool was_received, const tcp_sink *sink) {
    tcp_piece hole = {.size_bytes = end - self->next,
                      .is_hole = true,
                      .ready_ns = was_received ? 0 : TCP_NEVER_READY};
    hand_over(self, self->next, hole, sink);
}

static bool is_acknowledged(const tcp_order *self, uint32_t end) {
    return self->has_acknowledged && !is_before(self->acknowledged, end);
}

static void pass_first_hole(tcp_order *self, const tcp_sink *sink) {
    bool was_received = is_acknowledged(self, self->first->sequence);
    pass_hole(self, self->first->sequence, was_received, sink);
    release(self, INT64_MIN, was_received, sink);
}

void tcp_order_pass_holes(tcp_order *self, int64_t since_ns, const tcp_sink *sink) {
    while (self->first != NULL && self->first->piece.seen_ns <= since_ns &&
           is_acknowledged(self, self->first->sequence)) {
        pass_first_hole(self, sink);
    }
}

/* With no memory, the segment is as good as missing from the capture. */
static void keep_waiting(tcp_order *self, uint32_t sequence, tcp_piece piece,
                         const tcp_sink *sink) {
    tcp_waiting *segment = malloc(sizeof *segment + piece.bytes.left_bytes);
    if (segment == NULL) {
        return;
    }
    tcp_waiting **place = self->first != NULL && !is_before(sequence, self->last->sequence)
                              ? &self->last->later
                              : &self->first;
    while (*place != NULL && !is_before(sequence, (*place)->sequence)) {
        place = &(*place)->later;
    }
    *segment = (tcp_waiting){*place, sequence, piece};
    segment->piece.bytes.at = memcpy(segment->bytes, piece.bytes.at, piece.bytes.left_bytes);
    *place = segment;
    self->last = segment->later == NULL ? segment : self->last;
    self->waiting_count++;
    *sink->waiting_bytes += sizeof *segment + piece.bytes.left_bytes;
}

void tcp_order_add(tcp_order *self, const capture_packet *segment, const tcp_sink *sink) {
    bool is_opening = (segment->tcp_flags & TCP_SYN) != 0;
    uint32_t sequence = segment->sequence + is_opening;
    if (!self->has_started && (is_opening || segment->payload_bytes > 0)) {
        self->has_started = true;
        self->next = sequence;
    }
    if (segment->payload_bytes == 0) {
        return;
    }
    tcp_piece piece = {segment->payload, segment->payload_bytes, false, segment->time_ns,
                       segment->time_ns};
    if (!is_before(self->next, sequence)) {
        hand_over(self, sequence, piece, sink);
        release(self, segment->time_ns, true, sink);
    } else {
        keep_waiting(self, sequence, piece, sink);
    }
    while (self->first != NULL && (self->waiting_count > MOST_WAITING_SEGMENTS ||
                                   *sink->waiting_bytes > MOST_WAITING_BYTES)) {
        pass_first_hole(self, sink);
    }
}

void tcp_order_acknowledge(tcp_order *self, uint32_t acknowledged) {
    if (!self->has_acknowledged || is_before(self->acknowledged, acknowledged)) {
        self->acknowledged = acknowledged;
    }
    self->has_acknowledged = true;
}

void tcp_order_finish(tcp_order *self, const tcp_sink *sink) {
    while (self->first != NULL) {
        pass_first_hole(self, sink);
    }
    /* A FIN takes one number. */
    if (self->has_started && is_acknowledged(self, self->next + 2)) {
        pass_hole(self, self->acknowledged, true, sink);
    }
}
