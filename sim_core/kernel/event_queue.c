#include "sim_core/kernel/event_queue.h"

/* Sorting more than this into the list could take quadratic time. */
enum { CROWD = 4 * EVENT_LIST_LENGTH };

void event_queue_init(event_queue *queue, sim *run) {
    *queue = (event_queue){.rest_ns = SIM_NEVER};
    event_ring_init(&queue->end);
    event_heap_init(&queue->heap, run, &queue->end);
}

static uint64_t slot_of(int64_t at_ns) {
    return (uint64_t)at_ns >> EVENT_SLOT_SHIFT;
}

static int64_t start_ns(uint64_t slot) {
    return (int64_t)(slot << EVENT_SLOT_SHIFT);
}

static uint64_t bit(uint64_t index) {
    return UINT64_C(1) << index % 64;
}

/* No event is in the past, so the wheel can turn with the clock. */
static uint64_t present_slot(const event_queue *queue) {
    return slot_of(sim_now_ns(queue->heap.run));
}

static inline void put_aside(event_queue *queue, sim_event *event) {
    queue->rest_count++;
    queue->rest_ns = event->at_ns < queue->rest_ns ? event->at_ns : queue->rest_ns;
    if (slot_of(event->at_ns) - present_slot(queue) >= EVENT_SLOTS) {
        event_heap_add(&queue->heap, event);
        return;
    }
    event_wheel *wheel = queue->wheel;
    size_t index = slot_of(event->at_ns) % EVENT_SLOTS;
    event->place = EVENT_IN_WHEEL;
    event->next = wheel->slots[index];
    (event->next != NULL ? event->next : event)->previous = event;
    event->previous = NULL;
    wheel->slots[index] = event;
    wheel->used[index / 64] |= bit(index);
    wheel->used_words |= bit(index / 64);
}

static sim_event *take_last_listed(event_queue *queue) {
    sim_event *last = queue->end.previous;
    event_unlink(last);
    queue->list_count--;
    return last;
}

RARELY_CALLED static void list_and_spill(event_queue *queue, sim_event *event) {
    event_queue_list(queue, event);
    if (queue->list_count > EVENT_LIST_LENGTH) {
        if (queue->wheel == NULL) {
            queue->wheel = sim_alloc(queue->heap.run, 1, sizeof *queue->wheel);
        }
        put_aside(queue, take_last_listed(queue));
    }
}

void event_queue_add_slowly(event_queue *queue, sim_event *event) {
    if (queue->rest_count > 0 && event_is_before(queue->end.previous, event)) {
        put_aside(queue, event);
    } else {
        list_and_spill(queue, event);
    }
}

void event_queue_remove_unlisted(event_queue *queue, sim_event *event) {
    if (event->place == EVENT_IN_WHEEL) {
        sim_event **slot = &queue->wheel->slots[slot_of(event->at_ns) % EVENT_SLOTS];
        *(event->previous != NULL ? &event->previous->next : slot) = event->next;
        (event->next != NULL ? event->next : event)->previous = event->previous;
        event->place = 0;
    } else {
        event_heap_remove(&queue->heap, event);
    }
    if (--queue->rest_count == 0) {
        queue->rest_ns = SIM_NEVER;
    }
}

/* The earliest slot that is marked as used, counted from time 0. There must be one. */
static uint64_t first_used_slot(const event_queue *queue) {
    const event_wheel *wheel = queue->wheel;
    uint64_t present = present_slot(queue);
    uint64_t ahead = wheel->used[present / 64 % EVENT_SLOT_WORDS] >> present % 64;
    if (ahead != 0) {
        return present + (uint64_t)__builtin_ctzll(ahead);
    }
    uint64_t word = present / 64 + 1;
    uint64_t words_ahead = wheel->used_words >> word % 64 | wheel->used_words << -word % 64;
    word += (uint64_t)__builtin_ctzll(words_ahead);
    return 64 * word + (uint64_t)__builtin_ctzll(wheel->used[word % EVENT_SLOT_WORDS]);
}

static sim_event *empty_slot(event_wheel *wheel, size_t index) {
    sim_event *first = wheel->slots[index];
    wheel->slots[index] = NULL;
    wheel->used[index / 64] &= ~bit(index);
    wheel->used_words &= ~(bit(index / 64) * (wheel->used[index / 64] == 0));
    return first;
}

/* Moves the list and the rest of a crowded slot into the heap, which sorts them faster. */
RARELY_CALLED static void heap_up(event_queue *queue, sim_event *event) {
    while (event != NULL) {
        sim_event *next = event->next;
        event_heap_add(&queue->heap, event);
        event = next;
    }
    for (; queue->list_count > 0; queue->rest_count++) {
        event_heap_add(&queue->heap, take_last_listed(queue));
    }
}

static void list_slot(event_queue *queue, uint64_t slot) {
    sim_event *event = empty_slot(queue->wheel, slot % EVENT_SLOTS);
    queue->rest_ns = start_ns(slot + 1);
    bool is_shared = event_heap_first(&queue->heap).at_ns < queue->rest_ns;
    while (event != NULL && !is_shared && queue->list_count < CROWD) {
        sim_event *next = event->next;
        event_queue_list(queue, event);
        queue->rest_count--;
        event = next;
    }
    if (event != NULL) {
        heap_up(queue, event);
    }
    if (is_shared) {
        queue->rest_ns = start_ns(slot);
    }
}

RARELY_CALLED static void list_first_of_heap(event_queue *queue) {
    sim_event *first = event_heap_first(&queue->heap).event;
    event_heap_remove(&queue->heap, first);
    event_link_before(&queue->end, first);
    queue->list_count++;
    queue->rest_count--;
    queue->rest_ns = first->at_ns;
}

/* Takes all of the rest if it fits, so that the list alone is used again. */
void event_queue_refill(event_queue *queue) {
    do {
        bool is_wheel_used = queue->wheel->used_words != 0;
        uint64_t slot = is_wheel_used ? first_used_slot(queue) : 0;
        if (is_wheel_used && start_ns(slot) <= event_heap_first(&queue->heap).at_ns) {
            list_slot(queue, slot);
        } else {
            list_first_of_heap(queue);
        }
        if (queue->rest_count == 0) {
            queue->rest_ns = SIM_NEVER;
            return;
        }
    } while (queue->list_count == 0 || queue->list_count + queue->rest_count < EVENT_LIST_LENGTH);
}
