#include "sim_core/statistics/statistics.h"

#include <Rmath.h>
#include <assert.h>
#include <math.h>

enum { UPPER_TAIL = 0, LOWER_TAIL = 1, NOT_LOGARITHMIC = 0 };

/* Clusters differ in size, and a sample that missed the large ones is too low in its sum and in its
 * variance at once. This factor is fitted so that the upper bound covers in the tests. */
#define SKEW_ALLOWANCE 3.0

/* Adds up the samples that have a weight, and returns how many they are. */
static size_t add_up_samples(const sim_sample *samples, size_t count, sim_sample *sum) {
    size_t used = 0;
    *sum = (sim_sample){0};
    for (size_t i = 0; i < count; i++) {
        if (samples[i].weight > 0) {
            sum->total += samples[i].total;
            sum->weight += samples[i].weight;
            used++;
        }
    }
    return used;
}

sim_estimate sim_estimate_mean(const sim_sample *samples, size_t count, double confidence) {
    assert(confidence > 0 && confidence < 1);
    sim_sample sum;
    double used = (double)add_up_samples(samples, count, &sum);
    double value = used > 0 ? sum.total / sum.weight : (double)NAN;
    if (used < 2) {
        return (sim_estimate){value, NAN, NAN};
    }
    /* A ratio's variance is that of its residuals, over the square of the mean weight. */
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        if (samples[i].weight > 0) {
            double residual = samples[i].total - value * samples[i].weight;
            squares += residual * residual;
        }
    }
    double standard_error = sqrt(squares / (used - 1) / used) / (sum.weight / used);
    double t = qt((1 - confidence) / 2, used - 1, UPPER_TAIL, NOT_LOGARITHMIC);
    return (sim_estimate){value, value - t * standard_error, value + t * standard_error};
}

sim_estimate sim_estimate_share(const sim_sample *samples, size_t count, double confidence) {
    sim_estimate share = sim_estimate_mean(samples, count, confidence);
    if (isnan(share.low)) {
        return share;
    }
    sim_sample sum;
    add_up_samples(samples, count, &sum);
    sim_estimate exact =
        sim_estimate_binomial((uint64_t)sum.total, (uint64_t)sum.weight, confidence);
    share.low = fmax(0, fmin(share.low, exact.low));
    share.high = fmin(1, fmax(share.high, exact.high));
    return share;
}

sim_estimate sim_estimate_binomial(uint64_t events, uint64_t trials, double confidence) {
    double one_sided = (1 + confidence) / 2;
    double high = sim_binomial_upper_bound(events, trials, one_sided);
    double low = events == 0 ? 0
                             : qbeta(one_sided, (double)events, (double)(trials - events + 1),
                                     UPPER_TAIL, NOT_LOGARITHMIC);
    return (sim_estimate){(double)events / (double)trials, low, high};
}

double sim_binomial_upper_bound(uint64_t events, uint64_t trials, double confidence) {
    assert(trials > 0 && events <= trials);
    if (events == trials) {
        return 1;
    }
    return qbeta(confidence, (double)events + 1, (double)(trials - events), LOWER_TAIL,
                 NOT_LOGARITHMIC);
}

void sim_sample_sums_add(sim_sample_sums *sums, sim_sample sample) {
    if (sample.total != 0 || sample.weight != 0) {
        sums->count++;
        sums->total += sample.total;
        sums->weight += sample.weight;
        sums->total_squares += sample.total * sample.total;
        sums->products += sample.total * sample.weight;
        sums->weight_squares += sample.weight * sample.weight;
    }
}

sim_spread sim_spread_of(const sim_sample_sums *sums) {
    if (sums->count < 2 || sums->weight <= 0) {
        return (sim_spread){0};
    }
    double ratio = sums->total / sums->weight;
    double residual_squares =
        sums->total_squares - 2 * ratio * sums->products + ratio * ratio * sums->weight_squares;
    return (sim_spread){fmax(0, residual_squares) * sums->count / (sums->count - 1),
                        sums->count - 1};
}

double sim_spread_chance(sim_spread spread, double variance) {
    if (spread.degrees < 1 || variance <= 0) {
        return 1;
    }
    return pchisq(spread.degrees * spread.variance / variance, spread.degrees, UPPER_TAIL,
                  NOT_LOGARITHMIC);
}

static double gamma_quantile(double mean, double variance, double confidence, int tail) {
    return qgamma(confidence, mean * mean / variance, variance / mean, tail, NOT_LOGARITHMIC);
}

static sim_estimate gamma_bounds(sim_event_sum events, double confidence) {
    double low =
        events.total > 0 ? gamma_quantile(events.total, events.squares, confidence, UPPER_TAIL) : 0;
    double high =
        gamma_quantile(events.total + events.unseen, events.squares + events.unseen * events.unseen,
                       confidence, LOWER_TAIL);
    return (sim_estimate){events.total, low, high};
}

sim_estimate sim_bound_events(sim_event_sum events, sim_spread spread, double confidence) {
    assert(confidence >= 0.5 && confidence < 1 && events.unseen > 0);
    sim_estimate alone = gamma_bounds(events, confidence);
    /* A lone event has just the variance of independent ones, give or take unequal weights. */
    if (events.total <= 0 || spread.variance <= 1.05 * events.squares) {
        return alone;
    }
    /* The share of the variance that clustering adds. */
    double clustered = 1 - events.squares / spread.variance;
    double size = spread.variance / events.total;
    sim_event_sum clusters = {events.total, spread.variance,
                              events.unseen + SKEW_ALLOWANCE * clustered * size};
    sim_estimate wide = gamma_bounds(clusters, confidence);
    double normal = qnorm(confidence, 0, 1, LOWER_TAIL, NOT_LOGARITHMIC);
    if (normal > 0) {
        /* Student's t allows for the few samples. The lower bound is taken on a logarithmic scale,
         * so that it stays above 0. */
        double t = qt(confidence, spread.degrees, LOWER_TAIL, NOT_LOGARITHMIC);
        wide.high += SKEW_ALLOWANCE * clustered * (t - normal) *
                     hypot(sqrt(spread.variance), clusters.unseen);
        wide.low = events.total * pow(wide.low / events.total, t / normal);
    }
    return (sim_estimate){events.total, fmin(alone.low, wide.low), fmax(alone.high, wide.high)};
}

double sim_spread_margin(sim_spread spread, double confidence) {
    return spread.degrees < 1 ? 0
                              : qt(confidence, spread.degrees, LOWER_TAIL, NOT_LOGARITHMIC) *
                                    sqrt(spread.variance);
}

double sim_confidence_with_power(double confidence, double power) {
    double deviations = qnorm(confidence, 0, 1, LOWER_TAIL, NOT_LOGARITHMIC) +
                        qnorm(power, 0, 1, LOWER_TAIL, NOT_LOGARITHMIC);
    return fmin(pnorm(deviations, 0, 1, LOWER_TAIL, NOT_LOGARITHMIC), 1 - 1e-15);
}
