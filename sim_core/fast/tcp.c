#include "sim_core/fast/tcp.h"

#include "sim_core/fast/round_trip.h"

#include <assert.h>

enum { FIRST_EPHEMERAL_PORT = 49152, EPHEMERAL_PORTS = 16384 };

typedef struct tcp_listener {
    uint16_t port_number;
    sim_accept_callback *accept;
    void *context;
    struct tcp_listener *next;
} tcp_listener;

typedef struct tcp_host {
    tcp_listener *listeners;
    /* The newest first. */
    connection *connections;
    /* Counted from the first ephemeral port. */
    uint32_t last_port;
} tcp_host;

void tcp_init(tcp *self, fabric *net, const sim_network *network) {
    *self = (tcp){.net = net, .settings = network->tcp};
    event_ring_init(&self->delayed_acks);
    self->hosts = sim_alloc(net->run, network->host_count, sizeof *self->hosts);
}

static const tcp_listener *find_listener(const tcp_host *host, uint16_t port_number) {
    const tcp_listener *listener = host->listeners;
    while (listener != NULL && listener->port_number != port_number) {
        listener = listener->next;
    }
    return listener;
}

static connection *find_connection(const tcp *self, flow_id flow) {
    connection *end = self->hosts[flow_to_host(flow)].connections;
    while (end != NULL && end->flow != flow) {
        end = end->next;
    }
    return end;
}

void tcp_listen(tcp *self, uint32_t host, uint16_t port_number, sim_accept_callback *accept,
                void *context) {
    assert(find_listener(&self->hosts[host], port_number) == NULL && "the port is in use");
    tcp_listener *listener = sim_alloc(self->net->run, 1, sizeof *listener);
    *listener = (tcp_listener){port_number, accept, context, self->hosts[host].listeners};
    self->hosts[host].listeners = listener;
}

static void release(connection *end) {
    if (end->owner != NULL) {
        end->owner->connection = NULL;
    }
    timeout_clear(&end->retransmission);
    connection_cancel_delayed_ack(end);
    sender_clear(end);
    packet_release_held(&end->net->packets, end->held);
    *end->link = end->next;
    if (end->next != NULL) {
        end->next->link = end->link;
    }
    end->state = TCP_CLOSED;
    end->flow = 0;
    end->life++;
    end->next = end->stack->spare;
    end->stack->spare = end;
}

void tcp_close(connection *end) {
    if (end->state != TCP_NO_PORT) {
        connection_signal(end, PACKET_RESET);
    }
    release(end);
}

void tcp_drop_connections(tcp *self, uint32_t host) {
    while (self->hosts[host].connections != NULL) {
        release(self->hosts[host].connections);
    }
}

static void give_up(connection *end) {
    sim_socket *owner = end->owner;
    release(end);
    if (owner != NULL) {
        owner->events->failed(owner->context);
    }
}

static void attempt_handshake(connection *end) {
    end->syn_sent_ns = end->syn_attempts == 0 ? end->net->run->now_ns : SIM_NEVER;
    connection_signal(end, end->state == TCP_SYN_SENT ? PACKET_SYN : PACKET_SYN_ACK);
    timeout_set(&end->retransmission, end->net,
                (int64_t)SIM_TCP_INITIAL_RTO_NS << end->syn_attempts++);
}

static void retransmit(void *context) {
    connection *end = context;
    if (end->state == TCP_ESTABLISHED && end->retries_left > 0) {
        sender_time_out(end);
    } else if (end->state == TCP_ESTABLISHED || end->state == TCP_NO_PORT ||
               end->syn_attempts == SIM_TCP_SYN_ATTEMPTS) {
        give_up(end);
    } else {
        attempt_handshake(end);
    }
}

static connection *open_connection(tcp *self, tcp_host *host, flow_id flow, tcp_state state) {
    sim *run = self->net->run;
    connection *end = self->spare != NULL ? self->spare : sim_alloc(run, 1, sizeof *end);
    self->spare = end->next;
    *end = (connection){.flow = flow,
                        .net = self->net,
                        .out = fabric_port_of(self->net, (uint32_t)(host - self->hosts)),
                        .delayed_acks = &self->delayed_acks,
                        .settings = self->settings,
                        .state = state,
                        .life = end->life,
                        .stack = self,
                        .next = host->connections,
                        .link = &host->connections};
    if (end->next != NULL) {
        end->next->link = &end->next;
    }
    host->connections = end;
    timeout_init(&end->retransmission, run, retransmit, end);

    sender_init(end);
    return end;
}

static bool is_port_in_use(const tcp_host *host, uint16_t port_number) {
    const connection *end = host->connections;
    while (end != NULL && flow_to_port(end->flow) != port_number) {
        end = end->next;
    }
    return end != NULL || find_listener(host, port_number) != NULL;
}

/* Hands the ports out in turn. 0 if all are taken. */
static uint16_t take_ephemeral_port(tcp_host *host) {
    for (uint32_t step = 1; step <= EPHEMERAL_PORTS; step++) {
        uint32_t index = (host->last_port + step) % EPHEMERAL_PORTS;
        uint16_t port_number = (uint16_t)(FIRST_EPHEMERAL_PORT + index);
        if (!is_port_in_use(host, port_number)) {
            host->last_port = index;
            return port_number;
        }
    }
    return 0;
}

static void adopt(connection *end, sim_socket *owner) {
    assert(!sim_socket_is_open(owner));
    end->owner = owner;
    owner->connection = end;
}

void tcp_connect(tcp *self, sim_socket *socket, uint32_t from_host, uint32_t to_host,
                 uint16_t to_port) {
    tcp_host *host = &self->hosts[from_host];
    uint16_t from_port = take_ephemeral_port(host);
    if (from_port == 0) {
        /* No port is free. The owner is told so later, since no event may come from inside its
         * call. */
        connection *end = open_connection(self, host, 0, TCP_NO_PORT);
        adopt(end, socket);
        timeout_set(&end->retransmission, self->net, 0);
        return;
    }
    flow_id incoming = flow_between(to_host, to_port, from_host, from_port);
    connection *end = open_connection(self, host, incoming, TCP_SYN_SENT);
    end->traffic_class = socket->traffic_class;
    adopt(end, socket);
    attempt_handshake(end);
}

static void time_handshake(connection *end) {
    if (end->syn_sent_ns != SIM_NEVER) {
        round_trip_measure(end, end->syn_sent_ns);
        round_trip_reset_timeout(end);
        end->syn_sent_ns = SIM_NEVER;
    }
}

static void establish(connection *end) {
    time_handshake(end);
    end->state = TCP_ESTABLISHED;
    timeout_cancel(&end->retransmission);
}

static void find_owner(connection *end) {
    sim_socket *owner = end->listener->accept(end->listener->context);
    if (owner != NULL) {
        adopt(end, owner);
    } else {
        tcp_close(end);
    }
}

static void take_as_caller(connection *end, const packet *segment) {
    if (segment->kind == PACKET_SYN_ACK) {
        establish(end);
        connection_signal(end, PACKET_SEGMENT);
        sender_push(end);
        end->acks_next_at_once = true;
        end->owner->events->connected(end->owner->context);
    } else if (segment->kind == PACKET_SEGMENT) {
        /* It is left over from an earlier connection, but ns-3 times it all the same. */
        time_handshake(end);
    }
}

static void take_as_answerer(connection *end, packet *segment) {
    if (segment->kind == PACKET_SYN) {
        end->syn_sent_ns = SIM_NEVER;
        connection_signal(end, PACKET_SYN_ACK);
    } else if (segment->kind == PACKET_SEGMENT && segment->number == 0) {
        establish(end);
        end->acks_next_at_once = true;
        receiver_take_first(end, segment, find_owner);
    } else {
        tcp_close(end);
    }
}

static void take_when_established(connection *end, packet *segment) {
    if (segment->kind == PACKET_SEGMENT) {
        receiver_take(end, segment);
    } else if (segment->kind == PACKET_SYN_ACK) {
        /* The handshake's last ACK was lost. */
        connection_signal(end, PACKET_SEGMENT);
    } else {
        /* A new connection from a port whose reset was lost. Its next SYN gets through. */
        give_up(end);
    }
}

static void take_unclaimed(tcp *self, const packet *segment) {
    tcp_host *host = &self->hosts[flow_to_host(segment->flow)];
    const tcp_listener *listener = find_listener(host, flow_to_port(segment->flow));
    if (segment->kind == PACKET_SYN && listener != NULL) {
        connection *end = open_connection(self, host, segment->flow, TCP_SYN_RECEIVED);
        end->listener = listener;
        end->traffic_class = segment->sent_class;
        attempt_handshake(end);
    } else if (!packet_is_reset(segment)) {
        packet *reset = fabric_take_empty(self->net);
        reset->offset = segment->number;
        bool refuses = segment->kind == PACKET_SYN;
        fabric_answer(self->net, reset, refuses ? PACKET_REFUSAL : PACKET_RESET,
                      segment->sent_class, segment->flow, SIM_TCP_HEADERS_BYTES);
    }
}

void tcp_dispatch(tcp *self, packet *segment) {
    connection *end = find_connection(self, segment->flow);
    if (end == NULL) {
        take_unclaimed(self, segment);
        return;
    }
    if (packet_is_reset(segment)) {
        give_up(end);
        return;
    }
    end->peer = find_connection(self, flow_reversed(end->flow));
    if (end->state == TCP_SYN_SENT) {
        take_as_caller(end, segment);
    } else if (end->state == TCP_SYN_RECEIVED) {
        take_as_answerer(end, segment);
    } else {
        take_when_established(end, segment);
    }
}
