/* Events by time, then by order. The earliest are a sorted list, which is all that a small plant
 * ever uses. Later ones wait unsorted in the slots of a wheel, each for a short span of time, or in
 * a heap if they are beyond the wheel. The list is empty only if the queue is. */
#pragma once

#include "sim_core/kernel/event_heap.h"

/* A slot spans 66 us, and the wheel 268 ms, which takes in the usual retransmission timeout. */
enum {
    EVENT_LIST_LENGTH = 12,
    EVENT_SLOT_SHIFT = 16,
    EVENT_SLOT_WORDS = 64,
    EVENT_SLOTS = 64 * EVENT_SLOT_WORDS
};

/* Places other than these are in the heap. */
#define EVENT_LISTED UINT32_MAX
#define EVENT_IN_WHEEL (UINT32_MAX - 1)

typedef struct {
    /* A bit for each slot that may hold an event, and one for each word of those that is not 0. */
    uint64_t used_words, used[EVENT_SLOT_WORDS];
    sim_event *slots[EVENT_SLOTS];
} event_wheel;

/* Must not move. */
typedef struct {
    /* The sentinel of the list, which is a ring. */
    sim_event end;
    /* No event outside the list is earlier. SIM_NEVER if there is none. */
    int64_t rest_ns;
    uint32_t list_count, rest_count;

    /* NULL until it is needed. */
    event_wheel *wheel;
    event_heap heap;
} event_queue;

void event_queue_init(event_queue *queue, sim *run);

/* The slow paths of the inline functions below. */
void event_queue_add_slowly(event_queue *queue, sim_event *event);
void event_queue_refill(event_queue *queue);
void event_queue_remove_unlisted(event_queue *queue, sim_event *event);

static inline bool event_is_before(const sim_event *one, const sim_event *other) {
    return one->at_ns != other->at_ns ? one->at_ns < other->at_ns : one->order < other->order;
}

/* `end` closes a ring that has no events yet, and is later than any. */
static inline void event_ring_init(sim_event *end) {
    *end = (sim_event){.at_ns = SIM_NEVER, .order = UINT64_MAX, .next = end, .previous = end};
}

static inline void event_link_before(sim_event *next, sim_event *event) {
    sim_event *previous = next->previous;
    event->next = next;
    previous->next = event;
    event->place = EVENT_LISTED;
    next->previous = event;
    event->previous = previous;
}

static inline void event_unlink(sim_event *event) {
    sim_event *next = event->next, *previous = event->previous;
    previous->next = next;
    next->previous = previous;
    event->place = 0;
}

/* An empty queue gives an event that is due at SIM_NEVER. */
static inline const sim_event *event_queue_first(const event_queue *queue) {
    return queue->end.next;
}

static inline void event_queue_list(event_queue *queue, sim_event *event) {
    sim_event *next = queue->end.next;
    while (next->at_ns < event->at_ns) {
        next = next->next;
    }
    while (next->at_ns == event->at_ns && next->order < event->order) {
        next = next->next;
    }
    event_link_before(next, event);
    queue->list_count++;
}

static inline void event_queue_unlist(event_queue *queue, sim_event *event) {
    event_unlink(event);
    if (--queue->list_count == 0 && queue->rest_count > 0) {
        event_queue_refill(queue);
    }
}

/* `event` is in no queue. The clock must not pass an event while it is queued. */
static inline void event_queue_add(event_queue *queue, sim_event *event, int64_t at_ns,
                                   uint64_t order) {
    event->at_ns = at_ns;
    event->order = order;
    if (at_ns < queue->rest_ns && queue->list_count < EVENT_LIST_LENGTH) {
        event_queue_list(queue, event);
    } else {
        event_queue_add_slowly(queue, event);
    }
}

/* Does nothing to an event that is in no queue. */
static inline void event_queue_remove(event_queue *queue, sim_event *event) {
    if (event->place == EVENT_LISTED) {
        event_queue_unlist(queue, event);
    } else if (event->place != 0) {
        event_queue_remove_unlisted(queue, event);
    }
}

/* The queue is not empty. */
static inline sim_event *event_queue_pop(event_queue *queue) {
    sim_event *first = queue->end.next;
    event_queue_unlist(queue, first);
    return first;
}
