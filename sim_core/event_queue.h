/* Events by time, then by order. The earliest few are a sorted list, which is all that a small
 * plant ever uses; the rest are a heap. The list is empty only if the heap is. */
#ifndef SIM_CORE_EVENT_QUEUE_H
#define SIM_CORE_EVENT_QUEUE_H

#include "sim_core/timer.h"

enum { EVENT_LIST_LENGTH = 12 };

/* The place of an event in the list. Any other is an index into the heap. */
#define EVENT_LISTED UINT32_MAX

typedef struct {
    /* The event's own, repeated so that sifting seldom has to look at it. */
    int64_t at_ns;
    sim_event *event;
} heap_entry;

/* Must not move. */
typedef struct {
    /* Closes the list's ring, and is later than any event. */
    sim_event end;
    /* When the heap's first event is due, or SIM_NEVER. */
    int64_t heap_ns;
    uint32_t list_count, heap_count, heap_capacity;
    /* From index 1. */
    heap_entry *heap;
    sim *run;
} event_queue;

void event_queue_init(event_queue *queue, sim *run);

/* For the functions below. */
void event_queue_add_late(event_queue *queue, sim_event *event);
void event_queue_spill(event_queue *queue);
void event_queue_refill(event_queue *queue);
void event_queue_remove_late(event_queue *queue, sim_event *event);

static inline bool event_is_before(const sim_event *one, const sim_event *other) {
    return one->at_ns != other->at_ns ? one->at_ns < other->at_ns : one->order < other->order;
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
    event->place = EVENT_LISTED;
    event->next = next;
    next->previous->next = event;
    event->previous = next->previous;
    next->previous = event;
    if (++queue->list_count > EVENT_LIST_LENGTH) {
        event_queue_spill(queue);
    }
}

static inline void event_queue_unlist(event_queue *queue, sim_event *event) {
    event->place = 0;
    event->previous->next = event->next;
    event->next->previous = event->previous;
    if (--queue->list_count == 0 && queue->heap_count > 0) {
        event_queue_refill(queue);
    }
}

/* `event` is in no queue. */
static inline void event_queue_add(event_queue *queue, sim_event *event, int64_t at_ns,
                                   uint64_t order) {
    event->at_ns = at_ns;
    event->order = order;
    if (at_ns < queue->heap_ns) {
        event_queue_list(queue, event);
    } else {
        event_queue_add_late(queue, event);
    }
}

/* Does nothing to an event that is in no queue. */
static inline void event_queue_remove(event_queue *queue, sim_event *event) {
    if (event->place == EVENT_LISTED) {
        event_queue_unlist(queue, event);
    } else if (event->place != 0) {
        event_queue_remove_late(queue, event);
    }
}

/* The queue is not empty. */
static inline sim_event *event_queue_pop(event_queue *queue) {
    sim_event *first = queue->end.next;
    event_queue_unlist(queue, first);
    return first;
}

#endif
