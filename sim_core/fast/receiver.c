/* TCP's receiving half: what an established connection does with a segment. */
#include "sim_core/fast/connection.h"

static void acknowledge(connection *self) {
    connection_signal(self, PACKET_SEGMENT);
}

/* RFC 5681, 4.2: every second segment at once, and the others after a delay. */
static inline void acknowledge_soon(connection *self) {
    if (self->acks_next_at_once || self->settings.delayed_ack_ns == 0) {
        acknowledge(self);
    } else {
        self->acks_next_at_once = true;
        self->delayed_ack.at_ns = self->net->run->now_ns + self->settings.delayed_ack_ns;
        self->delayed_ack.order = self->net->next_order++;
        event_link_before(self->delayed_acks, &self->delayed_ack);
    }
}

static void take_out_of_order(connection *self, packet *segment) {
    uint64_t expected = self->received_to;
    uint64_t news_from = segment->offset > expected ? segment->offset : expected;
    if (packet_held_to(self->held, news_from) >= packet_end(segment)) {
        acknowledge(self);
        return;
    }
    packet_hold(&self->held, segment);
    self->received_to = packet_held_to(self->held, expected);
    const packet *last = segment;
    while (last->next_held != NULL) {
        last = last->next_held;
    }
    bool is_gap_left = last->offset > self->received_to;
    if (is_gap_left || self->received_to > expected + segment->size_bytes) {
        acknowledge(self);
    } else {
        acknowledge_soon(self);
    }
}

static void take(connection *self, packet *segment) {
    uint64_t ack = segment->number;
    bool has_data = segment->size_bytes > 0;
    bool is_outside_window =
        has_data && (packet_end(segment) < self->received_to ||
                     segment->offset >= self->received_to + SIM_SOCKET_BUFFER_BYTES);
    if (is_outside_window || ack > self->sent_to) {
        acknowledge(self);
        return;
    }
    if (ack > self->acked_to) {
        sender_take_ack(self, ack);
    } else if (ack < self->acked_to) {
        return;
    } else if (!has_data) {
        sender_take_duplicate_ack(self);
    }
    if (has_data && segment->offset == self->received_to && self->held == NULL) {
        self->received_to += segment->size_bytes;
        acknowledge_soon(self);
    } else if (has_data) {
        take_out_of_order(self, segment);
    }
    if (sender_has_backlog(self)) {
        sender_push(self);
    }
}

/* Fires the timers that a handler has set for now. False if one of them closed the connection. */
static bool survives_timers(connection *self, uint64_t life) {
    sim *run = self->net->run;
    sim_advance_to(run, run->now_ns);
    return self->life == life;
}

static void deliver_held(connection *self, uint64_t offset) {
    const uint64_t life = self->life;
    while (offset < self->received_to) {
        uint8_t bytes[SIM_ETHERNET_MTU_BYTES];
        size_t size_bytes =
            self->received_to - offset < sizeof bytes ? self->received_to - offset : sizeof bytes;
        packet_copy_held(self->held, offset, offset + size_bytes, bytes);
        offset += size_bytes;
        while (self->held != NULL && packet_end(self->held) <= offset) {
            packet *done = self->held;
            self->held = done->next_held;
            packet_release(&self->net->packets, done);
        }
        self->owner->events->received(self->owner->context, bytes, size_bytes);
        if (!survives_timers(self, life)) {
            return;
        }
    }
}

static void deliver(connection *self, const packet *segment, uint64_t offset) {
    if (offset == self->received_to) {
        return;
    }
    if (self->held == NULL) {
        self->owner->events->received(self->owner->context, segment->bytes, segment->size_bytes);
    } else {
        deliver_held(self, offset);
    }
}

void receiver_take_first(connection *self, packet *segment, void (*find_owner)(connection *self)) {
    const uint64_t life = self->life;
    take(self, segment);
    find_owner(self);
    if (survives_timers(self, life)) {
        deliver(self, segment, 0);
    }
}

RARELY_CALLED static void take_and_deliver(connection *self, packet *segment) {
    uint64_t offset = self->received_to;
    take(self, segment);
    deliver(self, segment, offset);
}

/* A short cut for nearly all segments: the next data or a new ACK, with nothing else to do. */
void receiver_take(connection *self, packet *segment) {
    uint64_t ack = segment->number;
    bool is_usual =
        segment->size_bytes == 0
            ? ack > self->acked_to
            : ack >= self->acked_to && segment->offset == self->received_to && self->held == NULL;
    if (!is_usual || ack > self->sent_to || sender_has_backlog(self)) {
        take_and_deliver(self, segment);
        return;
    }
    if (ack > self->acked_to) {
        sender_take_ack(self, ack);
    }
    if (segment->size_bytes > 0) {
        self->received_to += segment->size_bytes;
        acknowledge_soon(self);
        self->owner->events->received(self->owner->context, segment->bytes, segment->size_bytes);
    }
}
