#include "event_queue.h"

#include <string.h>

void event_queue_init(event_queue *queue, sim *run) {
    *queue = (event_queue){
        .end = {.at_ns = SIM_NEVER,
                .order = UINT64_MAX,
                .next = &queue->end,
                .previous = &queue->end},
        .heap_ns = SIM_NEVER,
        .run = run,
    };
}

static bool is_before(heap_entry one, heap_entry other) {
    return one.at_ns != other.at_ns ? one.at_ns < other.at_ns
                                    : one.event->order < other.event->order;
}

static void put(heap_entry *heap, size_t place, heap_entry entry) {
    heap[place] = entry;
    entry.event->place = (uint32_t)place;
}

/* Moves the hole at `place` up to where `entry` belongs. */
static void rise(heap_entry *heap, size_t place, heap_entry entry) {
    for (; place > 1 && is_before(entry, heap[place / 2]); place /= 2) {
        put(heap, place, heap[place / 2]);
    }
    put(heap, place, entry);
}

static void grow(event_queue *queue) {
    uint32_t capacity = queue->heap_capacity == 0 ? 32 : 2 * queue->heap_capacity;
    heap_entry *heap = sim_alloc(queue->run, capacity, sizeof *heap);
    if (queue->heap_capacity > 0) {
        memcpy(heap, queue->heap, queue->heap_capacity * sizeof *heap);
    }
    queue->heap = heap;
    queue->heap_capacity = capacity;
}

static void push(event_queue *queue, sim_event *event) {
    if (++queue->heap_count >= queue->heap_capacity) {
        grow(queue);
    }
    rise(queue->heap, queue->heap_count, (heap_entry){event->at_ns, event});
    queue->heap_ns = queue->heap[1].at_ns;
}

void event_queue_add_late(event_queue *queue, sim_event *event) {
    if (queue->heap_count > 0 && event_is_before(queue->end.previous, event)) {
        push(queue, event);
    } else {
        event_queue_list(queue, event);
    }
}

void event_queue_spill(event_queue *queue) {
    sim_event *last = queue->end.previous;
    event_queue_unlist(queue, last);
    push(queue, last);
}

void event_queue_refill(event_queue *queue) {
    sim_event *first = queue->heap[1].event;
    event_queue_remove_late(queue, first);
    event_queue_list(queue, first);
}

/* The hole sinks to the bottom first, since the last entry, which fills it, mostly belongs there.
 */
void event_queue_remove_late(event_queue *queue, sim_event *event) {
    heap_entry *heap = queue->heap;
    size_t last = queue->heap_count--;
    size_t hole = event->place;
    if (hole != last) {
        for (size_t child = 2 * hole; child < last; child = 2 * hole) {
            child += is_before(heap[child + 1], heap[child]);
            put(heap, hole, heap[child]);
            hole = child;
        }
        if (hole != last) {
            rise(heap, hole, heap[last]);
        }
    }
    event->place = 0;
    queue->heap_ns = last > 1 ? heap[1].at_ns : SIM_NEVER;
}
