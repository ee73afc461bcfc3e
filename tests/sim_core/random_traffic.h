/* A random network with random TCP and UDP traffic, all of whose state is in the run's arena. */
#pragma once

#include "net_rig.h"

typedef struct {
    int64_t duration_ns;
    /* Of each event: its kind, its socket, its time and its bytes. In a plant, also of each
     * tapped or dropped frame. */
    uint64_t fingerprint;
    /* For the caller to fill in. */
    uint64_t counters_hash;
    uint64_t stream_bytes, datagram_count, failure_count, tapped_count, stop_count;
} random_traffic;

/* Gives the rig the network of its seed, and starts a run. With `wraps`, the hosts go through all
 * their ports and IP identifications once, half way through. */
random_traffic *random_traffic_start(net_rig *rig, bool wraps);

/* Closes every socket, and accepts and sends no more. */
void random_traffic_stop(random_traffic *seen);
