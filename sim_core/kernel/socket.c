#include "sim_core/kernel/run.h"

#include <assert.h>

void sim_socket_init(sim_socket *socket, sim *run, const sim_socket_events *events, void *context) {
    *socket = (sim_socket){.run = run, .events = events, .context = context};
}

void sim_listen(sim *run, uint32_t host, uint16_t port, sim_accept_callback *accept,
                void *context) {
    run->engine->listen(run->engine_state, host, port, accept, context);
}

void sim_socket_connect(sim_socket *socket, uint32_t from_host, uint32_t to_host, uint16_t port) {
    assert(!sim_socket_is_open(socket) && from_host != to_host);
    socket->run->engine->connect(socket->run->engine_state, socket, from_host, to_host, port);
}

bool sim_socket_send(sim_socket *socket, const uint8_t *bytes, size_t size_bytes) {
    return sim_socket_is_open(socket) &&
           socket->run->engine->send(socket->run->engine_state, socket, bytes, size_bytes);
}

void sim_socket_close(sim_socket *socket) {
    if (sim_socket_is_open(socket)) {
        socket->run->engine->close(socket->run->engine_state, socket);
    }
}

bool sim_socket_is_open(const sim_socket *socket) {
    return socket->connection != NULL;
}

void sim_datagram_listen(sim *run, uint32_t host, uint16_t port, sim_datagram_callback *received,
                         void *context) {
    run->engine->listen_for_datagrams(run->engine_state, host, port, received, context);
}

void sim_datagram_send(sim *run, sim_traffic_class traffic_class, uint32_t from_host,
                       uint32_t to_host, uint16_t port, const uint8_t *bytes, size_t size_bytes) {
    assert(from_host != to_host && size_bytes <= SIM_MAX_DATAGRAM_BYTES);
    run->engine->send_datagram(run->engine_state, traffic_class, from_host, to_host, port, bytes,
                               size_bytes);
}
