/* A network as plain data: hosts and store-and-forward switches, joined by full-duplex Ethernet
 * links or by radio. An engine builds its own objects from it. The links that are not on standby
 * form a tree, and each host has one. What is left zero is off. */
#pragma once

#include "sim_core/kernel/random.h"

#include <stdbool.h>

enum {
    /* What a frame adds to its IP packet: preamble 8, header 14, checksum 4 and gap 12. */
    SIM_ETHERNET_OVERHEAD_BYTES = 38,
    /* A shorter IP packet is padded. */
    SIM_ETHERNET_MIN_PAYLOAD_BYTES = 46,
    SIM_ETHERNET_MTU_BYTES = 1500,
    /* Frames that may wait in each queue of a host's interface, as in Linux. */
    SIM_HOST_QUEUE_FRAMES = 1000,
};

typedef enum { SIM_BEST_EFFORT, SIM_SAFETY_TRAFFIC } sim_traffic_class;

enum { SIM_TRAFFIC_CLASSES = 2 };

/* Gilbert-Elliott: a link is in a good state, or in a burst. It changes either with time, in both
 * directions at once, or with each frame of one direction. Set one of the two pairs. */
typedef struct {
    /* The means of the exponential times between bursts, and of a burst. */
    int64_t mean_gap_ns, mean_length_ns;
    /* The chances that a burst begins, and that it ends, before a frame. */
    double enter, leave;
    /* Takes the place of the link's `loss` during a burst. */
    double loss;
} sim_burst_settings;

/* Each direction has its own queue and its own random streams. */
typedef struct {
    double rate_bps;
    /* Drawn for each frame, but no frame overtakes another. */
    sim_delay delay;
    /* The chance that a frame is lost, after it has taken its time on the wire. */
    double loss;
    sim_burst_settings burst;
} sim_link_settings;

typedef enum {
    SIM_FIFO,
    /* Each class has a queue, and safety goes first. A frame on the wire is not interrupted. */
    SIM_PRIORITY,
    /* The same, but a frame starts only if its gate is open and stays so until the frame's end. */
    SIM_GATED,
} sim_scheduling;

typedef struct {
    int64_t duration_ns;
    /* By class. */
    bool is_open[SIM_TRAFFIC_CLASSES];
} sim_gate_entry;

/* A guard band as long as a frame of full size takes at the port. */
#define SIM_FULL_FRAME_GUARD INT64_C(-1)

/* A gate control list of IEEE 802.1Qbv. It repeats, so its durations add up to the cycle. */
typedef struct {
    const sim_gate_entry *entries;
    size_t entry_count;
    /* When a cycle begins. */
    int64_t offset_ns;
    /* No best-effort frame starts later than this before its gate closes. */
    int64_t guard_band_ns;
} sim_gate_settings;

typedef struct {
    /* Frames that may wait in each queue of a port, beside the one being sent. One more is
     * dropped. */
    uint32_t queue_frames;
    /* From a frame's last bit coming in to its joining the queue of the port that it leaves by. */
    int64_t forwarding_delay_ns;
    sim_scheduling scheduling;
    /* For SIM_GATED. */
    sim_gate_settings gates;
    /* Whether all frames go on from here as best effort, as where a VLAN's tag is lost. */
    bool clears_priority;
} sim_switch_settings;

typedef enum {
    SIM_SWITCH,
    /* Each of its links leads to another subnet. It forwards TCP and UDP alike. */
    SIM_ROUTER,
    /* A switch with a radio, on a channel of its own. */
    SIM_ACCESS_POINT,
} sim_switch_kind;

typedef struct {
    const char *name;
    sim_switch_kind kind;
    sim_switch_settings settings;
} sim_switch;

/* Which ends write each message in two parts: its first 8 bytes, which are OPC UA's header, and
 * then the rest. That is what lets Nagle's algorithm hold a message back until a delayed ACK comes.
 */
typedef enum {
    SIM_SPLIT_NONE,
    SIM_SPLIT_CLIENT,
    SIM_SPLIT_SERVER,
    SIM_SPLIT_BOTH
} sim_split_writes;

typedef struct {
    int64_t min_rto_ns;
    /* 0 acknowledges every segment at once. */
    int64_t delayed_ack_ns;
    bool nagle;
    sim_split_writes split_writes;
} sim_tcp_settings;

/* IEEE 802.11g at 2.4 GHz, the others at 5 GHz. All use 20 MHz and one spatial stream. */
typedef enum { SIM_WIFI_N, SIM_WIFI_A, SIM_WIFI_G, SIM_WIFI_AC, SIM_WIFI_AX } sim_wifi_standard;

typedef struct {
    sim_wifi_standard standard;
    /* The distance of each station from its access point. */
    double distance_m;
    /* Rayleigh fading, drawn for each transmission. */
    bool has_fading;
    /* Added to each frame on a radio link, for what drivers and other networks cause. */
    sim_delay extra_delay;
    /* Each station is cut off for `handover_gap`, and again `handover_interval` after that ends.
     * The first comes at a random point of an interval. An interval of 0 means never. */
    sim_delay handover_interval, handover_gap;
} sim_wifi_settings;

typedef struct {
    /* Unique in the network; it names the link's random streams. */
    const char *name;
    /* Hosts are numbered from 0, and the switches follow them. */
    uint32_t ends[2];
    sim_link_settings settings;
    /* Between two switches, and blocked until it has to replace a link that has failed. */
    bool is_standby;
    /* From a host, `ends[0]`, to an access point. The radio takes the place of `rate_bps`. */
    bool is_wireless;
} sim_link;

/* Times at which a link is down. They may overlap each other and those of other outages. */
typedef struct {
    /* It names the random streams. */
    const char *name;
    uint32_t link;
    /* In ascending order. */
    const int64_t *at_ns;
    size_t at_count;
    /* The rate of further outages, which come as a Poisson process. */
    double rate_hz;
    /* Drawn for each outage. SIM_LONGEST_NS means that the link never comes back. */
    sim_delay lasts;
} sim_outage;

typedef struct {
    uint32_t host_count;
    uint32_t switch_count;
    const sim_link *links;
    size_t link_count;
    /* For every switch if `switch_list` is NULL, and for two hosts on one cable. */
    sim_switch_settings switches;
    sim_tcp_settings tcp;
    const sim_switch *switch_list;
    /* Unless this is set or its switch is SIM_FIFO, a host sends safety frames first. */
    bool hosts_ignore_priority;
    /* From a link's failure until a standby link replaces it, and from its repair until the
     * standby link is blocked again. */
    int64_t recovery_ns;
    /* From that blocking until the repaired link carries frames. */
    int64_t switch_back_ns;
    const sim_outage *outages;
    size_t outage_count;
    sim_wifi_settings wifi;
} sim_network;
