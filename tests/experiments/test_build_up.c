#include "experiments/verdicts/rules/build_up.h"
#include "sim_core/kernel/random.h"
#include "support/unit.h"

#include <math.h>

/* A delay that rises by 1 ms a batch up to batch `full_at`, with noise of that mean on top. */
static double share_with(double full_at, double noise_ms, sim_random *random) {
    sim_sample delays[RESULTS_BATCHES];
    for (int i = 0; i < RESULTS_BATCHES; i++) {
        delays[i] = (sim_sample){1 + fmin(i, full_at) - noise_ms * log(sim_random_unit(random)), 1};
    }
    return build_up_of(delays).settled_share;
}

TEST(the_share_is_that_after_the_queue_is_full) {
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    assert_near(share_with(0, 0, &random), 1, 0);
    assert_near(share_with(4, 0, &random), 0.8, 1e-12);
    assert_near(share_with(15, 0, &random), 0.25, 1e-12);
    assert_near(share_with(19, 0, &random), 0, 0);
}

TEST(a_delay_that_falls_or_steps_up_has_settled) {
    sim_sample falling[RESULTS_BATCHES];
    sim_sample step[RESULTS_BATCHES];
    for (int i = 0; i < RESULTS_BATCHES; i++) {
        falling[i] = (sim_sample){30 - i, 1};
        /* Every third batch is of no run, and the others are of a changing number. */
        step[i] = (sim_sample){(i < 10 ? 0.1 : 0.7) * (i % 3), i % 3};
    }
    assert_near(build_up_of(falling).settled_share, 1, 0);
    assert_near(build_up_of(step).settled_share, 0.5, 1e-12);
    assert_near(build_up_of(step).first_ms, 0.1, 1e-12);
    assert_near(build_up_of(step).last_ms, 0.7, 1e-12);
}

TEST(noise_seldom_looks_like_growth_or_hides_it) {
    enum { TRIALS = 20000 };
    sim_random random;
    sim_random_init(&random, 2, 0, 0);
    double growing = 0;
    double shortened = 0;
    double found = 0;
    for (int i = 0; i < TRIALS; i++) {
        double share = share_with(0, 100, &random);
        growing += share == 0;
        shortened += share > 0 && share < 1;
        found += share_with(19, 1, &random) < 0.5;
    }
    /* The test's level; and the chance that three given values of eight are the least. */
    assert_between(growing / TRIALS, 0, 0.0015);
    assert_near(shortened / TRIALS, 1.0 / 56, 0.003);
    assert_between(found / TRIALS, 0.99, 1);
}

int main(void) {
    return unit_run(NULL, NULL);
}
