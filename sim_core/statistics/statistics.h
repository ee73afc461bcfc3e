/* Confidence intervals. Successive events of one run depend on each other, so the independent
 * sample is the replication, never the single event. `confidence` lies strictly between 0 and 1. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Each is NAN where the sample does not give it. */
typedef struct {
    double value, low, high;
} sim_estimate;

/* One replication's sum of `weight` observations, such as 3 timeouts in 1200 requests. */
typedef struct {
    double total, weight;
} sim_sample;

/* The sum of the totals over the sum of the weights, with the two-sided Student t interval of that
 * ratio. With equal weights this is the usual interval of the replications' means. Samples of
 * weight 0 are left out; a value needs one of the others, and an interval two. */
sim_estimate sim_estimate_mean(const sim_sample *samples, size_t count, double confidence);

/* The same for events among trials, kept within 0 to 1 and widened to hold the exact binomial
 * interval: replications that happen to agree do not make a small count certain. */
sim_estimate sim_estimate_share(const sim_sample *samples, size_t count, double confidence);

/* The two-sided Clopper-Pearson interval. It assumes independent trials.
 * `events` is at most `trials`, which is at least 1. */
sim_estimate sim_estimate_binomial(uint64_t events, uint64_t trials, double confidence);

/* The one-sided Clopper-Pearson upper bound, on the same terms. For no events it is
 * 1 - (1 - confidence)^(1 / trials), about 3 / trials at 95 %. */
double sim_binomial_upper_bound(uint64_t events, uint64_t trials, double confidence);

/* Sums over samples, from which their spread follows. Starts as {0}. */
typedef struct {
    double count, total, weight, total_squares, products, weight_squares;
} sim_sample_sums;

/* A sample that is 0 in both members is left out. */
void sim_sample_sums_add(sim_sample_sums *sums, sim_sample sample);

/* The variance of a sum as independent samples show it, with its degrees of freedom. */
typedef struct {
    double variance, degrees;
} sim_spread;

/* The spread of the sum of the totals, measured about their common ratio to the weights. {0} for
 * fewer than two samples. */
sim_spread sim_spread_of(const sim_sample_sums *sums);

/* The chance of so wide a spread if the sum's true variance is `variance`, by chi-square. */
double sim_spread_chance(sim_spread spread, double variance);

/* How far Student's one-sided bound lies from the sum; 0 without degrees of freedom. */
double sim_spread_margin(sim_spread spread, double confidence);

/* Events that came at random times and each have a size, such as outages and their lengths. */
typedef struct {
    /* The sums of the sizes and of their squares. */
    double total, squares;
    /* The size that an event which was not seen is taken to have; above 0. */
    double unseen;
} sim_event_sum;

/* Bounds on the total that is to be expected. Each is one-sided at `confidence`, which is at least
 * 0.5. This is Fay and Feuer's gamma interval: for sizes of 1, the exact Poisson interval.
 *
 * A `spread` wider than independent events have shows that they cluster. The bounds then take the
 * cluster as the event, and allow for how little few samples tell of their variance. */
sim_estimate sim_bound_events(sim_event_sum events, sim_spread spread, double confidence);

/* For planning how much to simulate. If a forecast just meets a bound at the confidence that this
 * returns, then the real count meets the bound at `confidence` with the chance `power`. */
double sim_confidence_with_power(double confidence, double power);
