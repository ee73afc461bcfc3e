/* A small network for the engine's tests, with peers that send a known stream and check it.
 * Host 0 listens. The links run at 100 Mbit/s with a delay of 1 ms until a test changes them. */
#pragma once

#include "sim_core/kernel/socket.h"
#include "sim_core/kernel/timer.h"
#include "support/unit.h"

enum {
    NET_PORT = 4840,
    NET_MAX_HOSTS = 1000,
    NET_MAX_SERVERS = 1000,
    NET_MAX_SWITCHES = 8,
    NET_MAX_OUTAGES = 4,
    NET_SEGMENT_BYTES = 1460,
    NET_REQUEST_BYTES = 110,
    NET_RESPONSE_BYTES = 125,
};

#define NET_DELAY_NS SIM_MS
#define NET_MIN_RTO_NS (200 * SIM_MS)
#define NET_DELAYED_ACK_NS (40 * SIM_MS)

#define PICK(random, choices) ((choices)[sim_random_bits(random) % COUNT_OF(choices)])

typedef struct net_rig net_rig;
typedef struct net_peer net_peer;
typedef void net_hook(net_peer *peer);

struct net_peer {
    sim_socket socket;
    net_rig *rig;
    /* Each is called after the counts below are updated, unless it is NULL. */
    net_hook *on_connected, *on_received, *on_failed;
    void *context;
    /* Of the latest such event, or -1. Being accepted counts as connecting. */
    int64_t connected_ns, received_ns, failed_ns;
    /* Of the present connection. */
    uint64_t sent_bytes, received_bytes;
};

struct net_rig {
    const sim_engine *engine;
    sim_network network;
    sim_link links[NET_MAX_HOSTS];
    char link_names[NET_MAX_HOSTS][16];
    /* For a test to point the network to. */
    sim_switch switches[NET_MAX_SWITCHES];
    sim_outage outages[NET_MAX_OUTAGES];
    uint64_t seed;
    sim *run;
    /* On host 1. */
    net_peer client;
    /* A connection gets the first that is closed, and is refused if there is none. */
    net_peer servers[NET_MAX_SERVERS];
    size_t server_count;
    uint64_t accept_count;
    /* Given to each server. */
    net_hook *on_server_received;
    /* Of every event and its time. */
    uint64_t fingerprint;
};

/* cmocka fixtures. The state is a rig of two hosts on one cable, not yet started. */
int net_set_up_ns3(void **state);
int net_set_up_fast(void **state);
int net_tear_down(void **state);
void net_skip(void **state);
#define net_has_ns3 SIM_HAS_NS3
#define net_has_fast 1
#define net_test_on(engine, test)                                                                  \
    {                                                                                              \
#test " on " #engine, net_has_##engine ? (test) : net_skip, net_set_up_##engine,           \
            net_tear_down, NULL                                                                    \
    }
#define ns3_test(test) net_test_on(ns3, test)
#define fast_test(test) net_test_on(fast, test)
#define net_test(test) ns3_test(test), fast_test(test)

/* Link i joins host i to the switch. */
void net_make_star(net_rig *rig, uint32_t host_count);

/* The same, for links that have no delay. */
void net_make_short_star(net_rig *rig, uint32_t host_count);

/* Ends the previous run, if any, and starts one with the rig's present settings. */
void net_start_bare(net_rig *rig);

/* The same, with the client and the servers ready. */
void net_start(net_rig *rig);

/* net_start(), then connects the client and runs to the time 1 s. Returns the server's end. */
net_peer *net_start_connected(net_rig *rig);

void net_run_for(net_rig *rig, int64_t duration_ns);

/* On all links. It can change within a run, best while no frame waits: ns-3 reads it as a frame
 * starts, and the fast engine as it joins the queue. */
void net_set_loss(net_rig *rig, double loss);

/* Runs, losing every frame that starts meanwhile. */
void net_black_out_for(net_rig *rig, int64_t duration_ns);

void net_peer_init(net_peer *peer, net_rig *rig);

/* To host 0. */
void net_connect(net_peer *peer, uint32_t from_host);

/* A further client, in the run's arena, that has begun to connect. */
net_peer *net_add_client(net_rig *rig, uint32_t from_host);

/* Sends the next bytes of the known stream, as sim_socket_send() does. */
bool net_try_send(net_peer *peer, size_t size_bytes);
void net_send(net_peer *peer, size_t size_bytes);

/* The same, and then runs for a second, which is ample for them to arrive. */
void net_send_and_wait(net_peer *peer, size_t size_bytes);

/* As net_send(), but the first frame is lost. The link must be idle. */
void net_send_lost(net_peer *peer, size_t size_bytes);

/* A hook that answers each whole request with a response. */
void net_answer_requests(net_peer *server);

/* Starts a run in which the client makes one exchange on each connection, and at once the next. */
void net_start_reconnecting(net_rig *rig);
/* A hook that closes the client's connection, and opens another from host 1. */
void net_reconnect(net_peer *client);
/* A hook that sends one request. */
void net_send_request(net_peer *client);

/* How long a TCP segment occupies a link of 100 Mbit/s, by IEEE 802.3. */
int64_t net_wire_ns(size_t data_bytes);

/* The same, and the link's delay. */
int64_t net_hop_ns(size_t data_bytes);
