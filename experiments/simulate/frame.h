/* A simulated packet as the Ethernet frame that a tap would record. */
#pragma once

#include "sim_core/kernel/tap.h"

/* An Ethernet header and the largest IP packet. */
enum { FRAME_MOST_BYTES = 14 + 65535 };

/* Returns its size, without the frame check sequence. A fragmented datagram has no UDP checksum,
 * which IPv4 allows. */
size_t frame_encode(const sim_tapped_frame *frame, uint8_t bytes[FRAME_MOST_BYTES]);
