/* The links and switches. At a port that is first in, first out, a frame's fate on the link is
 * worked out as it joins the queue, and its arrival at the far end is the only event. */
#pragma once

#include "sim_core/fast/packet.h"
#include "sim_core/kernel/run.h"
#include "sim_core/switching/impairment.h"
#include "sim_core/switching/switching.h"

/* One direction of a link. */
typedef struct port {
    int64_t free_at_ns;
    /* Equals `byte_time_ns` while frames may take the short cut of port_cross(), and is otherwise
     * 0. */
    int64_t clear_byte_time_ns;
    int64_t forwarding_delay_ns;
    int64_t last_arrival_ns;
    /* A frame that joined before this order was cut off. UINT64_MAX while the link is down. */
    uint64_t first_live_order;
    uint32_t node, far_node;
    bool leads_to_switch;
    const struct port *opposite;
    link_impairment chance;

    /* The time of one byte on the wire, or 0 if that is not a whole number of nanoseconds. */
    int64_t byte_time_ns;
    /* The port's fixed settings allow the short cut. */
    bool is_simple;
    bool is_tapped, clears_priority;
    uint32_t queue_frames;
    /* NULL if a frame's fate is known as it joins. */
    struct class_queues *queues;
    uint32_t queued_count;
    /* Without `queues`: a ring buffer of the times at which the waiting frames will start. */
    uint32_t first_start, start_count, start_capacity;
    int64_t *starts_ns;
} port;

typedef struct {
    sim *run;
    switching *shared;
    /* The order of the next frame or timeout. */
    uint64_t next_order;
    /* The packets that are on their way, by time of arrival. */
    event_queue arrivals;
    packet_free_list packets;
    port *ports;
    /* By host, the port that leads to it. */
    port **last_ports;
} fabric;

/* As in sim_engine. */
const char *fabric_refusal(const sim_network *network);
void fabric_init(fabric *self, sim *run, const sim_network *network);
void fabric_set_link(fabric *self, uint32_t link, bool carries);
void fabric_note_tap(fabric *self, uint32_t host);
int64_t fabric_backlog_ns(const fabric *self);

static inline bool port_is_down(const port *out) {
    return out->first_live_order == UINT64_MAX;
}

/* Decides anew whether frames may take the short cut. Call it after changing a member that it
 * reads. */
static inline void port_review(port *out) {
    bool is_usual = out->is_simple && !out->is_tapped && !port_is_down(out);
    out->clear_byte_time_ns = is_usual && out->queued_count == 0 ? out->byte_time_ns : 0;
}

/* When the newest frame to leave `out` is handled at the far end. No frame overtakes another. */
static inline int64_t port_arrival_ns(port *out, int64_t delay_ns) {
    int64_t arrival_ns = out->free_at_ns + delay_ns + out->forwarding_delay_ns;
    out->last_arrival_ns = arrival_ns > out->last_arrival_ns ? arrival_ns : out->last_arrival_ns;
    return out->last_arrival_ns;
}

/* Whether a frame would start at once, and leave nothing to chance. */
static inline bool port_is_clear(const port *out, int64_t now_ns) {
    return out->free_at_ns <= now_ns && out->clear_byte_time_ns != 0 &&
           out->chance.settings->loss <= 0;
}

/* Sends `frame` from a port that is clear, and returns when it is handled at the far end. */
static inline int64_t port_cross(port *out, packet *frame, int64_t now_ns) {
    out->free_at_ns = now_ns + out->clear_byte_time_ns * frame->wire_bytes;
    frame->via = out;
    return port_arrival_ns(out, out->chance.settings->delay.constant_ns);
}

static inline void fabric_expect(fabric *self, packet *frame, int64_t arrival_ns) {
    event_queue_add(&self->arrivals, &frame->arrival, arrival_ns, self->next_order++);
}

/* These three take over one hold on `frame`. The first sends it from any port. */
void fabric_enqueue(fabric *self, port *out, packet *frame);
/* Puts it on the wire, which is free by `start_ns`. `order` dates from its joining the port. */
void fabric_transmit(fabric *self, port *out, packet *frame, int64_t start_ns, uint64_t order);
void fabric_drop(fabric *self, const port *where, packet *frame, sim_drop_cause cause);

static inline port *fabric_port_of(const fabric *self, uint32_t host) {
    return &self->ports[self->shared->routes.hosts[host].port];
}

/* The port by which the switch at the far end of `via` reaches `host`. */
static inline port *fabric_next_port(const fabric *self, const port *via, uint32_t host) {
    port *last = self->last_ports[host];
    return last->node == via->far_node
               ? last
               : &self->ports[routes_trunk(&self->shared->routes, via->far_node, last->node)];
}

/* Sends `frame` from `out`, which is fabric_port_of() the flow's sender. */
static inline void fabric_send(fabric *self, port *out, packet *frame, packet_kind kind,
                               sim_traffic_class traffic_class, flow_id flow, uint32_t ip_bytes) {
    frame->kind = (uint8_t)kind;
    frame->sent_class = frame->queue_class = (uint8_t)traffic_class;
    frame->is_lost = false;
    frame->flow = flow;
    frame->wire_bytes = sim_wire_bytes(ip_bytes);
    if (port_is_clear(out, self->run->now_ns)) {
        fabric_expect(self, frame, port_cross(out, frame, self->run->now_ns));
    } else {
        fabric_enqueue(self, out, frame);
    }
}

/* A packet that carries nothing, and belongs to no connection. */
packet *fabric_take_empty(fabric *self);

/* Sends an empty packet back to the sender of `flow`. */
static inline void fabric_answer(fabric *self, packet *answer, packet_kind kind,
                                 sim_traffic_class traffic_class, flow_id flow, uint32_t ip_bytes) {
    fabric_send(self, fabric_port_of(self, flow_to_host(flow)), answer, kind, traffic_class,
                flow_reversed(flow), ip_bytes);
}

/* tap.c. Shows a frame to the tap of its sender or its receiver, if that has one. */
void fabric_show(const fabric *self, const packet *frame, bool is_outgoing);
