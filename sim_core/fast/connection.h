/* One end of a TCP connection, shared by the files that make up TCP. Streams are numbered in 64
 * bits from 0. The peer's window is always the whole send buffer, so it is not carried. */
#pragma once

#include "sim_core/fast/timeout.h"

typedef enum { TCP_CLOSED, TCP_NO_PORT, TCP_SYN_SENT, TCP_SYN_RECEIVED, TCP_ESTABLISHED } tcp_state;

typedef enum { REPAIR_NONE, REPAIR_FAST, REPAIR_AFTER_TIMEOUT } repair_state;

/* `last` means nothing while it is empty. */
typedef struct {
    packet *first, *last;
} packet_list;

/* The estimate of the round trip, as in RFC 6298. */
typedef struct {
    int64_t smoothed_ns, variation_ns, timeout_ns;
    bool is_measured;
} round_trip;

typedef struct connection {
    /* In `delayed_acks` while one is owed. */
    sim_event delayed_ack;
    sim_event *delayed_acks;
    /* The flow of the incoming packets; 0 while it has no port. */
    flow_id flow;
    fabric *net;
    port *out;
    sim_tcp_settings settings;
    tcp_state state;
    sim_traffic_class traffic_class;
    /* NULL until it is accepted. */
    sim_socket *owner;
    /* The likely other end. Packets carry it as a hint, which saves the receiver a search. */
    struct connection *peer;

    /* Sending. The three offsets never decrease in this order. */
    uint64_t acked_to, sent_to, written_to;
    /* Segments as they were last sent, and what follows them. */
    packet_list sent, unsent;
    uint32_t window_bytes, slow_start_threshold_bytes;
    /* Acknowledged, but too few yet to count as a segment. */
    uint32_t odd_acked_bytes;
    uint32_t retries_left;
    round_trip trip;

    /* Repairing a loss, until `repair_to` is acknowledged. */
    repair_state repair;
    uint32_t duplicate_acks;
    /* Sent, but thought to have left the network: one segment for each duplicate ACK, and after a
     * timeout what has not been sent again yet, which ends at `repair_to`. */
    uint32_t presumed_delivered_bytes, presumed_lost_bytes;
    uint64_t repair_to;
    bool has_seen_partial_ack;

    /* Receiving. */
    bool acks_next_at_once;
    uint64_t received_to;
    /* What waits behind a gap. */
    packet *held;

    timeout retransmission;

    /* The handshake. `syn_sent_ns` is SIM_NEVER if it cannot be timed. */
    int64_t syn_sent_ns;
    uint32_t syn_attempts;
    const struct tcp_listener *listener;

    /* Grows each time that this memory is used again, so a caller can tell that a handler has
     * closed the connection. */
    uint64_t life;
    struct tcp *stack;
    /* Links it into its host's connections, or into the spare ones. */
    struct connection *next, **link;
} connection;

static inline void connection_cancel_delayed_ack(connection *self) {
    if (self->delayed_ack.place != 0) {
        event_unlink(&self->delayed_ack);
    }
}

/* Takes over one hold on `segment`, and acknowledges with it. */
static inline void connection_emit(connection *self, packet *segment, packet_kind kind) {
    connection_cancel_delayed_ack(self);
    self->acks_next_at_once = false;
    segment->addressee = self->peer;
    segment->number = self->received_to;
    fabric_send(self->net, self->out, segment, kind, self->traffic_class, flow_reversed(self->flow),
                SIM_TCP_HEADERS_BYTES + segment->size_bytes);
}

/* A segment without data. */
void connection_signal(connection *self, packet_kind kind);

static inline bool sender_has_backlog(const connection *self) {
    return self->unsent.first != NULL || self->presumed_lost_bytes > 0;
}

/* sender.c */
void sender_init(connection *self);
void sender_clear(connection *self);
bool sender_write(connection *self, const uint8_t *bytes, size_t size_bytes);
/* Sends what the windows and Nagle's algorithm allow. */
void sender_push(connection *self);
/* `ack` is above `acked_to`, and at most `sent_to`. */
void sender_take_ack(connection *self, uint64_t ack);
void sender_take_duplicate_ack(connection *self);
void sender_time_out(connection *self);

/* receiver.c. Takes a PACKET_SEGMENT, sends what it calls for, and only then tells the owner, who
 * may close the connection. */
void receiver_take(connection *self, packet *segment);

/* The same for the one that ends the handshake. `find_owner` may close the connection too. */
void receiver_take_first(connection *self, packet *segment, void (*find_owner)(connection *self));
