/* Watching the network of a run. Watching changes nothing, and on wired networks both engines
 * report the same. An observer must not call into the run, other than to read its clock. */
#pragma once

#include "sim_core/kernel/sim.h"

/* As in the IP header. */
typedef enum { SIM_PROTOCOL_ICMP = 1, SIM_PROTOCOL_TCP = 6, SIM_PROTOCOL_UDP = 17 } sim_protocol;

/* As in the TCP header. */
enum { SIM_TCP_SYN = 0x02, SIM_TCP_RST = 0x04, SIM_TCP_ACK = 0x10 };

/* An IP packet without options, in TCP or IP. Numbers are in the machine's byte order. */
typedef struct {
    /* When the host handed it to its interface, even if it then waits or is dropped there; or when
     * its last bit came in. */
    int64_t time_ns;
    /* Whether the tapped host is `from_host`. */
    bool is_outgoing;
    uint32_t from_host, to_host;
    /* As seen on the tapped host's link, where a host in another subnet has its router's
     * address. */
    uint8_t from_mac[6], to_mac[6];
    uint32_t from_address, to_address;
    uint8_t time_to_live;
    sim_traffic_class traffic_class;
    /* TCP or UDP. ICMP is not shown. */
    sim_protocol protocol;
    /* Both 0 in a fragment other than the first. */
    uint16_t from_port, to_port;
    struct {
        /* Each SYN has the number 0. `acknowledgement` is 0 without SIM_TCP_ACK. */
        uint32_t sequence, acknowledgement;
        uint8_t flags;
        /* Always 65535, the most that the header holds: the window never closes. */
        uint16_t window_bytes;
    } tcp;
    struct {
        uint16_t identification;
        /* As in the IP header. It counts the UDP header, which only the first fragment has. */
        uint32_t fragment_offset_bytes;
        bool has_more_fragments;
        /* The whole datagram's payload, for the UDP header. 0 in later fragments. */
        uint32_t datagram_bytes;
    } udp;
    /* What follows the headers. It is not kept past the call. */
    const uint8_t *payload;
    size_t payload_bytes;
} sim_tapped_frame;

typedef void sim_tap_callback(void *context, const sim_tapped_frame *frame);

/* Shows every frame that `host` sends or receives from now on, in the order of time, and before
 * the host acts on it. Replaces the host's earlier tap. */
void sim_tap(sim *run, uint32_t host, sim_tap_callback *seen, void *context);

typedef enum {
    /* By a link's `loss` or burst, or by a radio that gave up. */
    SIM_DROP_LOSS,
    /* At a full queue, or at a gate that is never open long enough for it. */
    SIM_DROP_QUEUE,
    /* By a link that is down or blocked, a handover, a stopped host or a change of route. */
    SIM_DROP_OUTAGE,
} sim_drop_cause;

enum { SIM_DROP_CAUSES = 3 };

typedef struct {
    /* By cause. A frame that is lost on a link counts when it would have arrived. */
    uint64_t dropped_frames[SIM_DROP_CAUSES];
    /* The longest time that a frame has waited in one queue of a wired port. */
    int64_t longest_wait_ns;
} sim_traffic_counters;

/* The counts of the whole network so far, by which tests compare the engines. Frames count in the
 * class in which they were sent. */
sim_traffic_counters sim_network_counters(const sim *run, sim_traffic_class traffic_class);

typedef struct {
    sim_drop_cause cause;
    sim_traffic_class traffic_class;
    uint32_t from_host, to_host;
    /* Where it happened. */
    uint32_t link;
} sim_drop;

typedef void sim_drop_callback(void *context, const sim_drop *drop);

/* Tells of each frame as it is counted as dropped. Replaces the run's earlier observer. */
void sim_watch_drops(sim *run, sim_drop_callback *dropped, void *context);
