/* A histogram as the columns of a row. */
#ifndef EXPERIMENTS_SIMULATE_TIME_FIGURES_H
#define EXPERIMENTS_SIMULATE_TIME_FIGURES_H

#include "sim_core/statistics/histogram.h"

#include <math.h>

typedef struct {
    double min_ms, mean_ms, p99_ms, max_ms;
} time_figures;

/* All NAN if it is empty. */
static inline time_figures figures_of(const sim_histogram *times) {
    if (times->count == 0) {
        return (time_figures){NAN, NAN, NAN, NAN};
    }
    return (time_figures){
        .min_ms = (double)times->min_ns / SIM_MS,
        .mean_ms = sim_histogram_mean_ns(times) / SIM_MS,
        .p99_ms = (double)sim_histogram_quantile_ns(times, 0.99) / SIM_MS,
        .max_ms = (double)times->max_ns / SIM_MS,
    };
}

#endif
