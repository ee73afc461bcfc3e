#include "experiments/input/distribution.h"
#include "sim_core/base/arena.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>

enum { TIME_BITS = 63, FIRST_CAPACITY = 4, LAST_CAPACITY = 2 * DISTRIBUTION_MOST_VALUES };

void distribution_clear(distribution *self) {
    free(self->values);
    *self = (distribution){0};
}

/* Times are neighbours if their leading bits agree. */
static int64_t leading_part(const distribution *self, int64_t time_ns) {
    int length = 64 - __builtin_clzll((unsigned long long)time_ns | 1);
    int shift = length - (TIME_BITS - (int)self->dropped_bits);
    return shift > 0 ? time_ns >> shift << shift : time_ns;
}

static void merge_neighbours(distribution *self) {
    size_t last = 0;
    for (size_t i = 1; i < self->value_count; i++) {
        distribution_value next = self->values[i];
        if (leading_part(self, next.time_ns) == leading_part(self, self->values[last].time_ns)) {
            next.count += self->values[last].count;
        } else {
            last++;
        }
        self->values[last] = next;
    }
    self->value_count = last + 1;
}

void distribution_settle(distribution *self, size_t most_values) {
    if (self->value_count == 0) {
        return;
    }
    qsort(self->values, self->value_count, sizeof *self->values, sort_by_int64);
    for (merge_neighbours(self); self->value_count > most_values; merge_neighbours(self)) {
        self->dropped_bits++;
    }
}

static void append(distribution *self, distribution_value value) {
    if (self->value_count == LAST_CAPACITY) {
        distribution_settle(self, DISTRIBUTION_MOST_VALUES);
    } else if (self->value_count == self->capacity) {
        size_t capacity = self->capacity != 0 ? 2 * self->capacity : FIRST_CAPACITY;
        distribution_value *grown = realloc(self->values, capacity * sizeof *grown);
        if (grown == NULL) {
            arena_run_out(NULL);
        }
        self->values = grown;
        self->capacity = capacity;
    }
    self->values[self->value_count++] = value;
}

void distribution_join(distribution *self, const distribution *other) {
    if (other->count == 0) {
        return;
    }
    if (self->count == 0 || other->min_ns < self->min_ns) {
        self->min_ns = other->min_ns;
    }
    self->max_ns = other->max_ns > self->max_ns ? other->max_ns : self->max_ns;
    self->count += other->count;
    self->sum_ns += other->sum_ns;
    if (other->dropped_bits > self->dropped_bits) {
        self->dropped_bits = other->dropped_bits;
    }
    for (size_t i = 0; i < other->value_count; i++) {
        append(self, other->values[i]);
    }
}

void distribution_add(distribution *self, int64_t time_ns) {
    distribution_value value = {time_ns, 1};
    distribution_join(self, &(distribution){.count = 1,
                                            .min_ns = time_ns,
                                            .max_ns = time_ns,
                                            .sum_ns = (double)time_ns,
                                            .values = &value,
                                            .value_count = 1});
}

double distribution_coarseness(const distribution *self) {
    return self->dropped_bits == 0 ? 0 : ldexp(1, (int)self->dropped_bits + 1 - TIME_BITS);
}

int64_t distribution_quantile_ns(const distribution *self, double share) {
    /* Slightly less, since a product such as 0.9 * 100 can round to just above the whole number. */
    double rank = share * (double)self->count * (1 - 1e-14);
    uint64_t seen = 0;
    for (size_t i = 0; i < self->value_count; i++) {
        seen += self->values[i].count;
        if ((double)seen >= rank) {
            return self->values[i].time_ns;
        }
    }
    return self->max_ns;
}

uint64_t distribution_count_above(const distribution *self, int64_t time_ns) {
    uint64_t count = 0;
    for (size_t i = self->value_count; i > 0 && self->values[i - 1].time_ns > time_ns; i--) {
        count += self->values[i - 1].count;
    }
    return count;
}
