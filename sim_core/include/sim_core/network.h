/* A network as plain data: hosts and store-and-forward switches, joined by full-duplex Ethernet
 * links. An engine builds its own objects from it. The links form a tree, and each host has one. */
#ifndef SIM_CORE_NETWORK_H
#define SIM_CORE_NETWORK_H

#include "sim_core/random.h"

#include <stdbool.h>

enum {
    /* What a frame adds to its IP packet: preamble 8, header 14, checksum 4 and gap 12. */
    SIM_ETHERNET_OVERHEAD_BYTES = 38,
    /* A shorter IP packet is padded. */
    SIM_ETHERNET_MIN_PAYLOAD_BYTES = 46,
    SIM_ETHERNET_MTU_BYTES = 1500,
    /* Frames that may wait in a host's interface, as in Linux. */
    SIM_HOST_QUEUE_FRAMES = 1000,
};

/* Each direction has its own queue and its own random streams. */
typedef struct {
    double rate_bps;
    /* Drawn for each frame, but no frame overtakes another. */
    sim_delay delay;
    /* The chance that a frame is lost, after it has taken its time on the wire. */
    double loss;
} sim_link_settings;

typedef struct {
    /* Frames that may wait at each port, beside the one being sent. One more is dropped. */
    uint32_t queue_frames;
    /* From a frame's last bit coming in to its joining the queue of the port that it leaves by. */
    int64_t forwarding_delay_ns;
} sim_switch_settings;

typedef struct {
    int64_t min_rto_ns;
    /* 0 acknowledges every segment at once. */
    int64_t delayed_ack_ns;
    bool nagle;
} sim_tcp_settings;

typedef struct {
    /* Unique in the network; it names the link's random streams. */
    const char *name;
    /* Hosts are numbered from 0, and the switches follow them. */
    uint32_t ends[2];
    sim_link_settings settings;
} sim_link;

typedef struct {
    uint32_t host_count;
    uint32_t switch_count;
    const sim_link *links;
    size_t link_count;
    sim_switch_settings switches;
    sim_tcp_settings tcp;
} sim_network;

#endif
