/* Measured times in bounded memory. They are kept exactly while there are few different ones. Past
 * that, neighbours are merged into the longest of them, so no share of long times ever shrinks and
 * the maximum stays exact. The result does not depend on the order of adding. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { DISTRIBUTION_MOST_VALUES = 8192 };

typedef struct {
    int64_t time_ns;
    uint64_t count;
} distribution_value;

/* Starts as {0}. */
typedef struct {
    uint64_t count;
    /* Exact. Meaningless while `count` is 0. */
    int64_t min_ns, max_ns;
    double sum_ns;
    /* Different and in rising order after distribution_settle(). */
    distribution_value *values;
    size_t value_count;

    /* Private. */
    size_t capacity;
    unsigned dropped_bits;
} distribution;

void distribution_clear(distribution *self);

/* A time is at least 0. */
void distribution_add(distribution *self, int64_t time_ns);
void distribution_join(distribution *self, const distribution *other);

/* Leaves at most `most_values`, which is at least 64. */
void distribution_settle(distribution *self, size_t most_values);

/* The largest share by which merging has lengthened a time. */
double distribution_coarseness(const distribution *self);

/* These two need it settled. The quantile is by nearest rank, and needs a value. */
int64_t distribution_quantile_ns(const distribution *self, double share);
uint64_t distribution_count_above(const distribution *self, int64_t time_ns);
