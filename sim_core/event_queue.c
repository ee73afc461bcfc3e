#include "event_queue.h"

enum { CHILDREN = 4 };

void event_queue_init(event_queue *queue, sim *run) {
    *queue = (event_queue){.heap_ns = SIM_NEVER, .run = run};
    event_ring_init(&queue->end);
}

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
static heap_entry vacancy(event_queue *queue) {
    return (heap_entry){SIM_NEVER, &queue->end};
}

RARELY_CALLED static void grow(event_queue *queue) {
    uint32_t capacity = queue->heap_capacity == 0 ? 32 : 2 * queue->heap_capacity;
    heap_entry *heap = sim_alloc(queue->run, capacity, sizeof *heap);
    for (uint32_t i = 0; i < capacity; i++) {
        heap[i] = i < queue->heap_capacity ? queue->heap[i] : vacancy(queue);
    }
    queue->heap = heap;
    queue->heap_capacity = capacity;
}

static void push(event_queue *queue, sim_event *event) {
    if (++queue->heap_count + CHILDREN > queue->heap_capacity) {
        grow(queue);
    }
    rise(queue->heap, queue->heap_count, (heap_entry){event->at_ns, event});
    queue->heap_ns = queue->heap[1].at_ns;
}

void event_queue_add_slowly(event_queue *queue, sim_event *event) {
    if (queue->list_count > 0 && event_is_before(queue->end.previous, event)) {
        push(queue, event);
        return;
    }
    event_queue_list(queue, event);
    if (queue->list_count > EVENT_LIST_LENGTH) {
        sim_event *last = queue->end.previous;
        event_queue_unlist(queue, last);
        push(queue, last);
    }
}

/* More than one, or every timer that is set for soon would have to go through the heap. */
void event_queue_refill(event_queue *queue) {
    while (queue->heap_count > 0 && queue->list_count < EVENT_LIST_LENGTH / 2) {
        sim_event *first = queue->heap[1].event;
        event_queue_remove_from_heap(queue, first);
        event_link_before(&queue->end, first);
        queue->list_count++;
    }
}

/* Without branches, which could not be predicted. */
static size_t earliest_child(const heap_entry *heap, size_t first) {
    size_t left = first + is_before(&heap[first + 1], &heap[first]);
    size_t right = first + 2 + is_before(&heap[first + 3], &heap[first + 2]);
    return left + (right - left) * is_before(&heap[right], &heap[left]);
}

/* The hole sinks to the bottom first, since the last entry, which fills it, mostly belongs there.
 */
void event_queue_remove_from_heap(event_queue *queue, sim_event *event) {
    heap_entry *heap = queue->heap;
    size_t last = queue->heap_count--;
    heap_entry filler = heap[last];
    heap[last] = vacancy(queue);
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
    queue->heap_ns = heap[1].at_ns;
}
