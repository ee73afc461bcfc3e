/* What happened when, in a fixed number of slots that widen as the capture goes on. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { TIMELINE_SLOTS = 1024 };

typedef struct {
    /* Of the round trips or intervals. */
    int64_t min_ns, max_ns;
    bool has_times;
    /* An unanswered call or a gap; the first call after a reconnect. */
    bool has_loss, has_reconnect;
} timeline_slot;

/* Starts as {0}. Slot i starts at i << width_bits ns. */
typedef struct {
    /* NULL while it is empty. */
    timeline_slot *slots;
    unsigned width_bits;
} timeline;

/* A time before 0 counts as 0. */
void timeline_add(timeline *self, int64_t at_ns, timeline_slot event);
void timeline_join(timeline *self, const timeline *other);

void timeline_clear(timeline *self);
