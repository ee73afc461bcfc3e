#include "sim_core/statistics/statistics.h"
#include "support/unit.h"

#include <math.h>

/* Student's t in closed form, for one and two degrees of freedom. */
static double t_one_degree(double confidence) {
    return tan(M_PI * confidence / 2);
}

static double t_two_degrees(double confidence) {
    return confidence * sqrt(2 / (1 - confidence * confidence));
}

/* P(X <= events), summed term by term. */
static double binomial_at_most(int events, int trials, double share) {
    double term = pow(1 - share, trials);
    double sum = term;
    for (int k = 1; k <= events; k++) {
        term *= share / (1 - share) * (trials - k + 1) / k;
        sum += term;
    }
    return sum;
}

TEST(equal_weights_give_the_usual_t_interval) {
    const sim_sample samples[] = {{490, 10}, {510, 10}, {530, 10}};
    const double confidences[] = {0.8, 0.95, 0.999};
    for (size_t i = 0; i < COUNT_OF(confidences); i++) {
        sim_estimate mean = sim_estimate_mean(samples, 3, confidences[i]);
        double half = t_two_degrees(confidences[i]) * 2 / sqrt(3);
        assert_near(mean.value, 51, 1e-12);
        assert_near(mean.low, 51 - half, 1e-8);
        assert_near(mean.high, 51 + half, 1e-8);
    }
}

TEST(a_mean_is_weighted_and_skips_empty_replications) {
    /* Residuals of -30 and 30 give a standard error of 30, over a mean weight of 2. */
    const sim_sample samples[] = {{10, 1}, {NAN, 0}, {150, 3}};
    sim_estimate mean = sim_estimate_mean(samples, 3, 0.95);
    assert_near(mean.value, 40, 1e-12);
    assert_near(mean.high, 40 + 15 * t_one_degree(0.95), 1e-8);
}

TEST(one_replication_has_no_interval_and_none_no_value) {
    const sim_sample samples[] = {{0, 0}, {5, 1000}};
    sim_estimate share = sim_estimate_share(samples, 2, 0.95);
    assert_near(share.value, 0.005, 1e-15);
    assert_true(isnan(share.low) && isnan(share.high));
    assert_true(isnan(sim_estimate_share(samples, 1, 0.95).value));
    assert_true(isnan(sim_estimate_mean(NULL, 0, 0.95).value));
}

TEST(binomial_ends_leave_half_the_risk_on_each_side) {
    sim_estimate share = sim_estimate_binomial(7, 200, 0.9);
    assert_near(binomial_at_most(7, 200, share.high), 0.05, 1e-10);
    assert_near(binomial_at_most(6, 200, share.low), 0.95, 1e-10);
    assert_near(sim_estimate_binomial(0, 200, 0.9).low, 0, 0);
    sim_estimate all = sim_estimate_binomial(200, 200, 0.9);
    assert_near(all.low, pow(0.05, 1.0 / 200), 1e-12);
    assert_near(all.high, 1, 0);
}

TEST(no_events_are_bounded_by_the_closed_form) {
    for (uint64_t trials = 1; trials <= 1000000000000; trials *= 100) {
        double expected = -expm1(log(0.05) / (double)trials);
        assert_near(sim_binomial_upper_bound(0, trials, 0.95), expected, expected * 1e-9);
    }
}

TEST(agreeing_replications_are_no_surer_than_the_binomial) {
    const sim_sample samples[] = {{1, 100}, {1, 100}, {1, 100}};
    sim_estimate share = sim_estimate_share(samples, 3, 0.95);
    assert_near(binomial_at_most(3, 300, share.high), 0.025, 1e-10);
    assert_near(binomial_at_most(2, 300, share.low), 0.975, 1e-10);
}

TEST(a_burst_in_one_replication_widens_the_interval) {
    const sim_sample samples[] = {{0, 1000}, {0, 1000}, {90, 1000}};
    sim_estimate share = sim_estimate_share(samples, 3, 0.95);
    assert_near(share.low, 0, 0);
    assert_near(share.high, 0.03 + 0.03 * t_two_degrees(0.95), 1e-10);
}

int main(void) {
    return unit_run(NULL, NULL);
}
