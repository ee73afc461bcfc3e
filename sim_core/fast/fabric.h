/* The links and switches. A port is first in, first out, so a frame's fate on a link is worked out
 * as it joins the queue, and its arrival at the far end is the only event. */
#ifndef SIM_CORE_FAST_FABRIC_H
#define SIM_CORE_FAST_FABRIC_H

#include "packet.h"
#include "run.h"

/* One direction of a link. */
typedef struct port {
    int64_t free_at_ns;
    /* 0 unless that is a whole number and the delay is constant. */
    int64_t byte_time_ns;
    const sim_link_settings *settings;
    /* By host, the table of the switch at the far end. NULL if a host is there. */
    struct port *const *far_routes;
    int64_t forwarding_delay_ns;
    int64_t last_arrival_ns;
    sim_random *losses, *delays;
    uint32_t queue_frames;
    /* A ring of the times at which the frames that have had to wait begin to be sent. */
    uint32_t first_start, start_count, start_capacity;
    int64_t *starts_ns;
} port;

typedef struct {
    sim *run;
    /* The order of the next frame or timeout. */
    uint64_t next_order;
    /* Of packets. */
    event_queue arrivals;
    packet_pool packets;
    /* By host. */
    port **host_ports;
} fabric;

/* As in sim_engine_refusal(). */
const char *fabric_refusal(const sim_network *network);

void fabric_init(fabric *self, sim *run, const sim_network *network);

/* When a frame that leaves `out` last is handled at the far end. None overtakes another. */
static inline int64_t port_arrival_ns(port *out, int64_t delay_ns) {
    int64_t arrival_ns = out->free_at_ns + delay_ns + out->forwarding_delay_ns;
    out->last_arrival_ns = arrival_ns > out->last_arrival_ns ? arrival_ns : out->last_arrival_ns;
    return out->last_arrival_ns;
}

/* Whether a frame would start at once, and leave nothing to chance. */
static inline bool port_is_clear(const port *out, int64_t now_ns) {
    return out->free_at_ns <= now_ns && out->byte_time_ns != 0 && out->settings->loss <= 0;
}

/* Sends `frame` from a port that is clear, and returns when it is handled at the far end. */
static inline int64_t port_cross(port *out, packet *frame, int64_t now_ns) {
    out->free_at_ns = now_ns + out->byte_time_ns * frame->wire_bytes;
    frame->routes = out->far_routes;
    return port_arrival_ns(out, out->settings->delay.constant_ns);
}

static inline void fabric_expect(fabric *self, packet *frame, int64_t arrival_ns) {
    event_queue_add(&self->arrivals, &frame->arrival, arrival_ns, self->next_order++);
}

/* Sends `frame` from any port, and takes over one hold on it. */
void fabric_enqueue(fabric *self, port *out, packet *frame);

static inline port *fabric_port_of(const fabric *self, flow_id flow) {
    return self->host_ports[flow_from_host(flow)];
}

/* The same from `out`, which is fabric_port_of() the flow. */
static inline void fabric_send(fabric *self, port *out, packet *frame, packet_kind kind,
                               flow_id flow, uint32_t ip_bytes) {
    frame->kind = (uint8_t)kind;
    frame->flow = flow;
    frame->wire_bytes = sim_wire_bytes(ip_bytes);
    if (port_is_clear(out, self->run->now_ns)) {
        fabric_expect(self, frame, port_cross(out, frame, self->run->now_ns));
    } else {
        fabric_enqueue(self, out, frame);
    }
}

/* Answers the sender of `flow` with a packet that carries nothing. */
void fabric_answer(fabric *self, flow_id flow, packet_kind kind, uint32_t ip_bytes);

#endif
