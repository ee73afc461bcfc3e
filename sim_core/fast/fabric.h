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

/* fabric_forward() for every case. */
void fabric_enqueue(fabric *self, port *out, packet *frame);

/* No frame overtakes another. */
static inline void fabric_expect(fabric *self, port *out, packet *frame, int64_t delay_ns) {
    int64_t arrival_ns = out->free_at_ns + delay_ns + out->forwarding_delay_ns;
    out->last_arrival_ns = arrival_ns > out->last_arrival_ns ? arrival_ns : out->last_arrival_ns;
    frame->routes = out->far_routes;
    event_queue_add(&self->arrivals, &frame->arrival, out->last_arrival_ns, self->next_order++);
}

/* Takes over one hold on `frame`. */
static inline void fabric_forward(fabric *self, port *out, packet *frame) {
    int64_t now_ns = self->run->now_ns;
    if (out->free_at_ns > now_ns || out->byte_time_ns == 0 || out->settings->loss > 0) {
        fabric_enqueue(self, out, frame);
        return;
    }
    out->free_at_ns = now_ns + out->byte_time_ns * frame->wire_bytes;
    fabric_expect(self, out, frame, out->settings->delay.constant_ns);
}

/* The same, from the sender of `flow`. */
static inline void fabric_send(fabric *self, packet *frame, packet_kind kind, flow_id flow,
                               uint32_t ip_bytes) {
    frame->kind = (uint8_t)kind;
    frame->flow = flow;
    frame->wire_bytes = sim_wire_bytes(ip_bytes);
    fabric_forward(self, self->host_ports[flow_from_host(flow)], frame);
}

#endif
