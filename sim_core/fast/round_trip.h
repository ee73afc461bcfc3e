/* The retransmission timeout (RFC 6298). An ACK times the oldest segment that it covers, unless
 * that was sent twice. */
#pragma once

#include "sim_core/fast/connection.h"

#define CLOCK_GRANULARITY_NS SIM_MS
#define LONGEST_BACK_OFF_NS SIM_MIN

static inline int64_t later_ns(int64_t one_ns, int64_t other_ns) {
    return one_ns > other_ns ? one_ns : other_ns;
}

/* Undoes any back-off. */
static inline void round_trip_reset_timeout(connection *self) {
    round_trip *trip = &self->trip;
    trip->timeout_ns =
        later_ns(trip->smoothed_ns + later_ns(CLOCK_GRANULARITY_NS, 4 * trip->variation_ns),
                 self->settings.min_rto_ns);
}

/* Updates the estimate only; round_trip_reset_timeout() derives the timeout from it. */
static inline void round_trip_measure(connection *self, int64_t sent_ns) {
    round_trip *trip = &self->trip;
    int64_t sample_ns = self->net->run->now_ns - sent_ns;
    if (trip->is_measured) {
        /* The shifts round down, where a division would round towards 0. */
        int64_t error_ns = sample_ns - trip->smoothed_ns;
        trip->smoothed_ns += error_ns >> 3;
        trip->variation_ns += (later_ns(error_ns, -error_ns) - trip->variation_ns) >> 2;
    } else {
        trip->is_measured = true;
        trip->smoothed_ns = sample_ns;
        trip->variation_ns = sample_ns / 2;
    }
}

/* Whether `ack` has timed `oldest`, which may be NULL. */
static inline bool round_trip_take_ack(connection *self, const packet *oldest, uint64_t ack) {
    if (oldest == NULL || packet_end(oldest) > ack || oldest->sent_ns == SIM_NEVER) {
        return false;
    }
    round_trip_measure(self, oldest->sent_ns);
    return true;
}
