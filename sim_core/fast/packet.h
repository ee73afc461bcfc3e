/* An IP packet, and the free list that it comes from. A sender writes its bytes into one once; the
 * same object waits for its acknowledgement, crosses the network, and is read by the receiver. */
#pragma once

#include "sim_core/kernel/engine.h"
#include "sim_core/kernel/timer.h"

enum {
    FAST_MAX_HOSTS = 65536,
    UDP_HEADER_BYTES = 8,
    SMALL_PACKET_BYTES = 256,
    LARGE_PACKET_BYTES = SIM_ETHERNET_MTU_BYTES
};

/* From the top, 16 bits each: the receiver's host and port, then the sender's. Never 0. */
typedef uint64_t flow_id;

static inline flow_id flow_between(uint32_t from_host, uint16_t from_port, uint32_t to_host,
                                   uint16_t to_port) {
    return (flow_id)to_host << 48 | (flow_id)to_port << 32 | from_host << 16 | from_port;
}

static inline flow_id flow_reversed(flow_id flow) {
    return flow << 32 | flow >> 32;
}

static inline uint32_t flow_to_host(flow_id flow) {
    return (uint32_t)(flow >> 48);
}

static inline uint16_t flow_to_port(flow_id flow) {
    return (uint16_t)(flow >> 32);
}

static inline uint32_t flow_from_host(flow_id flow) {
    return flow_to_host(flow_reversed(flow));
}

typedef enum {
    /* TCP with the ACK flag alone, with or without data. */
    PACKET_SEGMENT,
    PACKET_SYN,
    PACKET_SYN_ACK,
    PACKET_RESET,
    /* The reset that answers a SYN. */
    PACKET_REFUSAL,
    /* UDP. A whole datagram is its own last fragment. */
    PACKET_FRAGMENT,
    PACKET_LAST_FRAGMENT,
    /* It only takes its time on the wire. */
    PACKET_ICMP,
} packet_kind;

typedef struct packet {
    /* The event of its arrival at the far end of the link that it is on. */
    sim_event arrival;
    /* The port that it left by. */
    const struct port *via;
    flow_id flow;
    /* The connection that it is probably for, or NULL. */
    struct connection *addressee;
    /* Where `bytes` start in their stream or datagram. */
    uint64_t offset;
    /* TCP's acknowledgement number, or the IP identification of a fragment. */
    uint64_t number;
    uint32_t size_bytes, wire_bytes;
    /* A reference count: one for the sender, and one for the network or the receiver. */
    uint8_t holders;
    uint8_t kind;
    /* The class that it was sent in, and the one that it queues in. A switch may lower the
     * second. */
    uint8_t sent_class, queue_class;
    /* A lost packet still travels to the far end, and is counted as lost there. */
    bool is_lost;
    bool is_large;
    /* The size of the datagram that it is a fragment of. */
    uint16_t datagram_bytes;

    /* These four members are the sender's. It may still have to repeat the bytes from `kept_from`
     * on. */
    bool is_presumed_delivered;
    uint64_t kept_from;
    /* SIM_NEVER for a repeat, which cannot be timed. */
    int64_t sent_ns;
    struct packet *next;

    /* Links the packets that the receiver holds. */
    struct packet *next_held;

    uint8_t bytes[];
} packet;

/* Not a kernel free_list: a packet has a link of its own, and taking one is inline. */
typedef struct {
    /* By `is_large`, linked by `next`. */
    packet *spare[2];
    /* With it, a test shows that no packet leaks. */
    size_t made_count;
    sim *run;
} packet_free_list;

/* Includes the padding of a short frame. */
static inline uint32_t packet_ip_bytes(const packet *self) {
    return self->wire_bytes - SIM_ETHERNET_OVERHEAD_BYTES;
}

static inline bool packet_is_tcp(const packet *self) {
    return self->kind <= PACKET_REFUSAL;
}

static inline bool packet_is_reset(const packet *self) {
    return self->kind == PACKET_RESET || self->kind == PACKET_REFUSAL;
}

static inline uint32_t packet_capacity_bytes(bool is_large) {
    return is_large ? LARGE_PACKET_BYTES : SMALL_PACKET_BYTES;
}

/* Allocates a new packet, when packet_take() finds no spare one. */
packet *packet_make(packet_free_list *free_packets, bool is_large);

/* Has one holder and room for `size_bytes`. The other members are left to the caller. */
static inline packet *packet_take(packet_free_list *free_packets, uint32_t size_bytes) {
    bool is_large = size_bytes > SMALL_PACKET_BYTES;
    packet *self = free_packets->spare[is_large];
    if (self == NULL) {
        self = packet_make(free_packets, is_large);
    }
    free_packets->spare[is_large] = self->next;
    self->holders = 1;
    self->size_bytes = size_bytes;
    return self;
}

static inline void packet_release(packet_free_list *free_packets, packet *self) {
    if (--self->holders == 0) {
        self->next = free_packets->spare[self->is_large];
        free_packets->spare[self->is_large] = self;
    }
}

/* Releases all that are linked by `next_held`. */
void packet_release_held(packet_free_list *free_packets, packet *first);

static inline uint64_t packet_end(const packet *self) {
    return self->offset + self->size_bytes;
}

/* Inserts it into a list that is linked by `next_held` and sorted by offset, behind its equals. */
void packet_hold(packet **list, packet *self);

/* How far such a list has every byte from `offset` on. */
uint64_t packet_held_to(const packet *list, uint64_t offset);

/* Copies the bytes from `offset` up to `end`, all of which such a list has. */
void packet_copy_held(const packet *list, uint64_t offset, uint64_t end, uint8_t *bytes);
