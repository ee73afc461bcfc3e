/* TCP and UDP between the hosts of a run. No event is delivered from inside one of these calls, and
 * an event's handler may make any of them, on its own socket too. */
#pragma once

#include "sim_core/kernel/sim.h"

/* Unacknowledged bytes that a socket holds; also its receive window. */
enum { SIM_SOCKET_BUFFER_BYTES = 128 * 1024 };

typedef struct {
    /* Only for a socket that called sim_socket_connect(). */
    void (*connected)(void *context);
    /* The next part of the stream, cut anywhere. `bytes` is not kept past the call. */
    void (*received)(void *context, const uint8_t *bytes, size_t size_bytes);
    /* Connecting failed, the peer reset the connection, or TCP gave up. The socket is closed. */
    void (*failed)(void *context);
} sim_socket_events;

/* Belongs to the caller and must not move while it is open. Once closed it may be used again. */
typedef struct {
    sim *run;
    const sim_socket_events *events;
    void *context;
    /* The engine's own; NULL while the socket is closed. */
    void *connection;
    /* Best effort after the init. Set it before connecting: it then holds for every frame of the
     * connection, in both directions, whatever the accepting socket's is. */
    sim_traffic_class traffic_class;
    /* None after the init. Told when TCP sends bytes for the first time, at the moment at which a
     * tap sees them, with the count since the connection began. Unlike an event, it may come from
     * inside sim_socket_send(), and must not call into the run other than to read its clock. */
    struct {
        void (*transmitted)(void *context, uint64_t stream_bytes);
        void *context;
    } watcher;
} sim_socket;

/* Returns a closed socket to carry a new connection, or NULL to reset it. */
typedef sim_socket *sim_accept_callback(void *context);

void sim_socket_init(sim_socket *socket, sim *run, const sim_socket_events *events, void *context);

/* Listens for the rest of the run. */
void sim_listen(sim *run, uint32_t host, uint16_t port, sim_accept_callback *accept, void *context);

/* `socket` is closed, and the hosts differ. Either `connected` or `failed` follows. */
void sim_socket_connect(sim_socket *socket, uint32_t from_host, uint32_t to_host, uint16_t port);

/* Takes all of the bytes or, if they do not fit the buffer, none, and then returns false. */
bool sim_socket_send(sim_socket *socket, const uint8_t *bytes, size_t size_bytes);

/* Drops what is unsent and sends the peer a reset, which may be lost. No event follows.
 * Does nothing to a closed socket. */
void sim_socket_close(sim_socket *socket);

bool sim_socket_is_open(const sim_socket *socket);

enum {
    SIM_MAX_DATAGRAM_BYTES = 65507,
    /* The most that fits one frame. */
    SIM_FULL_FRAME_DATAGRAM_BYTES = 1472,
};

/* `bytes` is not kept past the call. */
typedef void sim_datagram_callback(void *context, const uint8_t *bytes, size_t size_bytes);

/* Receives for the rest of the run. */
void sim_datagram_listen(sim *run, uint32_t host, uint16_t port, sim_datagram_callback *received,
                         void *context);

/* From and to the same port of two different hosts. One that is longer than a frame travels in
 * IP fragments, and is lost with any of them. NULL `bytes` stands for zeros, which
 * is the cheap way to make load. Listen on its port, or each datagram draws an ICMP message. */
void sim_datagram_send(sim *run, sim_traffic_class traffic_class, uint32_t from_host,
                       uint32_t to_host, uint16_t port, const uint8_t *bytes, size_t size_bytes);

/* Cuts a host's power. Its open sockets are closed, with no event and no reset, and its link is
 * down, so its peers meet silence. Once it has started again, their segments draw a reset. It
 * still listens then. Calls nest: it runs when each stop has had its start. Call them from a timer
 * or between runs, not from a socket's event. */
void sim_host_stop(sim *run, uint32_t host);
void sim_host_start(sim *run, uint32_t host);
