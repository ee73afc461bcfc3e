#include "sim_core/kernel/event_heap.h"

enum { CHILDREN = 4 };

static size_t parent_of(size_t place) {
    return (place + CHILDREN - 2) / CHILDREN;
}

static size_t first_child_of(size_t place) {
    return CHILDREN * (place - 1) + 2;
}

static bool is_before(const heap_entry *one, const heap_entry *other) {
    if (__builtin_expect(one->at_ns == other->at_ns, 0)) {
        return one->event->order < other->event->order;
    }
    return one->at_ns < other->at_ns;
}

static void put(heap_entry *heap, size_t place, heap_entry entry) {
    heap[place] = entry;
    entry.event->place = (uint32_t)place;
}

/* Moves the hole at `place` up to where `entry` belongs. */
static inline void rise(heap_entry *heap, size_t place, heap_entry entry) {
    for (; place > 1 && is_before(&entry, &heap[parent_of(place)]); place = parent_of(place)) {
        put(heap, place, heap[parent_of(place)]);
    }
    put(heap, place, entry);
}

/* The places past the last entry hold one that is later than any, so every child can be read. */
static heap_entry vacancy(const event_heap *self) {
    return (heap_entry){SIM_NEVER, self->never};
}

RARELY_CALLED static void grow(event_heap *self) {
    uint32_t capacity = self->capacity == 0 ? 32 : 2 * self->capacity;
    heap_entry *heap = sim_alloc(self->run, capacity, sizeof *heap);
    for (uint32_t i = 0; i < capacity; i++) {
        heap[i] = i < self->capacity ? self->entries[i] : vacancy(self);
    }
    self->entries = heap;
    self->capacity = capacity;
}

void event_heap_init(event_heap *self, sim *run, sim_event *never) {
    *self = (event_heap){.run = run, .never = never};
    grow(self);
}

void event_heap_add(event_heap *self, sim_event *event) {
    if (++self->count + CHILDREN > self->capacity) {
        grow(self);
    }
    rise(self->entries, self->count, (heap_entry){event->at_ns, event});
}

/* Written without branches, since the processor could not predict them. */
static size_t earliest_child(const heap_entry *heap, size_t first) {
    size_t left = first + is_before(&heap[first + 1], &heap[first]);
    size_t right = first + 2 + is_before(&heap[first + 3], &heap[first + 2]);
    return left + (right - left) * is_before(&heap[right], &heap[left]);
}

/* The hole sinks to the bottom first, since the last entry, which fills it, mostly belongs there.
 */
void event_heap_remove(event_heap *self, sim_event *event) {
    heap_entry *heap = self->entries;
    size_t last = self->count--;
    heap_entry filler = heap[last];
    heap[last] = vacancy(self);
    size_t hole = event->place;
    if (hole != last) {
        while (first_child_of(hole) < last) {
            size_t child = earliest_child(heap, first_child_of(hole));
            put(heap, hole, heap[child]);
            hole = child;
        }
        rise(heap, hole, filler);
    }
    event->place = 0;
}
