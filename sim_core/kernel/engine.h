/* What an engine provides, and what it may call. Models do not include this.
 * An engine moves frames and owns the event loop; the timers stay with the run, so that their
 * order is the same on every engine. */
#pragma once

#include "sim_core/kernel/socket.h"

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
    void (*send_datagram)(void *state, sim_traffic_class traffic_class, uint32_t from_host,
                          uint32_t to_host, uint16_t port, const uint8_t *bytes, size_t size_bytes);
    /* A link that stops carrying loses the frames that have joined it and are not yet handled at
     * the far end, and all that come until it carries again. */
    void (*set_link)(void *state, uint32_t link, bool carries);
    /* Closes all of a host's connections, and tells nobody. */
    void (*drop_connections)(void *state, uint32_t host);
    /* The host's tap has changed. NULL in an engine that looks it up for each frame. */
    void (*note_tap)(void *state, uint32_t host);
    /* NULL in an engine that does not tell. */
    int64_t (*backlog_ns)(const void *state);
    /* NULL in an engine that models every network. */
    const char *(*refusal)(const sim_network *network);
    /* Whether all of its state is in the run's arena. */
    bool can_be_saved;
};

/* TCP is the same on every engine. The last four are Linux's. */
enum {
    SIM_TCP_HEADERS_BYTES = 40,
    SIM_TCP_SEGMENT_BYTES = SIM_ETHERNET_MTU_BYTES - SIM_TCP_HEADERS_BYTES,
    SIM_TCP_INITIAL_WINDOW_SEGMENTS = 10,
    SIM_TCP_INITIAL_RTO_NS = SIM_S,
    SIM_TCP_SYN_ATTEMPTS = 7,
    SIM_TCP_DATA_RETRIES = 15,
};

/* How much of a message goes into the first of its writes. */
static inline size_t sim_first_write_bytes(const sim_tcp_settings *tcp, bool is_server,
                                           size_t size_bytes) {
    const size_t header_bytes = 8;
    bool splits = (tcp->split_writes & (is_server ? SIM_SPLIT_SERVER : SIM_SPLIT_CLIENT)) != 0;
    return splits && size_bytes > header_bytes ? header_bytes : size_bytes;
}

/* `owner` may be NULL. */
static inline void sim_note_transmission(const sim_socket *owner, uint64_t stream_bytes) {
    if (owner != NULL && owner->watcher.transmitted != NULL) {
        owner->watcher.transmitted(owner->watcher.context, stream_bytes);
    }
}

/* What an IP packet takes up on a link, with padding and overhead. */
static inline uint32_t sim_wire_bytes(uint32_t ip_bytes) {
    return (ip_bytes < SIM_ETHERNET_MIN_PAYLOAD_BYTES ? (uint32_t)SIM_ETHERNET_MIN_PAYLOAD_BYTES
                                                      : ip_bytes) +
           SIM_ETHERNET_OVERHEAD_BYTES;
}

/* How long it takes there. Rounded up, so it is never 0. */
int64_t sim_wire_time_ns(const sim_link_settings *link, uint32_t ip_bytes);

/* When the earliest timer is due, or SIM_NEVER. Any call into the models may change it. */
int64_t sim_next_timer_ns(const sim *run);

/* Moves the clock to `now_ns`, which is not past sim_next_timer_ns(), and fires the timers due
 * then. The engine calls it when a timer is due, and before a frame arrives or a socket's event
 * is delivered. */
void sim_advance_to(sim *run, int64_t now_ns);
