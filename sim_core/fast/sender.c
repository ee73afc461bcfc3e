/* TCP's sending half: NewReno (RFC 5681, RFC 6582) with limited transmit (RFC 3042). Instead of
 * inflating the window, each duplicate ACK takes one segment out of the flight. */
#include "sim_core/fast/round_trip.h"

#include <assert.h>
#include <string.h>

enum { SEGMENT_BYTES = SIM_TCP_SEGMENT_BYTES, DUPLICATE_ACK_THRESHOLD = 3 };

static uint32_t fewer_bytes(uint64_t one_bytes, uint64_t other_bytes) {
    return (uint32_t)(one_bytes < other_bytes ? one_bytes : other_bytes);
}

static uint32_t kept_bytes(const packet *segment) {
    return (uint32_t)(packet_end(segment) - segment->kept_from);
}

static void append(packet_list *list, packet *segment) {
    segment->next = NULL;
    *(list->first == NULL ? &list->first : &list->last->next) = segment;
    list->last = segment;
}

/* Removes what lies before `offset` from the list at `link`. */
static inline void drop_to(connection *self, packet **link, uint64_t offset) {
    packet *first = *link;
    while (first != NULL && packet_end(first) <= offset) {
        packet *next = first->next;
        packet_release(&self->net->packets, first);
        first = next;
    }
    if (first != NULL) {
        first->kept_from = offset;
    }
    *link = first;
}

static inline packet *new_segment(connection *self, uint64_t offset, uint32_t size_bytes) {
    packet *segment = packet_take(&self->net->packets, size_bytes);
    segment->offset = segment->kept_from = offset;
    segment->is_presumed_delivered = false;
    return segment;
}

/* Moves the first bytes of the list at `link` into a new segment. */
static packet *cut(connection *self, packet **link, uint32_t size_bytes) {
    assert(*link != NULL);
    packet *segment = new_segment(self, (*link)->kept_from, size_bytes);
    uint32_t filled_bytes = 0;
    for (const packet *part = *link; filled_bytes < size_bytes; part = part->next) {
        assert(part != NULL);
        uint32_t part_bytes = fewer_bytes(kept_bytes(part), size_bytes - filled_bytes);
        memcpy(&segment->bytes[filled_bytes], &part->bytes[part->kept_from - part->offset],
               part_bytes);
        filled_bytes += part_bytes;
    }
    drop_to(self, link, packet_end(segment));
    return segment;
}

void connection_signal(connection *self, packet_kind kind) {
    packet *segment = packet_take(&self->net->packets, 0);
    /* Only a tap reads it. Until the handshake ends, it is the SYN's, just before the stream. */
    segment->offset = self->state == TCP_ESTABLISHED ? self->sent_to : UINT64_MAX;
    connection_emit(self, segment, kind);
}

void sender_init(connection *self) {
    self->window_bytes = SIM_TCP_INITIAL_WINDOW_SEGMENTS * SEGMENT_BYTES;
    self->slow_start_threshold_bytes = SIM_SOCKET_BUFFER_BYTES;
    self->retries_left = SIM_TCP_DATA_RETRIES;
    self->trip.smoothed_ns = SIM_TCP_INITIAL_RTO_NS;
    self->trip.timeout_ns = later_ns(SIM_TCP_INITIAL_RTO_NS, self->settings.min_rto_ns);
}

void sender_clear(connection *self) {
    drop_to(self, &self->sent.first, UINT64_MAX);
    drop_to(self, &self->unsent.first, UINT64_MAX);
}

static bool is_untroubled(const connection *self) {
    return self->repair == REPAIR_NONE && self->duplicate_acks == 0;
}

static uint32_t flight_bytes(const connection *self) {
    return (uint32_t)(self->sent_to - self->acked_to) - self->presumed_delivered_bytes -
           self->presumed_lost_bytes;
}

/* No segment is made smaller to fit the window. */
static bool fits_window(const connection *self, uint32_t size_bytes) {
    return flight_bytes(self) + size_bytes <= self->window_bytes;
}

static bool may_send_new(const connection *self, uint32_t size_bytes) {
    return fits_window(self, size_bytes) &&
           !(self->settings.nagle && size_bytes < SEGMENT_BYTES && self->sent_to > self->acked_to);
}

__attribute__((always_inline)) static inline void transmit(connection *self, packet *segment) {
    if (!timeout_is_set(&self->retransmission)) {
        timeout_set(&self->retransmission, self->net, self->trip.timeout_ns);
    }
    segment->holders++;
    connection_emit(self, segment, PACKET_SEGMENT);
}

__attribute__((always_inline)) static inline void send_new(connection *self, packet *segment) {
    append(&self->sent, segment);
    self->sent_to += segment->size_bytes;
    segment->sent_ns = self->net->run->now_ns;
    sim_note_transmission(self->owner, self->sent_to);
    transmit(self, segment);
}

/* Sends a copy, since the original may still be on its way. */
static void send_again(connection *self, packet **link, uint32_t size_bytes) {
    packet *segment = cut(self, link, size_bytes);
    segment->next = *link;
    *link = segment;
    if (segment->next == NULL) {
        self->sent.last = segment;
    }
    segment->sent_ns = SIM_NEVER;
    transmit(self, segment);
}

/* Two small segments go again as one. False if the window holds some back. */
static bool resend_lost(connection *self) {
    packet **link = &self->sent.first;
    while (self->presumed_lost_bytes > 0) {
        uint64_t offset = self->repair_to - self->presumed_lost_bytes;
        if (!fits_window(self, fewer_bytes(self->written_to - offset, SEGMENT_BYTES))) {
            return false;
        }
        while ((*link)->kept_from < offset) {
            link = &(*link)->next;
        }
        const packet *last = packet_end(*link) < self->repair_to ? (*link)->next : *link;
        uint32_t size_bytes = fewer_bytes(packet_end(last) - offset, SEGMENT_BYTES);
        self->presumed_lost_bytes -= size_bytes;
        send_again(self, link, size_bytes);
    }
    return true;
}

void sender_push(connection *self) {
    if (!resend_lost(self)) {
        return;
    }
    while (self->unsent.first != NULL) {
        packet *segment = self->unsent.first;
        uint32_t size_bytes = fewer_bytes(self->written_to - self->sent_to, SEGMENT_BYTES);
        if (!may_send_new(self, size_bytes)) {
            return;
        }
        if (segment->kept_from == segment->offset && segment->size_bytes == size_bytes) {
            self->unsent.first = segment->next;
        } else {
            segment = cut(self, &self->unsent.first, size_bytes);
        }
        send_new(self, segment);
    }
}

/* Fills up the last packet first, or many tiny writes would take a packet each. */
static void store(connection *self, const uint8_t *bytes, uint32_t size_bytes) {
    while (size_bytes > 0) {
        packet *last = self->unsent.last;
        uint32_t room_bytes =
            self->unsent.first == NULL
                ? 0
                : fewer_bytes(packet_capacity_bytes(last->is_large), SEGMENT_BYTES) -
                      last->size_bytes;
        uint32_t part_bytes = fewer_bytes(size_bytes, room_bytes > 0 ? room_bytes : SEGMENT_BYTES);
        if (room_bytes > 0) {
            last->size_bytes += part_bytes;
        } else {
            last = new_segment(self, self->written_to, part_bytes);
            append(&self->unsent, last);
        }
        memcpy(&last->bytes[last->size_bytes - part_bytes], bytes, part_bytes);
        self->written_to += part_bytes;
        bytes += part_bytes;
        size_bytes -= part_bytes;
    }
}

static void store_and_push(connection *self, const uint8_t *bytes, size_t size_bytes) {
    store(self, bytes, (uint32_t)size_bytes);
    if (self->state == TCP_ESTABLISHED) {
        sender_push(self);
    }
}

RARELY_CALLED static bool write_behind(connection *self, const uint8_t *bytes, size_t size_bytes) {
    if (size_bytes > SIM_SOCKET_BUFFER_BYTES - (self->written_to - self->acked_to)) {
        return false;
    }
    size_t first_bytes = sim_first_write_bytes(&self->settings, self->listener != NULL, size_bytes);
    store_and_push(self, bytes, first_bytes);
    if (first_bytes < size_bytes) {
        store_and_push(self, &bytes[first_bytes], size_bytes - first_bytes);
    }
    return true;
}

/* Whether a write is one segment that may leave at once. What fits the window fits the buffer. */
static bool may_skip_buffer(const connection *self, size_t size_bytes) {
    return size_bytes > 0 && size_bytes <= SEGMENT_BYTES && self->state == TCP_ESTABLISHED &&
           self->unsent.first == NULL && is_untroubled(self) &&
           may_send_new(self, (uint32_t)size_bytes);
}

bool sender_write(connection *self, const uint8_t *bytes, size_t size_bytes) {
    if (!may_skip_buffer(self, size_bytes) || self->settings.split_writes != SIM_SPLIT_NONE) {
        return write_behind(self, bytes, size_bytes);
    }
    packet *segment = new_segment(self, self->written_to, (uint32_t)size_bytes);
    self->written_to += size_bytes;
    memcpy(segment->bytes, bytes, size_bytes);
    send_new(self, segment);
    return true;
}

/* The first segment is the one that is missing, so it is never marked. */
static void presume_one_delivered(connection *self) {
    packet *segment = self->sent.first->next;
    while (segment != NULL && segment->is_presumed_delivered) {
        segment = segment->next;
    }
    if (segment != NULL) {
        segment->is_presumed_delivered = true;
        self->presumed_delivered_bytes += kept_bytes(segment);
    }
}

static void forget_duplicate_acks(connection *self) {
    for (packet *segment = self->sent.first; segment != NULL; segment = segment->next) {
        segment->is_presumed_delivered = false;
    }
    self->presumed_delivered_bytes = 0;
    self->duplicate_acks = 0;
}

static void begin_repair(connection *self, repair_state repair, uint32_t in_flight_bytes) {
    self->repair = repair;
    self->repair_to = self->sent_to;
    self->has_seen_partial_ack = false;
    self->slow_start_threshold_bytes =
        in_flight_bytes > 4 * SEGMENT_BYTES ? in_flight_bytes / 2 : 2 * SEGMENT_BYTES;
}

static void resend_first(connection *self) {
    send_again(self, &self->sent.first, kept_bytes(self->sent.first));
}

void sender_take_duplicate_ack(connection *self) {
    if (self->sent.first == NULL || self->repair == REPAIR_AFTER_TIMEOUT) {
        return;
    }
    presume_one_delivered(self);
    if (self->repair == REPAIR_NONE && ++self->duplicate_acks == DUPLICATE_ACK_THRESHOLD) {
        /* The missing segment counts as a full one. */
        begin_repair(self, REPAIR_FAST,
                     flight_bytes(self) - kept_bytes(self->sent.first) + SEGMENT_BYTES);
        self->window_bytes = self->slow_start_threshold_bytes;
        resend_first(self);
    }
}

void sender_time_out(connection *self) {
    self->retries_left--;
    begin_repair(self, REPAIR_AFTER_TIMEOUT, flight_bytes(self));
    forget_duplicate_acks(self);
    self->presumed_lost_bytes = (uint32_t)(self->sent_to - self->acked_to);
    self->window_bytes = SEGMENT_BYTES;
    int64_t doubled_ns = 2 * self->trip.timeout_ns;
    self->trip.timeout_ns = doubled_ns < LONGEST_BACK_OFF_NS ? doubled_ns : LONGEST_BACK_OFF_NS;

    sender_push(self);
}

/* The first segment of an ACK goes to slow start, and the rest to congestion avoidance. */
static inline void open_window(connection *self, uint32_t acked_segments) {
    if (acked_segments == 0 || self->window_bytes == SIM_SOCKET_BUFFER_BYTES) {
        return;
    }
    if (self->window_bytes < self->slow_start_threshold_bytes) {
        self->window_bytes += SEGMENT_BYTES;
        acked_segments--;
    }
    if (self->window_bytes >= self->slow_start_threshold_bytes && acked_segments > 0) {
        self->window_bytes += SEGMENT_BYTES * SEGMENT_BYTES / self->window_bytes;
    }
    self->window_bytes = fewer_bytes(self->window_bytes, SIM_SOCKET_BUFFER_BYTES);
}

static inline void restart_timeout(connection *self) {
    round_trip_reset_timeout(self);
    if (self->acked_to == self->written_to) {
        timeout_cancel(&self->retransmission);
    } else {
        timeout_set(&self->retransmission, self->net, self->trip.timeout_ns);
    }
}

/* RFC 6582, 3.2, step 3. Only the first one restarts the timer. */
static void take_partial_ack(connection *self) {
    self->presumed_delivered_bytes = 0;
    for (const packet *segment = self->sent.first->next;
         segment != NULL && segment->is_presumed_delivered; segment = segment->next) {
        self->presumed_delivered_bytes += kept_bytes(segment);
    }
    if (self->sent.first->is_presumed_delivered) {
        /* Its duplicate ACK must have been for a later one. */
        presume_one_delivered(self);
    }
    resend_first(self);
    if (!self->has_seen_partial_ack) {
        self->has_seen_partial_ack = true;
        restart_timeout(self);
    }
}

/* Segments sent before a timeout give no sample of the round trip, but later ones still do. */
static const packet *oldest_timed(const connection *self) {
    const packet *oldest = self->sent.first;
    while (self->repair == REPAIR_AFTER_TIMEOUT && oldest != NULL &&
           oldest->offset < self->repair_to) {
        oldest = oldest->next;
    }
    return oldest;
}

RARELY_CALLED static void take_ack_after_loss(connection *self, uint32_t acked_bytes,
                                              uint32_t acked_segments) {
    if (round_trip_take_ack(self, oldest_timed(self), self->acked_to)) {
        round_trip_reset_timeout(self);
    }
    drop_to(self, &self->sent.first, self->acked_to);
    bool is_partial = self->acked_to < self->repair_to;
    if (self->repair == REPAIR_FAST && is_partial) {
        take_partial_ack(self);
        return;
    }
    forget_duplicate_acks(self);
    if (is_partial) {
        self->presumed_lost_bytes =
            fewer_bytes(self->presumed_lost_bytes, self->repair_to - self->acked_to);
    } else if (self->repair != REPAIR_NONE) {
        uint64_t counted_bytes =
            self->repair == REPAIR_FAST ? acked_bytes : self->acked_to - self->repair_to;
        acked_segments = (uint32_t)(counted_bytes / SEGMENT_BYTES);
        self->presumed_lost_bytes = 0;
        self->repair = REPAIR_NONE;
    }
    open_window(self, acked_segments);
    restart_timeout(self);
}

void sender_take_ack(connection *self, uint64_t ack) {
    uint32_t acked_bytes = (uint32_t)(ack - self->acked_to);
    uint32_t acked_segments = 0;
    self->odd_acked_bytes += acked_bytes;
    if (self->odd_acked_bytes >= SEGMENT_BYTES) {
        acked_segments = self->odd_acked_bytes / SEGMENT_BYTES;
        self->odd_acked_bytes %= SEGMENT_BYTES;
    }
    self->acked_to = ack;
    self->retries_left = SIM_TCP_DATA_RETRIES;
    if (!is_untroubled(self)) {
        take_ack_after_loss(self, acked_bytes, acked_segments);
        return;
    }
    round_trip_take_ack(self, self->sent.first, ack);
    drop_to(self, &self->sent.first, ack);
    open_window(self, acked_segments);
    restart_timeout(self);
}
