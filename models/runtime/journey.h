/* Follows a connection's requests from their arrival at the provider's node until the response is
 * back, to say where the time went. It only watches: nothing of it is on the wire. */
#ifndef MODELS_RUNTIME_JOURNEY_H
#define MODELS_RUNTIME_JOURNEY_H

#include "models/runtime/measurements.h"
#include "models/runtime/stall_clock.h"
#include "sim_core/kernel/free_list.h"

typedef struct journey {
    struct journey_log *log;
    /* What its response is known by. */
    uint32_t key;
    uint32_t monitoring_number;
    /* Why the server gave it no result; otherwise TRIP_UNKNOWN. */
    trip_cause failure;
    bool has_ended;
    int64_t arrived_ns;
    int64_t parts_ns[ROUND_TRIP_PARTS];

    /* The part that it is in since `since_ns`; what holds that up, and its reading then. */
    round_trip_part part;
    int64_t since_ns;
    const stall_clock *stalls;
    int64_t stalled_ns;
    struct journey *next;
} journey;

/* The least that any round trip has spent on each. */
typedef struct {
    int64_t network_ns, stack_ns, method_ns;
} journey_floor;

typedef struct journey_log {
    /* The last to arrive, or NULL. It is kept after its end. */
    journey *newest;
    journey_floor least;

    /* Private. */
    free_list *blocks;
    /* Those whose responses are on their way. */
    journey *first, *last;
    uint32_t count;
} journey_log;

/* `blocks` are of a journey's size. */
void journey_log_init(journey_log *log, free_list *blocks);
/* For another provider, with another way to it. */
void journey_log_forget_floor(journey_log *log);

/* A request arrives now. journey_enter() follows, and in the end one of the next two. */
journey *journey_begin(journey_log *log, uint32_t key, uint32_t monitoring_number);

/* These three take NULL. Its response is sent now; it ends here, with none; and it enters a part,
 * in which the time that `stalls` counts, unless that is NULL, is PART_STALL instead. */
void journey_return(journey *self);
void journey_end(journey *self);
void journey_enter(journey *self, round_trip_part part, const stall_clock *stalls);

/* A copy with the time up to now in its parts. */
journey journey_so_far(const journey *self);

typedef struct {
    /* When the mapper had the request ready; when it first left the node, which is later if it
     * waited in TCP; and when the copy that was answered did, on a new connection. */
    int64_t made_ns, first_ns, last_ns;
} sending;

/* A response arrives now, and ends its journey and those that it has overtaken. Adds the time
 * since the request was made to `sums_ns`, by part, unless that is NULL. Returns how much of it
 * went on the network and in queues, or -1 if the journey was not followed. */
int64_t journey_log_finish(journey_log *log, uint32_t key, const sending *sent,
                           double sums_ns[ROUND_TRIP_PARTS]);

#endif
