/* The phase between a connection's two PLCs. Without drift it lasts for a whole run, and decides
 * how long each request waits for the provider's scan. So a long run is still only one sample of
 * it. */
#pragma once

#include "models/timing/subject.h"

typedef enum {
    PHASES_SET,
    /* Set, with a drift that is too slow to go through a scan in one run. */
    PHASES_CREEPING,
    /* Each run has its own. */
    PHASES_RANDOM,
    /* Drift takes each run through all of them. */
    PHASES_ALL_MET,
} phase_kind;

phase_kind phases_of(timing_subject subject, const connection_config *connection);
bool some_phases_are(timing_subject subject, connection_list function, phase_kind kind);

/* Whether a periodic stall has a random phase, which it may keep against the exchanges too. */
bool has_stall_at_random_phase(const plant_config *plant, const connection_config *connection);

/* The next two allow for scans, jitter, stalls, the stack's delay and the links' common delay, but
 * not for queues. */

/* Whether there is a phase that lasts, at which even the quickest exchange is too slow. */
bool worst_phase_always_times_out(timing_subject subject, const connection_config *connection);

/* Whether, at the worst phase, an exchange may be too slow with more than about that chance. */
bool worst_phase_may_time_out(timing_subject subject, const connection_config *connection,
                              double chance);

/* For the queues, and for networks that those two do not know: whether the longest round trip that
 * was measured would be too slow if it had just missed the provider's scan. */
bool worst_phase_may_spoil(timing_subject subject, const connection_config *connection,
                           double round_trip_ms);
