#include "experiments/capture/timeline.h"
#include "sim_core/base/arena.h"

#include <stdlib.h>

static void join_slot(timeline_slot *slot, timeline_slot other) {
    if (other.has_times) {
        slot->min_ns = slot->has_times && slot->min_ns < other.min_ns ? slot->min_ns : other.min_ns;
        slot->max_ns = slot->max_ns > other.max_ns ? slot->max_ns : other.max_ns;
    }
    slot->has_times |= other.has_times;
    slot->has_loss |= other.has_loss;
    slot->has_reconnect |= other.has_reconnect;
}

/* Doubles the width of the slots. */
static void widen(timeline *self) {
    for (size_t i = 1; i < TIMELINE_SLOTS; i++) {
        join_slot(&self->slots[i / 2], self->slots[i]);
        self->slots[i] = (timeline_slot){0};
    }
    self->width_bits++;
}

void timeline_add(timeline *self, int64_t at_ns, timeline_slot event) {
    if (self->slots == NULL) {
        self->slots = heap_alloc(TIMELINE_SLOTS, sizeof *self->slots);
    }

    at_ns = at_ns > 0 ? at_ns : 0;
    while (at_ns >> self->width_bits >= TIMELINE_SLOTS) {
        widen(self);
    }
    join_slot(&self->slots[at_ns >> self->width_bits], event);
}

void timeline_join(timeline *self, const timeline *other) {
    for (int64_t i = 0; other->slots != NULL && i < TIMELINE_SLOTS; i++) {
        timeline_slot slot = other->slots[i];
        if (slot.has_times || slot.has_loss || slot.has_reconnect) {
            timeline_add(self, i << other->width_bits, slot);
        }
    }
}

void timeline_clear(timeline *self) {
    free(self->slots);
    *self = (timeline){0};
}
