/* What an engine provides, and what it may call. Models do not include this.
 * An engine moves frames and owns the event loop; the timers stay with the run, so that their
 * order is the same on every engine. */
#ifndef SIM_CORE_ENGINE_H
#define SIM_CORE_ENGINE_H

#include "sim_core/socket.h"

/* `state` is what `create` returned. The rest is as in sim.h and socket.h. */
struct sim_engine {
    void *(*create)(sim *run, const sim_network *network);
    void (*destroy)(void *state);
    void (*run_until)(void *state, int64_t end_ns);
    void (*listen)(void *state, uint32_t host, uint16_t port, sim_accept_callback *accept,
                   void *context);
    void (*connect)(void *state, sim_socket *socket, uint32_t from_host, uint32_t to_host,
                    uint16_t port);
    /* These two get open sockets only. `close` sets `socket->connection` to NULL. */
    bool (*send)(void *state, sim_socket *socket, const uint8_t *bytes, size_t size_bytes);
    void (*close)(void *state, sim_socket *socket);
    void (*listen_for_datagrams)(void *state, uint32_t host, uint16_t port,
                                 sim_datagram_callback *received, void *context);
    void (*send_datagram)(void *state, uint32_t from_host, uint32_t to_host, uint16_t port,
                          const uint8_t *bytes, size_t size_bytes);
};

/* When the earliest timer is due, or SIM_NEVER. Any call into the models may change it. */
int64_t sim_next_timer_ns(const sim *run);

/* Moves the clock to `now_ns`, which is not past sim_next_timer_ns(), and fires the timers due
 * then. The engine calls it when a timer is due, and before a frame arrives or a socket's event
 * is delivered. */
void sim_advance_to(sim *run, int64_t now_ns);

#endif
