#include "sim_core/statistics/histogram.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* Row 0 holds 0 to 127 ns, one value a bin. Row r holds [128, 256) << (r - 1). */
enum { ROW_BINS = SIM_HISTOGRAM_ROW_BINS, ROW_BITS = 7, BINS = SIM_HISTOGRAM_ROWS * ROW_BINS };

static size_t bin_of(int64_t value_ns) {
    if (value_ns < ROW_BINS) {
        return (size_t)value_ns;
    }
    int shift = 63 - __builtin_clzll((unsigned long long)value_ns) - ROW_BITS;
    return (size_t)shift * ROW_BINS + (size_t)(value_ns >> shift);
}

static int64_t low_edge_ns(size_t bin) {
    size_t row = bin / ROW_BINS;
    return row == 0 ? (int64_t)bin : (int64_t)(ROW_BINS + bin % ROW_BINS) << (row - 1);
}

void sim_histogram_init(sim_histogram *histogram, sim *run) {
    *histogram = (sim_histogram){.min_ns = INT64_MAX, .run = run};
}

void sim_histogram_copy(sim_histogram *copy, const sim_histogram *histogram) {
    *copy = *histogram;
    for (size_t i = 0; i < SIM_HISTOGRAM_ROWS; i++) {
        if (histogram->rows[i] != NULL) {
            copy->rows[i] = memcpy(sim_alloc(histogram->run, ROW_BINS, sizeof(uint64_t)),
                                   histogram->rows[i], ROW_BINS * sizeof(uint64_t));
        }
    }
}

void sim_histogram_add(sim_histogram *histogram, int64_t value_ns) {
    assert(value_ns >= 0 && value_ns <= SIM_LONGEST_NS);
    size_t bin = bin_of(value_ns);
    uint64_t **row = &histogram->rows[bin / ROW_BINS];
    if (*row == NULL) {
        *row = sim_alloc(histogram->run, ROW_BINS, sizeof **row);
    }
    (*row)[bin % ROW_BINS]++;
    histogram->count++;
    histogram->sum_ns += (double)value_ns;
    histogram->min_ns = value_ns < histogram->min_ns ? value_ns : histogram->min_ns;
    histogram->max_ns = value_ns > histogram->max_ns ? value_ns : histogram->max_ns;
}

double sim_histogram_mean_ns(const sim_histogram *histogram) {
    assert(histogram->count > 0);
    return histogram->sum_ns / (double)histogram->count;
}

int64_t sim_histogram_quantile_ns(const sim_histogram *histogram, double share) {
    assert(histogram->count > 0);
    uint64_t rank = (uint64_t)ceil(share * (double)histogram->count);
    uint64_t seen = 0;
    size_t cursor = 0;
    sim_histogram_bin bin;
    while (sim_histogram_next_bin(histogram, &cursor, &bin)) {
        seen += bin.count;
        if (seen >= rank && bin.high_ns <= histogram->max_ns) {
            return bin.high_ns - 1;
        }
    }
    return histogram->max_ns;
}

bool sim_histogram_next_bin(const sim_histogram *histogram, size_t *cursor,
                            sim_histogram_bin *bin) {
    while (*cursor < BINS) {
        size_t index = (*cursor)++;
        const uint64_t *row = histogram->rows[index / ROW_BINS];
        if (row != NULL && row[index % ROW_BINS] > 0) {
            *bin = (sim_histogram_bin){low_edge_ns(index), low_edge_ns(index + 1),
                                       row[index % ROW_BINS]};
            return true;
        }
    }
    return false;
}
