/* The retransmission timeout (RFC 6298). An ACK times the oldest segment that it covers, unless
 * that was sent twice. */
#ifndef SIM_CORE_FAST_ROUND_TRIP_H
#define SIM_CORE_FAST_ROUND_TRIP_H

#include "connection.h"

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
    round_trip_reset_timeout(self);
}

static inline void round_trip_start(connection *self, packet *segment) {
    packet_list *timed = &self->trip.timed;
    segment->holders++;
    segment->is_ambiguous = false;
    segment->sent_ns = self->net->run->now_ns;
    segment->timed_to = packet_end(segment);
    segment->next_timed = NULL;
    *(timed->first == NULL ? &timed->first : &timed->last->next_timed) = segment;
    timed->last = segment;
}

static inline void round_trip_note_repeat(connection *self, const packet *repeat) {
    for (packet *timed = self->trip.timed.first; timed != NULL; timed = timed->next_timed) {
        if (timed->offset <= repeat->offset && repeat->offset < timed->timed_to) {
            timed->is_ambiguous = true;
            timed->timed_to = packet_end(repeat);
            return;
        }
    }
}

static inline void round_trip_forget_to(connection *self, uint64_t offset) {
    packet *oldest = self->trip.timed.first;
    while (oldest != NULL && oldest->timed_to <= offset) {
        packet *next = oldest->next_timed;
        packet_release(&self->net->packets, oldest);
        oldest = next;
    }
    self->trip.timed.first = oldest;
}

static inline void round_trip_take_ack(connection *self, uint64_t ack) {
    const packet *oldest = self->trip.timed.first;
    if (oldest != NULL && oldest->timed_to <= ack) {
        if (!oldest->is_ambiguous) {
            round_trip_measure(self, oldest->sent_ns);
        }
        round_trip_forget_to(self, ack);
    }
}

#endif
