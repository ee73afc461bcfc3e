/* When the gates of a port let a frame start (IEEE 802.1Qbv). */
#pragma once

#include "sim_core/kernel/network.h"

/* The first moment from `now_ns` on at which an IP packet of that size may start on `link`.
 * SIM_NEVER if its gate is never open for long enough. Every entry of `gates` lasts some time. */
int64_t sim_gate_start_ns(const sim_gate_settings *gates, const sim_link_settings *link,
                          sim_traffic_class traffic_class, uint32_t ip_bytes, int64_t now_ns);
