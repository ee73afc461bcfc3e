/* When each unanswered request of a connection was sent. Answers may come in any order.
 * It remembers the last 2^20 requests; an older one stays unanswered. */
#pragma once

#include "sim_core/kernel/sim.h"

typedef struct {
    /* When it was added; and when it was released, or the same if it was not held. */
    int64_t made_ns, sent_ns;
} request_times;

typedef struct {
    /* The id that the next request gets. */
    uint32_t next_id;
    /* How many of the newest are held. */
    uint32_t held_count;

    /* Private: rings over the ids from `oldest_id` up to `next_id`. */
    sim *run;
    uint32_t oldest_id, capacity;
    int64_t *made_ns;
    /* NULL until a request is held, which most connections never see. */
    union request_hold *holds;
} open_requests;

void open_requests_init(open_requests *self, sim *run);

/* Forgets them all. The ids go on. */
void open_requests_clear(open_requests *self);

/* One that is made now. While others are held, open_requests_hold() must follow. */
void open_requests_add(open_requests *self);

/* The newest waits in TCP, until the stream has been sent up to `end_bytes`. */
void open_requests_hold(open_requests *self, uint64_t end_bytes);

/* The stream has now been sent up to `stream_bytes`. */
void open_requests_release(open_requests *self, uint64_t stream_bytes);

/* False if `id` is not open, or still held. */
bool open_requests_close(open_requests *self, uint32_t id, request_times *times);
