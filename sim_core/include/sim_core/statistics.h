/* Confidence intervals. Successive events of one run depend on each other, so the independent
 * sample is the replication, never the single event. `confidence` lies strictly between 0 and 1. */
#ifndef SIM_CORE_STATISTICS_H
#define SIM_CORE_STATISTICS_H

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

#endif
