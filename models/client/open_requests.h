/* When each unanswered request of a connection was sent. Answers may come in any order.
 * It remembers the last 2^20 requests; an older one stays unanswered. */
#ifndef MODELS_CLIENT_OPEN_REQUESTS_H
#define MODELS_CLIENT_OPEN_REQUESTS_H

#include "sim_core/sim.h"

typedef struct {
    /* The id that the next request gets. */
    uint32_t next_id;

    /* Private: a ring over the ids from `oldest_id` up to `next_id`. */
    sim *run;
    uint32_t oldest_id, capacity;
    int64_t *sent_ns;
} open_requests;

void open_requests_init(open_requests *self, sim *run);

/* Forgets them all. The ids go on. */
void open_requests_clear(open_requests *self);

void open_requests_add(open_requests *self, int64_t sent_ns);

/* False if `id` is not open. */
bool open_requests_close(open_requests *self, uint32_t id, int64_t *sent_ns);

#endif
