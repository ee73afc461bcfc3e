/* Events by time, then by order, in a heap. An event's place is its index there. */
#pragma once

#include "sim_core/kernel/timer.h"

/* Keeps what seldom happens out of its caller, which then has fewer registers to save. */
#define RARELY_CALLED __attribute__((noinline))

typedef struct {
    /* A copy of the event's time, so that sifting seldom has to read the event. */
    int64_t at_ns;
    sim_event *event;
} heap_entry;

typedef struct {
    /* Each has four children, and the first has index 1. */
    heap_entry *entries;
    uint32_t count, capacity;
    sim_event *never;
    sim *run;
} event_heap;

/* `never` is later than any event, and is the first of an empty heap. */
void event_heap_init(event_heap *self, sim *run, sim_event *never);

void event_heap_add(event_heap *self, sim_event *event);
void event_heap_remove(event_heap *self, sim_event *event);

static inline heap_entry event_heap_first(const event_heap *self) {
    return self->entries[1];
}
