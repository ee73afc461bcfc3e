/* The TCP of all hosts: ports, the handshake and resets. */
#pragma once

#include "sim_core/fast/connection.h"

typedef struct tcp {
    fabric *net;
    sim_tcp_settings settings;
    /* The sentinel of a ring of delayed ACKs. All wait equally long, so appending keeps them
     * sorted. */
    sim_event delayed_acks;
    struct tcp_host *hosts;
    connection *spare;
} tcp;

void tcp_init(tcp *self, fabric *net, const sim_network *network);

/* As in socket.h. */
void tcp_listen(tcp *self, uint32_t host, uint16_t port_number, sim_accept_callback *accept,
                void *context);
void tcp_connect(tcp *self, sim_socket *socket, uint32_t from_host, uint32_t to_host,
                 uint16_t to_port);
void tcp_close(connection *end);

/* As in sim_engine. */
void tcp_drop_connections(tcp *self, uint32_t host);

static inline void tcp_send_first_delayed_ack(tcp *self) {
    connection_signal((connection *)self->delayed_acks.next, PACKET_SEGMENT);
}

/* The general path of tcp_receive(), which handles every case. */
void tcp_dispatch(tcp *self, packet *segment);

/* The caller keeps its hold on `segment`. */
static inline void tcp_receive(tcp *self, packet *segment) {
    connection *end = segment->addressee;
    if (segment->kind == PACKET_SEGMENT && end != NULL && end->flow == segment->flow &&
        end->state == TCP_ESTABLISHED) {
        receiver_take(end, segment);
    } else {
        tcp_dispatch(self, segment);
    }
}
