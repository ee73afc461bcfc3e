#include "experiments/capture/tcp_order.h"
#include "sim_core/base/arena.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WAITING_SEGMENTS = 4096, MOST_WAITING_BYTES = 32 << 20 };
/* What a sender may have under way: without window scaling, and with it in common systems. */
enum { PLAIN_WINDOW_BYTES = 1 << 16, SCALED_WINDOW_BYTES = 1 << 24 };

/* In order, and none overlaps another. */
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

void tcp_piece_drop(tcp_piece *self, size_t size_bytes) {
    bytes_take(&self->captured, bytes_least(size_bytes, self->captured.left_bytes));
    self->size_bytes -= size_bytes;
}

static void hand_over(tcp_order *self, tcp_piece piece) {
    self->next += (uint32_t)piece.size_bytes;
    self->take(self->context, piece);
}

/* Hands over the waiting segments that have become next, none of them ready before `ready_ns`. */
static void release(tcp_order *self, int64_t ready_ns, bool is_ever_ready) {
    while (self->first != NULL && !is_before(self->next, self->first->sequence)) {
        tcp_waiting *segment = self->first;
        self->first = segment->later;
        self->waiting_count--;
        ready_ns = segment->piece.seen_ns > ready_ns ? segment->piece.seen_ns : ready_ns;
        segment->piece.ready_ns = is_ever_ready ? ready_ns : TCP_NEVER_READY;
        hand_over(self, segment->piece);
        *self->waiting_bytes -= sizeof *segment + segment->piece.captured.left_bytes;
        free(segment);
    }
}

static void pass_hole(tcp_order *self, uint32_t end, bool was_received) {
    tcp_piece hole = {.size_bytes = end - self->next,
                      .is_hole = true,
                      .ready_ns = was_received ? 0 : TCP_NEVER_READY};
    hand_over(self, hole);
}

static bool is_acknowledged(const tcp_order *self, uint32_t end) {
    return self->has_acknowledged && !is_before(self->acknowledged, end);
}

static void pass_first_hole(tcp_order *self) {
    bool was_received = is_acknowledged(self, self->first->sequence);
    pass_hole(self, self->first->sequence, was_received);
    release(self, INT64_MIN, was_received);
}

void tcp_order_pass_holes(tcp_order *self, int64_t since_ns) {
    while (self->first != NULL && self->first->piece.seen_ns <= since_ns &&
           is_acknowledged(self, self->first->sequence)) {
        pass_first_hole(self);
    }
}

/* Keeps the piece's first `size_bytes`. */
static void insert(tcp_order *self, tcp_waiting **place, uint32_t sequence, tcp_piece piece,
                   size_t size_bytes) {
    piece.size_bytes = size_bytes;
    piece.captured.left_bytes = bytes_least(piece.captured.left_bytes, size_bytes);
    tcp_waiting *segment = heap_alloc(1, sizeof *segment + piece.captured.left_bytes);
    *segment = (tcp_waiting){*place, sequence, piece};
    segment->piece.captured.bytes =
        memcpy(segment->bytes, piece.captured.bytes, piece.captured.left_bytes);
    *place = segment;
    self->last = segment->later == NULL ? segment : self->last;
    self->waiting_count++;
    *self->waiting_bytes += sizeof *segment + piece.captured.left_bytes;
}

/* How many bytes from `sequence` on lie before `end`. */
static size_t count_before(uint32_t sequence, uint32_t end, const tcp_piece *piece) {
    return is_before(sequence, end) ? bytes_least(end - sequence, piece->size_bytes) : 0;
}

static uint32_t end_of(const tcp_waiting *segment) {
    return segment->sequence + (uint32_t)segment->piece.size_bytes;
}

/* Keeps the parts that do not wait already. False if there was another. */
static bool keep_waiting(tcp_order *self, uint32_t sequence, tcp_piece piece) {
    tcp_waiting **place = self->first != NULL && !is_before(sequence, end_of(self->last))
                              ? &self->last->later
                              : &self->first;
    bool is_all_new = true;
    while (piece.size_bytes > 0) {
        size_t size_bytes =
            *place != NULL ? count_before(sequence, (*place)->sequence, &piece) : piece.size_bytes;
        if (size_bytes > 0) {
            insert(self, place, sequence, piece, size_bytes);
        } else {
            size_bytes = count_before(sequence, end_of(*place), &piece);
            is_all_new &= size_bytes == 0;
            place = &(*place)->later;
        }
        tcp_piece_drop(&piece, size_bytes);
        sequence += (uint32_t)size_bytes;
    }
    return is_all_new;
}

/* In mid-stream, what the other side has not yet acknowledged may still come. If it does not, it
 * was sent before the capture began. */
static void start(tcp_order *self, uint32_t sequence, bool is_opening) {
    self->has_started = true;
    self->next = sequence;
    if (!is_opening && self->has_acknowledged &&
        sequence - self->acknowledged < PLAIN_WINDOW_BYTES) {
        self->next = self->acknowledged;
        self->acknowledged = sequence;
    }
}

void tcp_order_add(tcp_order *self, const capture_packet *segment) {
    bool is_opening = (segment->tcp_flags & TCP_SYN) != 0;
    uint32_t sequence = segment->sequence + is_opening;
    if (!self->has_started && (is_opening || segment->payload_bytes > 0)) {
        start(self, sequence, is_opening);
    }
    if (segment->payload_bytes == 0) {
        return;
    }
    tcp_piece piece = {segment->payload, segment->payload_bytes, false, segment->time_ns,
                       segment->time_ns};
    size_t old_bytes = count_before(sequence, self->next, &piece);
    tcp_piece_drop(&piece, old_bytes);
    sequence += (uint32_t)old_bytes;
    bool is_all_new = old_bytes == 0;
    if (self->first == NULL && sequence == self->next && piece.size_bytes > 0) {
        hand_over(self, piece);
    } else {
        is_all_new &= keep_waiting(self, sequence, piece);
        release(self, segment->time_ns, true);
    }
    /* A keep-alive repeats one byte. */
    self->repeated_segments += !is_all_new && segment->payload_bytes > 1;
    while (self->first != NULL && (self->waiting_count > MOST_WAITING_SEGMENTS ||
                                   *self->waiting_bytes > MOST_WAITING_BYTES)) {
        pass_first_hole(self);
    }
}

bool tcp_order_is_foreign(const tcp_order *self, const capture_packet *segment) {
    return self->has_started && segment->payload_bytes > 0 &&
           is_before(segment->sequence, self->next) &&
           self->next - segment->sequence > SCALED_WINDOW_BYTES;
}

void tcp_order_acknowledge(tcp_order *self, uint32_t acknowledged) {
    if (!self->has_acknowledged || is_before(self->acknowledged, acknowledged)) {
        self->acknowledged = acknowledged;
    }
    self->has_acknowledged = true;
}

void tcp_order_finish(tcp_order *self) {
    while (self->first != NULL) {
        pass_first_hole(self);
    }
    /* A FIN takes one number. */
    if (self->has_started && is_acknowledged(self, self->next + 2)) {
        pass_hole(self, self->acknowledged, true);
    }
}
