#include "run.h"

#include <assert.h>
#include <string.h>

static bool is_before(const timer_entry *a, const timer_entry *b) {
    return a->at_ns != b->at_ns ? a->at_ns < b->at_ns : a->order < b->order;
}

static void put(timer_queue *queue, uint32_t position, timer_entry entry) {
    queue->entries[position] = entry;
    entry.timer->queue_position = position;
}

/* Moves the hole at `position` up or down to where `entry` belongs. */
static void settle(timer_queue *queue, uint32_t position, timer_entry entry) {
    const timer_entry *entries = queue->entries;
    while (position > 1 && is_before(&entry, &entries[position / 2])) {
        put(queue, position, entries[position / 2]);
        position /= 2;
    }
    for (uint32_t child = 2 * position; child <= queue->set_count; child = 2 * position) {
        if (child < queue->set_count && is_before(&entries[child + 1], &entries[child])) {
            child++;
        }
        if (!is_before(&entries[child], &entry)) {
            break;
        }
        put(queue, position, entries[child]);
        position = child;
    }
    put(queue, position, entry);
}

void sim_timer_init(sim_timer *timer, sim *run, sim_timer_callback *callback, void *context) {
    *timer = (sim_timer){.run = run, .callback = callback, .context = context};
    timer_queue *queue = &run->timers;
    if (++queue->timer_count >= queue->capacity) {
        uint32_t capacity = queue->capacity == 0 ? 64 : 2 * queue->capacity;
        timer_entry *entries = sim_alloc(run, capacity, sizeof *entries);
        if (queue->capacity > 0) {
            memcpy(entries, queue->entries, queue->capacity * sizeof *entries);
        }
        queue->entries = entries;
        queue->capacity = capacity;
    }
}

void sim_timer_init_scan(sim_timer *timer, sim *run, sim_timer_callback *callback, void *context) {
    sim_timer_init(timer, run, callback, context);
    timer->scan_rank = ++run->timers.scan_count;
}

void sim_timer_set(sim_timer *timer, int64_t at_ns) {
    timer_queue *queue = &timer->run->timers;
    assert(at_ns >= timer->run->now_ns);
    uint64_t order = timer->scan_rank != 0 ? timer->scan_rank : UINT32_MAX + ++queue->settings;
    uint32_t position = sim_timer_is_set(timer) ? timer->queue_position : ++queue->set_count;
    settle(queue, position, (timer_entry){at_ns, order, timer});
}

void sim_timer_set_after(sim_timer *timer, int64_t delay_ns) {
    sim_timer_set(timer, timer->run->now_ns + delay_ns);
}

void sim_timer_cancel(sim_timer *timer) {
    if (!sim_timer_is_set(timer)) {
        return;
    }
    timer_queue *queue = &timer->run->timers;
    timer_entry last = queue->entries[queue->set_count--];
    if (last.timer != timer) {
        settle(queue, timer->queue_position, last);
    }
    timer->queue_position = 0;
}

bool sim_timer_is_set(const sim_timer *timer) {
    return timer->queue_position != 0;
}

int64_t sim_next_timer_ns(const sim *run) {
    return run->timers.set_count > 0 ? run->timers.entries[1].at_ns : SIM_NEVER;
}

void sim_advance_to(sim *run, int64_t now_ns) {
    assert(now_ns >= run->now_ns && now_ns <= sim_next_timer_ns(run));
    run->now_ns = now_ns;
    while (sim_next_timer_ns(run) == now_ns) {
        sim_timer *timer = run->timers.entries[1].timer;
        sim_timer_cancel(timer);
        timer->callback(timer->context);
    }
}
