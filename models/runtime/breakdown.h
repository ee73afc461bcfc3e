/* Breaks a round trip's time down by part. It follows each request from its arrival at the
 * provider's node until the response is back. It only watches: nothing of it is on the wire. */
#pragma once

#include "models/runtime/measurements.h"
#include "models/runtime/stall_clock.h"
#include "sim_core/kernel/free_list.h"

typedef struct breakdown {
    struct breakdown_list *list;
    /* Identifies its response: the call's request ID, or the monitoring number. */
    uint32_t key;
    uint32_t monitoring_number;
    /* Why the server gave it no result; otherwise TRIP_UNKNOWN. */
    trip_cause failure;
    bool has_ended;
    int64_t arrived_ns;
    int64_t parts_ns[ROUND_TRIP_PARTS];

    /* The part that it has been in since `since_ns`; the stall clock that can hold that part up,
     * and what that clock showed then. */
    round_trip_part part;
    int64_t since_ns;
    const stall_clock *stalls;
    int64_t stalled_ns;
    struct breakdown *next;
} breakdown;

/* The shortest times that any round trip has had, which stand for an undisturbed exchange. */
typedef struct {
    int64_t network_ns, stack_ns, method_ns;
} breakdown_minima;

typedef struct breakdown_list {
    /* The last to arrive, or NULL. It is kept after its end. */
    breakdown *newest;
    breakdown_minima least;

    /* Private. */
    free_list *blocks;
    /* Those whose responses are on their way. */
    breakdown *first, *last;
    uint32_t count;
} breakdown_list;

/* `blocks` gives out memory of a breakdown's size. */
void breakdown_list_init(breakdown_list *list, free_list *blocks);
/* Called when the consumer turns to another provider, whose path has other minima. */
void breakdown_list_forget_minima(breakdown_list *list);

/* A request arrives now. Call breakdown_enter() next, and in the end breakdown_return() or
 * breakdown_end(). */
breakdown *breakdown_begin(breakdown_list *list, uint32_t key, uint32_t monitoring_number);

/* This and the next two do nothing for NULL. The response is sent now. */
void breakdown_return(breakdown *self);
/* The request ends here, without a response. */
void breakdown_end(breakdown *self);
/* It enters a part. Time that `stalls` counts, unless that is NULL, goes to PART_STALL instead. */
void breakdown_enter(breakdown *self, round_trip_part part, const stall_clock *stalls);

/* A copy with the time up to now in its parts. */
breakdown breakdown_so_far(const breakdown *self);

typedef struct {
    /* When the mapper had the request ready; when it first left the node, which is later if it
     * waited in TCP; and when the copy that was answered left, which is later after a reconnect. */
    int64_t made_ns, first_ns, last_ns;
} sending;

/* A response arrives now, and ends its breakdown and those that it has overtaken. Adds the time
 * since the request was made to `sums_ns`, by part, unless that is NULL. Returns how much of it
 * went on the network and in queues, or -1 if the breakdown was not followed. */
int64_t breakdown_list_finish(breakdown_list *list, uint32_t key, const sending *sent,
                              double sums_ns[ROUND_TRIP_PARTS]);
