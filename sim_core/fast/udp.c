#include "sim_core/fast/udp.h"

#include "sim_core/fast/timeout.h"

#include <assert.h>
#include <string.h>

enum {
    IP_HEADER_BYTES = 20,
    FRAGMENT_BYTES = SIM_ETHERNET_MTU_BYTES - IP_HEADER_BYTES,
    /* RFC 792: its own 8 bytes, and the start of the packet that it is about. */
    ICMP_PACKET_BYTES = IP_HEADER_BYTES + 8 + IP_HEADER_BYTES + 8,
};

#define REASSEMBLY_TIMEOUT_NS (30 * SIM_S)

typedef struct udp_listener {
    uint16_t port_number;
    sim_datagram_callback *received;
    void *context;
    struct udp_listener *next;
} udp_listener;

/* IP numbers the datagrams to each host. */
typedef struct destination {
    uint32_t host;
    uint16_t next_identification;
    struct destination *next;
} destination;

/* As in IP, it is known by sender and identification alone. If those 16 bits wrap before it times
 * out, it takes in the fragments of a later datagram (RFC 4963). */
typedef struct reassembly {
    udp *stack;
    flow_id flow;
    uint64_t identification;
    packet *fragments;
    timeout expiry;
    struct reassembly *next;
} reassembly;

typedef struct udp_host {
    udp_listener *listeners;
    destination *destinations;
    /* The newest first. */
    reassembly *reassemblies;
} udp_host;

void udp_init(udp *self, fabric *net, const sim_network *network) {
    *self = (udp){.net = net};
    self->hosts = sim_alloc(net->run, network->host_count, sizeof *self->hosts);
}

static const udp_listener *find_listener(const udp_host *host, uint16_t port_number) {
    const udp_listener *listener = host->listeners;
    while (listener != NULL && listener->port_number != port_number) {
        listener = listener->next;
    }
    return listener;
}

void udp_listen(udp *self, uint32_t host, uint16_t port_number, sim_datagram_callback *received,
                void *context) {
    assert(find_listener(&self->hosts[host], port_number) == NULL && "the port is in use");
    udp_listener *listener = sim_alloc(self->net->run, 1, sizeof *listener);
    *listener = (udp_listener){port_number, received, context, self->hosts[host].listeners};
    self->hosts[host].listeners = listener;
}

static uint16_t take_identification(udp *self, flow_id flow) {
    destination **link = &self->hosts[flow_from_host(flow)].destinations;
    while (*link != NULL && (*link)->host != flow_to_host(flow)) {
        link = &(*link)->next;
    }
    if (*link == NULL) {
        *link = sim_alloc(self->net->run, 1, sizeof **link);
        (*link)->host = flow_to_host(flow);
    }
    return (*link)->next_identification++;
}

/* Offsets and sizes leave out the UDP header, which takes up room in the first fragment. */
void udp_send(udp *self, sim_traffic_class traffic_class, flow_id flow, const uint8_t *bytes,
              size_t size_bytes) {
    uint16_t identification = take_identification(self, flow);
    size_t offset = 0;
    do {
        uint32_t header_bytes = offset == 0 ? UDP_HEADER_BYTES : 0;
        bool is_last = header_bytes + size_bytes - offset <= FRAGMENT_BYTES;
        uint32_t part_bytes =
            is_last ? (uint32_t)(size_bytes - offset) : FRAGMENT_BYTES - header_bytes;
        packet *fragment = packet_take(&self->net->packets, part_bytes);
        fragment->offset = offset;
        fragment->number = identification;
        fragment->datagram_bytes = (uint16_t)size_bytes;
        if (bytes == NULL) {
            memset(fragment->bytes, 0, part_bytes);
        } else {
            memcpy(fragment->bytes, &bytes[offset], part_bytes);
        }
        fabric_send(self->net, fabric_port_of(self->net, flow_from_host(flow)), fragment,
                    is_last ? PACKET_LAST_FRAGMENT : PACKET_FRAGMENT, traffic_class, flow,
                    IP_HEADER_BYTES + header_bytes + part_bytes);
        offset += part_bytes;
    } while (offset < size_bytes);
}

static void complain(udp *self, flow_id flow) {
    fabric_answer(self->net, fabric_take_empty(self->net), PACKET_ICMP, SIM_BEST_EFFORT, flow,
                  ICMP_PACKET_BYTES);
}

static void deliver(udp *self, flow_id flow, const uint8_t *bytes, size_t size_bytes) {
    const udp_listener *listener =
        find_listener(&self->hosts[flow_to_host(flow)], flow_to_port(flow));
    if (listener != NULL) {
        listener->received(listener->context, bytes, size_bytes);
    } else {
        complain(self, flow);
    }
}

/* The list's link to the matching reassembly, or its last link if there is none. */
static reassembly **find_reassembly(udp *self, flow_id flow, uint64_t identification) {
    reassembly **link = &self->hosts[flow_to_host(flow)].reassemblies;
    while (*link != NULL && ((*link)->identification != identification ||
                             flow_from_host((*link)->flow) != flow_from_host(flow))) {
        link = &(*link)->next;
    }
    return link;
}

static void discard(reassembly *whole) {
    udp *self = whole->stack;
    *find_reassembly(self, whole->flow, whole->identification) = whole->next;
    timeout_clear(&whole->expiry);
    packet_release_held(&self->net->packets, whole->fragments);
    whole->next = self->spare;
    self->spare = whole;
}

static void expire(void *context) {
    reassembly *whole = context;
    if (whole->fragments->offset == 0) {
        complain(whole->stack, whole->flow);
    }
    discard(whole);
}

static reassembly *begin_reassembly(udp *self, const packet *fragment) {
    sim *run = self->net->run;
    udp_host *host = &self->hosts[flow_to_host(fragment->flow)];
    reassembly *whole = self->spare != NULL ? self->spare : sim_alloc(run, 1, sizeof *whole);
    self->spare = whole->next;
    *whole = (reassembly){.stack = self,
                          .flow = fragment->flow,
                          .identification = fragment->number,
                          .next = host->reassemblies};
    host->reassemblies = whole;
    timeout_init(&whole->expiry, run, expire, whole);
    timeout_set(&whole->expiry, self->net, REASSEMBLY_TIMEOUT_NS);
    return whole;
}

static void reassemble(udp *self, packet *fragment) {
    reassembly *whole = *find_reassembly(self, fragment->flow, fragment->number);
    if (whole == NULL) {
        whole = begin_reassembly(self, fragment);
    }
    packet_hold(&whole->fragments, fragment);
    const packet *last = fragment;
    while (last->next_held != NULL) {
        last = last->next_held;
    }
    uint64_t size_bytes = packet_held_to(whole->fragments, 0);
    if (last->kind == PACKET_LAST_FRAGMENT && size_bytes >= last->offset) {
        uint8_t bytes[SIM_MAX_DATAGRAM_BYTES];
        flow_id flow = whole->fragments->flow;
        packet_copy_held(whole->fragments, 0, size_bytes, bytes);
        discard(whole);
        deliver(self, flow, bytes, size_bytes);
    }
}

void udp_receive(udp *self, packet *fragment) {
    if (fragment->kind == PACKET_LAST_FRAGMENT && fragment->offset == 0) {
        deliver(self, fragment->flow, fragment->bytes, fragment->size_bytes);
    } else {
        reassemble(self, fragment);
    }
}
