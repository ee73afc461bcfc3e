/* `traffic` load: UDP datagrams that nobody answers, and that only compete for links and ports.
 * Hosts, clients, arrivals and start are those of its load_config, whose `rate_hz` is unused. */
#ifndef MODELS_RUNTIME_TRAFFIC_CONFIG_H
#define MODELS_RUNTIME_TRAFFIC_CONFIG_H

#include "sim_core/statistics/histogram.h"

/* An Ethernet frame, from its destination address to its checksum. */
enum { TRAFFIC_MIN_FRAME_BYTES = 64, TRAFFIC_MAX_FRAME_BYTES = 1518 };

enum { TRAFFIC_MAX_BURST_FRAMES = 1000 };

typedef struct {
    /* Per client, and may be 0. It counts each frame's preamble and gap too, so a link's own rate
     * fills that link exactly. */
    double rate_bps;
    uint32_t frame_bytes;
    /* Frames that leave together at each arrival, as a camera's picture does. At least 1. */
    uint32_t burst_frames;
} traffic_config;

typedef struct {
    /* Frames. The difference was dropped, lost, or is still on its way. */
    uint64_t sent, delivered;
    /* One way, of the delivered ones. */
    sim_histogram delays;
} traffic_measurements;

#endif
