/* Datagrams sent at set times, and when they arrive. */
#pragma once

#include "net_rig.h"
#include "sim_core/kernel/tap.h"

enum {
    /* It fills the shortest frame, which is 84 bytes on the wire. */
    PROBE_BYTES = 18,
    PROBE_NS = 84 * 80,
    /* At 100 Mbit/s. */
    FULL_FRAME_NS = 1538 * 80,
    NEVER_ARRIVED = -1,
};

/* Starts a run in which every host takes probes and load. */
void probe_start(net_rig *rig);

/* A safety datagram from `from_host` to host 0, sent at `at_ns`. The result is its time of arrival,
 * once the run has got that far. */
const int64_t *probe_at(net_rig *rig, uint32_t from_host, int64_t at_ns);
const int64_t *probe_as(net_rig *rig, sim_traffic_class traffic_class, uint32_t from_host,
                        uint32_t to_host, int64_t at_ns);

/* Sends best-effort frames of full size now. */
void probe_load(net_rig *rig, uint32_t from_host, uint32_t to_host, size_t frame_count);

static inline uint64_t dropped_count(const net_rig *rig, sim_traffic_class traffic_class,
                                     sim_drop_cause cause) {
    return sim_network_counters(rig->run, traffic_class).dropped_frames[cause];
}
