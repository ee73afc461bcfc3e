/* `traffic` load: UDP datagrams that nobody answers, and that only compete for links and ports.
 * Its `rate_bps` counts each frame's preamble and gap too, so a link's own rate fills that link. */
#pragma once

#include "sim_core/statistics/histogram.h"

/* An Ethernet frame, from its destination address to its checksum. */
enum { TRAFFIC_MIN_FRAME_BYTES = 64, TRAFFIC_MAX_FRAME_BYTES = 1518 };

enum { TRAFFIC_MAX_BURST_FRAMES = 1000 };

/* A load_config's `settings`. */
typedef struct {
    uint32_t frame_bytes;
    /* Frames that leave together at each arrival, as a camera's picture does. At least 1. */
    uint32_t burst_frames;
} traffic_config;

/* A load_measurements' `details`. */
typedef struct {
    /* One way, of the delivered frames. */
    sim_histogram delays;
} traffic_measurements;
