#include "sim_core/fast/class_queues.h"

#include "sim_core/fast/timeout.h"
#include "sim_core/switching/gates.h"

/* While a packet waits here, its `arrival` links it into the queue, and says when it joined. */
typedef struct {
    sim_event end;
    uint32_t count;
} frame_queue;

struct class_queues {
    fabric *net;
    port *out;
    /* NULL if they are always open. */
    const sim_gate_settings *gates;
    /* If set, all frames share the first queue. */
    bool is_fifo;
    frame_queue by_class[SIM_TRAFFIC_CLASSES];
    timeout wake;
};

static frame_queue *queue_of(class_queues *self, const packet *frame) {
    return &self->by_class[self->is_fifo ? 0 : frame->queue_class];
}

/* The first moment at which the wire and its gate allow `frame` to start. */
static int64_t earliest_start_ns(const class_queues *self, const packet *frame) {
    int64_t now_ns = self->net->run->now_ns;
    int64_t free_ns = self->out->free_at_ns > now_ns ? self->out->free_at_ns : now_ns;
    return self->gates == NULL
               ? free_ns
               : sim_gate_start_ns(self->gates, self->out->chance.settings, frame->queue_class,
                                   packet_ip_bytes(frame), free_ns);
}

/* The frame that starts next as things stand, or NULL. */
static packet *choose(const class_queues *self, int64_t *start_ns) {
    packet *chosen = NULL;
    *start_ns = SIM_NEVER;
    for (size_t i = SIM_TRAFFIC_CLASSES; i-- > 0;) {
        if (self->by_class[i].count > 0) {
            packet *first = (packet *)self->by_class[i].end.next;
            int64_t first_ns = earliest_start_ns(self, first);
            if (first_ns < *start_ns) {
                *start_ns = first_ns;
                chosen = first;
            }
        }
    }
    return chosen;
}

/* Starts a frame if one is due, and sets the alarm for the next. */
static void serve(void *context) {
    class_queues *self = context;
    int64_t now_ns = self->net->run->now_ns;
    int64_t start_ns;
    packet *frame = choose(self, &start_ns);
    if (start_ns == now_ns) {
        event_unlink(&frame->arrival);
        queue_of(self, frame)->count--;
        self->out->queued_count--;
        switching_count_wait(self->net->shared, frame->sent_class, now_ns - frame->arrival.at_ns);
        fabric_transmit(self->net, self->out, frame, now_ns, frame->arrival.order);
        choose(self, &start_ns);
    }
    if (start_ns == SIM_NEVER) {
        timeout_cancel(&self->wake);
    } else if (start_ns != self->wake.due_ns) {
        timeout_set(&self->wake, self->net, start_ns - now_ns);
    }
    port_review(self->out);
}

class_queues *class_queues_create(fabric *net, port *out, const port_plan *plan) {
    class_queues *self = sim_alloc(net->run, 1, sizeof *self);
    self->net = net;
    self->out = out;
    self->is_fifo = plan->scheduling == SIM_FIFO;
    self->gates = plan->scheduling == SIM_GATED ? plan->gates : NULL;
    for (size_t i = 0; i < SIM_TRAFFIC_CLASSES; i++) {
        event_ring_init(&self->by_class[i].end);
    }
    timeout_init(&self->wake, net->run, serve, self);
    return self;
}

int64_t class_queues_wire_time_ns(const class_queues *self) {
    int64_t total_ns = 0;
    for (size_t i = 0; i < SIM_TRAFFIC_CLASSES; i++) {
        const sim_event *end = &self->by_class[i].end;
        for (const sim_event *at = end->next; at != end && total_ns < SIM_LONGEST_NS;
             at = at->next) {
            total_ns +=
                sim_wire_time_ns(self->out->chance.settings, packet_ip_bytes((const packet *)at));
        }
    }
    return total_ns;
}

void class_queues_add(class_queues *self, packet *frame) {
    fabric *net = self->net;
    int64_t now_ns = net->run->now_ns;
    /* A frame that is due in this very nanosecond has started. */
    if (self->wake.due_ns == now_ns) {
        serve(self);
    }
    frame_queue *queue = queue_of(self, frame);
    int64_t start_ns = earliest_start_ns(self, frame);
    if (start_ns == now_ns && queue->count == 0) {
        fabric_transmit(net, self->out, frame, now_ns, net->next_order++);
    } else if (start_ns == SIM_NEVER || queue->count >= self->out->queue_frames) {
        fabric_drop(net, self->out, frame, SIM_DROP_QUEUE);
    } else {
        frame->arrival.at_ns = now_ns;
        frame->arrival.order = net->next_order++;
        event_link_before(&queue->end, &frame->arrival);
        queue->count++;
        self->out->queued_count++;
    }
    if (self->out->queued_count > 0) {
        serve(self);
    }
}
