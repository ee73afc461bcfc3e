#include "sim_core/fast/class_queues.h"

/* Past the end of any run, and early enough that a wire time and two delays can be added. */
#define LATEST_START_NS (2 * SIM_LONGEST_NS)

static int64_t *start_ns(const port *out, uint32_t index) {
    return &out->starts_ns[(out->first_start + index) & (out->start_capacity - 1)];
}

static void grow_ring(sim *run, port *out) {
    uint32_t capacity = out->start_capacity == 0 ? 8 : 2 * out->start_capacity;
    int64_t *starts_ns = sim_alloc(run, capacity, sizeof *starts_ns);
    for (uint32_t i = 0; i < out->start_count; i++) {
        starts_ns[i] = *start_ns(out, i);
    }
    out->starts_ns = starts_ns;
    out->start_capacity = capacity;
    out->first_start = 0;
}

/* False if the queue is full. A place that comes free in this very nanosecond counts as free. */
static bool join_queue(sim *run, port *out) {
    while (out->start_count > 0 && *start_ns(out, 0) <= run->now_ns) {
        out->first_start++;
        out->start_count--;
    }
    if (out->start_count >= out->queue_frames || out->free_at_ns > LATEST_START_NS) {
        return false;
    }
    if (out->start_count == out->start_capacity) {
        grow_ring(run, out);
    }
    *start_ns(out, out->start_count++) = out->free_at_ns;
    return true;
}

void fabric_transmit(fabric *self, port *out, packet *frame, int64_t start_ns, uint64_t order) {
    out->free_at_ns =
        start_ns + (out->byte_time_ns != 0
                        ? out->byte_time_ns * frame->wire_bytes
                        : sim_wire_time_ns(out->chance.settings, packet_ip_bytes(frame)));
    frame_fate fate = link_impairment_draw(&out->chance);
    frame->is_lost = fate.is_lost;
    frame->via = out;
    /* A lost frame holds up no other. */
    int64_t arrival_ns = fate.is_lost ? out->free_at_ns + fate.delay_ns + out->forwarding_delay_ns
                                      : port_arrival_ns(out, fate.delay_ns);
    event_queue_add(&self->arrivals, &frame->arrival, arrival_ns, order);
}

void fabric_enqueue(fabric *self, port *out, packet *frame) {
    int64_t now_ns = self->run->now_ns;
    if (out->is_tapped) {
        fabric_show(self, frame, true);
    }
    if (out->clears_priority) {
        frame->queue_class = SIM_BEST_EFFORT;
    }
    if (port_is_down(out)) {
        fabric_drop(self, out, frame, SIM_DROP_OUTAGE);
    } else if (out->queues != NULL) {
        class_queues_add(out->queues, frame);
    } else if (out->free_at_ns <= now_ns) {
        fabric_transmit(self, out, frame, now_ns, self->next_order++);
    } else if (join_queue(self->run, out)) {
        switching_count_wait(self->shared, frame->sent_class, out->free_at_ns - now_ns);
        fabric_transmit(self, out, frame, out->free_at_ns, self->next_order++);
    } else {
        fabric_drop(self, out, frame, SIM_DROP_QUEUE);
    }
}
