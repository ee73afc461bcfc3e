/* A distribution of times in bounded memory. Each doubling is cut into 128 bins, so a bin is
 * narrower than 0.8 % of any value in it. A doubling takes 1 KiB once it holds a value, and all
 * of them 57 KiB. Count, minimum, maximum and mean do not go through the bins. */
#pragma once

#include "sim_core/kernel/sim.h"

enum { SIM_HISTOGRAM_ROWS = 57, SIM_HISTOGRAM_ROW_BINS = 128 };

typedef struct {
    uint64_t count;
    /* Meaningless while `count` is 0. */
    int64_t min_ns, max_ns;

    /* Private. */
    double sum_ns;
    sim *run;
    uint64_t *rows[SIM_HISTOGRAM_ROWS];
} sim_histogram;

typedef struct {
    /* It holds the values from `low_ns` up to, but not including, `high_ns`. */
    int64_t low_ns, high_ns;
    uint64_t count;
} sim_histogram_bin;

void sim_histogram_init(sim_histogram *histogram, sim *run);

/* Initializes `copy`, with bins of its own. */
void sim_histogram_copy(sim_histogram *copy, const sim_histogram *histogram);

/* `value_ns` is 0 to SIM_LONGEST_NS. */
void sim_histogram_add(sim_histogram *histogram, int64_t value_ns);

/* These two need at least one value. The quantile errs upward, never down. */
double sim_histogram_mean_ns(const sim_histogram *histogram);
int64_t sim_histogram_quantile_ns(const sim_histogram *histogram, double share);

/* Walks the bins that hold a value, in rising order. `*cursor` starts at 0. False at the end. */
bool sim_histogram_next_bin(const sim_histogram *histogram, size_t *cursor, sim_histogram_bin *bin);
