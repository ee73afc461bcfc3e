/* Says which functions have a row, and pools a function's rows into a rate with bounds. */
#include "experiments/splitting/splitting.h"
#include "sim_core/statistics/statistics.h"

#include <math.h>

/* With less than these, the passes' spread says too little about their variance. */
#define FEWEST_PASSES 20.0
#define FEWEST_WINDOWS_WITH_TRIPS 20
#define MOST_RELATIVE_DEVIATION 0.3
/* Fitted, so that the upper bound covers for lognormal passes up to a sigma of 1. */
#define TAIL_FACTOR 1.75
/* Counting overrules splitting if even twice the upper bound gives the counted trips no more chance
 * than this. */
#define CONTRADICTION_CHANCE 1e-3

bool splitting_applies(const scenario_point *point, uint32_t function) {
    return point->estimator == ESTIMATOR_SPLITTING &&
           point->functions[function].spurious_trips_per_h > 0;
}

uint32_t splitting_position(const scenario_point *point, uint32_t function) {
    uint32_t position = 0;
    for (uint32_t i = 0; i < function; i++) {
        position += splitting_applies(point, i) ? 1U : 0U;
    }
    return position;
}

/* The mean over the rows that have passes, with its variance and the most that one pass adds. */
typedef struct {
    double mean, variance, largest_part;
    /* The effective sample size: so many passes of equal weight would be as good. */
    double passes;
    uint64_t windows_with_trips;
    uint32_t obstacle;
} pooled;

static pooled pool_rows(const results_splitting *rows, size_t count, splitting_rate *rate) {
    pooled all = {0};
    double row_count = 0, w2 = 0, w2_y = 0, w2_y2 = 0;
    for (const results_splitting *row = rows; row < rows + count; row++) {
        rate->was_cut_short |= row->cut_short;
        rate->passes += row->passes;
        rate->windows += row->windows;
        rate->counted_trips += row->counted_trips;
        rate->counted_s += row->counted_s;
        rate->simulated_s += row->simulated_s;
        all.obstacle = row->obstacle > all.obstacle ? row->obstacle : all.obstacle;
        if (row->passes > 0) {
            row_count++;
            all.mean += row->trips_per_h;
            all.largest_part = fmax(all.largest_part, row->largest_w_y);
            all.windows_with_trips += row->windows_with_trips;
            w2 += row->w2;
            w2_y += row->w2_y;
            w2_y2 += row->w2_y2;
        }
    }
    if (row_count == 0) {
        all.mean = NAN;
        return all;
    }
    all.mean /= row_count;
    all.largest_part /= row_count;
    all.passes = row_count * row_count / w2;
    double squares = w2_y2 - 2 * all.mean * w2_y + all.mean * all.mean * w2;
    all.variance =
        fmax(squares, 0) / (row_count * row_count) * all.passes / fmax(all.passes - 1, 1);
    return all;
}

/* The gamma interval of a weighted sum, with Student's allowance. It reckons with one more pass
 * that lies further above the average than the largest, which guards against a tail that was
 * missed. Passes that happen to agree are still taken to be one pass from differing. */
static sim_estimate bounds(const pooled *all, double confidence) {
    double average_part = all->mean / all->passes;
    double excess = fmax(TAIL_FACTOR * (all->largest_part - average_part), average_part / 2);
    double least_variance = average_part * average_part;
    return sim_bound_events((sim_event_sum){all->mean, least_variance, excess},
                            (sim_spread){all->variance, all->passes - 1}, fmax(confidence, 0.5));
}

static bool is_contradicted(const pooled *all, const splitting_rate *rate) {
    double trips = (double)rate->counted_trips;
    sim_estimate counted = sim_bound_events((sim_event_sum){trips, trips, 1}, (sim_spread){0},
                                            1 - CONTRADICTION_CHANCE);
    return counted.low > 2 * bounds(all, 0.975).high * rate->counted_s / ((double)SIM_H / SIM_S);
}

static const char *find_doubt(const pooled *all, const splitting_rate *rate) {
    static const char *const obstacles[SPLITTING_OBSTACLES] = {
        [SPLITTING_PLANT_TOO_LARGE] = "the plant is too large to keep enough copies of",
        [SPLITTING_SLOW_QUEUE] = "a queue could not be followed to its end",
        [SPLITTING_LONG_BURSTS] = "bursts of loss last longer than the longest window",
        [SPLITTING_LONG_PERIOD] =
            "a periodic disturbance comes less often than once in the duration"};
    if (all->obstacle != SPLITTING_UNHINDERED) {
        return all->obstacle < SPLITTING_OBSTACLES ? obstacles[all->obstacle] : "it was hindered";
    }
    if (all->passes < FEWEST_PASSES) {
        return rate->was_cut_short ? "the budget allowed too few passes"
                                   : "too few passes are stored";
    }
    if (isnan(all->mean)) {
        return "a connection had no process values";
    }
    if (all->windows_with_trips < FEWEST_WINDOWS_WITH_TRIPS || all->mean <= 0) {
        return "too few branches of a connection tripped";
    }
    if (sqrt(all->variance) > MOST_RELATIVE_DEVIATION * all->mean) {
        return "a few branches make up most of the estimate";
    }
    if (is_contradicted(all, rate)) {
        return "plain runs tripped more often than the branches can explain";
    }
    return NULL;
}

splitting_rate splitting_pool(const results_splitting *rows, size_t count, double confidence) {
    splitting_rate rate = {.high_per_h = INFINITY, .precision = INFINITY};
    const pooled all = pool_rows(rows, count, &rate);
    rate.per_h = all.mean;
    rate.doubt = find_doubt(&all, &rate);
    rate.is_enough = rate.doubt == NULL;
    rate.may_improve = all.obstacle == SPLITTING_UNHINDERED && all.passes > 2 && all.mean > 0 &&
                       all.windows_with_trips > 0 && !is_contradicted(&all, &rate);
    if (rate.is_enough) {
        const sim_estimate asked = bounds(&all, confidence), usual = bounds(&all, 0.975);
        rate.low_per_h = asked.low;
        rate.high_per_h = asked.high;
        rate.precision = fmax(usual.high - all.mean, all.mean - usual.low) / all.mean;
    }
    return rate;
}
