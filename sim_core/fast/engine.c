/* sim_fast_engine: the entry points and the event loop. */
#include "sim_core/fast/tcp.h"
#include "sim_core/fast/udp.h"

typedef struct {
    /* It is the first member, so that tests can find it. */
    fabric net;
    tcp streams;
    udp datagrams;
} engine;

static void *create(sim *run, const sim_network *network) {
    if (network->host_count == 0) {
        return NULL;
    }
    engine *self = sim_alloc(run, 1, sizeof *self);
    fabric_init(&self->net, run, network);
    tcp_init(&self->streams, &self->net, network);
    udp_init(&self->datagrams, &self->net, network);
    return self;
}

/* Everything goes with the arena. */
static void destroy(void *state) {
    (void)state;
}

static void hand_to_host(engine *self, packet *frame) {
    if (self->net.shared->taps != NULL) {
        fabric_show(&self->net, frame, false);
    }
    if (packet_is_tcp(frame)) {
        tcp_receive(&self->streams, frame);
    } else if (frame->kind != PACKET_ICMP) {
        udp_receive(&self->datagrams, frame);
    }
    packet_release(&self->net.packets, frame);
}

/* As a short cut, the frame goes from switch to switch without entering the event queue, for as
 * long as nothing else is due. No timer is due before `quiet_until_ns`. */
static void take_first_arrival(engine *self, int64_t quiet_until_ns) {
    fabric *net = &self->net;
    packet *frame = (packet *)event_queue_pop(&net->arrivals);
    int64_t now_ns = frame->arrival.at_ns;
    bool is_cut_off = frame->arrival.order < frame->via->first_live_order;
    if (is_cut_off || frame->is_lost) {
        net->run->now_ns = now_ns;
        fabric_drop(net, frame->via, frame, is_cut_off ? SIM_DROP_OUTAGE : SIM_DROP_LOSS);
        return;
    }
    while (frame->via->leads_to_switch) {
        port *out = fabric_next_port(net, frame->via, flow_to_host(frame->flow));
        if (out == frame->via->opposite) {
            /* The routes have changed, and a switch sends nothing back the way it came. */
            net->run->now_ns = now_ns;
            fabric_drop(net, out, frame, SIM_DROP_OUTAGE);
            return;
        }
        if (!port_is_clear(out, now_ns)) {
            net->run->now_ns = now_ns;
            fabric_enqueue(net, out, frame);
            return;
        }
        now_ns = port_cross(out, frame, now_ns);
        if (now_ns >= quiet_until_ns || now_ns >= event_queue_first(&net->arrivals)->at_ns) {
            fabric_expect(net, frame, now_ns);
            return;
        }
    }
    net->run->now_ns = now_ns;
    hand_to_host(self, frame);
}

static void run_until(void *state, int64_t end_ns) {
    engine *self = state;
    sim *run = self->net.run;
    for (;;) {
        const sim_event *timer = event_queue_first(&run->timers);
        const sim_event *ack = self->streams.delayed_acks.next;
        const sim_event *other = event_is_before(ack, timer) ? ack : timer;
        const sim_event *arrival = event_queue_first(&self->net.arrivals);
        if (event_is_before(arrival, other) && arrival->at_ns < end_ns) {
            take_first_arrival(self, other->at_ns < end_ns ? other->at_ns : end_ns);
            continue;
        }
        if (other->at_ns >= end_ns) {
            return;
        }
        run->now_ns = other->at_ns;
        if (other == timer) {
            fire_first_timer(run);
        } else {
            tcp_send_first_delayed_ack(&self->streams);
        }
    }
}

static void listen_on(void *state, uint32_t host, uint16_t port_number, sim_accept_callback *accept,
                      void *context) {
    tcp_listen(&((engine *)state)->streams, host, port_number, accept, context);
}

static void connect_to(void *state, sim_socket *socket, uint32_t from_host, uint32_t to_host,
                       uint16_t port_number) {
    tcp_connect(&((engine *)state)->streams, socket, from_host, to_host, port_number);
}

static bool send_on(void *state, sim_socket *socket, const uint8_t *bytes, size_t size_bytes) {
    (void)state;
    return sender_write(socket->connection, bytes, size_bytes);
}

static void close_socket(void *state, sim_socket *socket) {
    (void)state;
    tcp_close(socket->connection);
}

static void listen_for_datagrams(void *state, uint32_t host, uint16_t port_number,
                                 sim_datagram_callback *received, void *context) {
    udp_listen(&((engine *)state)->datagrams, host, port_number, received, context);
}

static void send_datagram(void *state, sim_traffic_class traffic_class, uint32_t from_host,
                          uint32_t to_host, uint16_t port_number, const uint8_t *bytes,
                          size_t size_bytes) {
    udp_send(&((engine *)state)->datagrams, traffic_class,
             flow_between(from_host, port_number, to_host, port_number), bytes, size_bytes);
}

static void set_link(void *state, uint32_t link, bool carries) {
    fabric_set_link(&((engine *)state)->net, link, carries);
}

static void drop_connections(void *state, uint32_t host) {
    tcp_drop_connections(&((engine *)state)->streams, host);
}

static void note_tap(void *state, uint32_t host) {
    fabric_note_tap(&((engine *)state)->net, host);
}

static int64_t backlog_ns(const void *state) {
    return fabric_backlog_ns(&((const engine *)state)->net);
}

const sim_engine sim_fast_engine = {
    .create = create,
    .destroy = destroy,
    .run_until = run_until,
    .listen = listen_on,
    .connect = connect_to,
    .send = send_on,
    .close = close_socket,
    .listen_for_datagrams = listen_for_datagrams,
    .send_datagram = send_datagram,
    .set_link = set_link,
    .drop_connections = drop_connections,
    .note_tap = note_tap,
    .backlog_ns = backlog_ns,
    .refusal = fabric_refusal,
    .can_be_saved = true,
};
