#include "fabric.h"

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

void fabric_enqueue(fabric *self, port *out, packet *frame) {
    if (out->free_at_ns <= self->run->now_ns) {
        out->free_at_ns = self->run->now_ns;
    } else if (!join_queue(self->run, out)) {
        packet_release(&self->packets, frame);
        return;
    }
    const sim_link_settings *link = out->settings;
    out->free_at_ns +=
        out->byte_time_ns != 0
            ? out->byte_time_ns * frame->wire_bytes
            : sim_wire_time_ns(link, frame->wire_bytes - SIM_ETHERNET_OVERHEAD_BYTES);
    /* Drawn for a lost frame too, so that the n-th frame's delay does not depend on the loss. */
    int64_t delay_ns = sim_delay_draw_ns(&link->delay, out->delays);
    if (link->loss > 0 && sim_random_unit(out->losses) < link->loss) {
        packet_release(&self->packets, frame);
        return;
    }
    frame->routes = out->far_routes;
    fabric_expect(self, frame, port_arrival_ns(out, delay_ns));
}
