/* Joins the fragments of IPv4 and IPv6 packets, in any order. A packet counts when its last missing
 * fragment comes, and not at all if none does. */
#pragma once

#include "experiments/capture/capture.h"

/* A packet is given up once so many later ones have begun. */
enum { FRAGMENTS_MOST_PACKETS = 256 };

/* Starts as all zero, with `result` set. */
typedef struct {
    capture *result;

    /* Private. A ring. */
    struct fragmented_packet *packets[FRAGMENTS_MOST_PACKETS];
    uint64_t begun;
} fragment_joiner;

/* True if the fragment completes its packet. It then becomes that packet, whose payload holds
 * until the next call. */
bool fragments_add(fragment_joiner *self, capture_packet *fragment);

/* Gives up the packets that are left, and frees them. */
void fragments_finish(fragment_joiner *self);
