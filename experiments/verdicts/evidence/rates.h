/* A function's trips per hour, and its share of time without process values. Both are a sum of
 * events over a time, and are bounded in the same way. */
#pragma once

#include "experiments/verdicts/evidence/evidence.h"

typedef struct {
    sim_event_sum events;
    /* The time that the runs took to start up. It never counts towards the lower bound. */
    double start_up;
    /* What the runs leave out because they end, such as the rest of an open outage. It counts only
     * towards the upper bound, and so does the exposure that it would have taken. */
    struct {
        double total, squares, exposure;
    } left_out;
    /* What the events' sum is divided by; 0 if nothing is known. */
    double exposure;
    /* The simulated time that makes an exposure of 1. */
    double exposure_unit_s;
    /* Each is {0} unless it is taken as evidence of clusters. */
    sim_spread by_run, by_batch;
    /* The upper bound is at least Student's with this spread, clusters or not. */
    sim_spread student;
} measured_rate;

measured_rate rate_of_trips(const point_evidence *evidence, uint32_t function);
measured_rate rate_of_downtime(const point_evidence *evidence, uint32_t function);

/* Each bound is one-sided at `confidence`. All three are NAN without exposure. */
sim_estimate rate_bounds(const measured_rate *rate, double confidence);

/* Whether a spread has made the upper bound wider than that of independent events. */
bool rate_is_widened(const measured_rate *rate, double confidence);

/* How many times the exposure would probably put a bound on its side of `limit`, if things go on as
 * they did. NAN if no amount would. */
double rate_settling_factor(const measured_rate *rate, double limit, double confidence);
