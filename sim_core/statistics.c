#include "sim_core/statistics.h"

#include <Rmath.h>
#include <assert.h>
#include <math.h>

enum { UPPER_TAIL = 0, LOWER_TAIL = 1, NOT_LOGARITHMIC = 0 };

/* Adds up the samples that have a weight, and returns how many they are. */
static size_t pool_samples(const sim_sample *samples, size_t count, sim_sample *sum) {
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
    double used = (double)pool_samples(samples, count, &sum);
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
    pool_samples(samples, count, &sum);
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
