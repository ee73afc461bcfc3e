/* Events by time, then by order. The earliest few are a sorted list, which is all that a small
 * plant ever uses; the rest are a heap. The list is empty only if the heap is. */
#ifndef SIM_CORE_EVENT_QUEUE_H
#define SIM_CORE_EVENT_QUEUE_H

#include "sim_core/timer.h"

enum { EVENT_LIST_LENGTH = 32 };

/* Keeps what seldom happens out of its caller, which then has fewer registers to save. */
#define RARELY_CALLED __attribute__((noinline))

/* The place of an event in the list. Any other is an index into the heap. */
#define EVENT_LISTED UINT32_MAX

typedef struct {
    /* The event's own, repeated so that sifting seldom has to look at it. */
    int64_t at_ns;
    sim_event *event;
} heap_entry;

/* Must not move. */
typedef struct {
    /* Of the list, which is a ring. */
    sim_event end;
    /* When the heap's first event is due, or SIM_NEVER. */
    int64_t heap_ns;
    uint32_t list_count, heap_count, heap_capacity;
    /* Each entry has four children, and the first has index 1. */
    heap_entry *heap;
    sim *run;
} event_queue;

void event_queue_init(event_queue *queue, sim *run);

/* For the functions below. */
void event_queue_add_slowly(event_queue *queue, sim_event *event);
void event_queue_refill(event_queue *queue);
void event_queue_remove_from_heap(event_queue *queue, sim_event *event);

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

/* Of an empty queue, one that is due at SIM_NEVER. */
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
    if (--queue->list_count == 0 && queue->heap_count > 0) {
        event_queue_refill(queue);
    }
}

/* `event` is in no queue. */
static inline void event_queue_add(event_queue *queue, sim_event *event, int64_t at_ns,
                                   uint64_t order) {
    event->at_ns = at_ns;
    event->order = order;
    if (at_ns < queue->heap_ns && queue->list_count < EVENT_LIST_LENGTH) {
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
        event_queue_remove_from_heap(queue, event);
    }
}

/* The queue is not empty. */
static inline sim_event *event_queue_pop(event_queue *queue) {
    sim_event *first = queue->end.next;
    event_queue_unlist(queue, first);
    return first;
}

#endif
