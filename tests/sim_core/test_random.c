#include "idle_engine.h"
#include "sim_core/base/hash.h"
#include "support/unit.h"

#include <math.h>

TEST(hash_is_fnv_1a) {
    assert_int_equal(sim_hash_bytes(SIM_HASH_START, "a", 1), UINT64_C(0xAF63DC4C8601EC8C));
    assert_int_equal(sim_hash_bytes(SIM_HASH_START, "foobar", 6), UINT64_C(0x85944171F73967E8));
    assert_int_equal(sim_hash_number(SIM_HASH_START, 0x0102),
                     sim_hash_bytes(SIM_HASH_START, "\2\1\0\0\0\0\0\0", 8));
}

TEST(generator_is_xoshiro_256_star_star) {
    sim_random random = {{1, 2, 3, 4}};
    const uint64_t reference[] = {11520, 0, 1509978240, UINT64_C(1215971899390074240)};
    for (size_t i = 0; i < COUNT_OF(reference); i++) {
        assert_int_equal(sim_random_bits(&random), reference[i]);
    }
}

static uint64_t first_of(uint64_t seed, uint32_t replication, const char *purpose,
                         const char *owner, uint32_t index) {
    sim *run = idle_run_create(seed, replication);
    uint64_t bits = sim_random_bits(sim_stream(run, purpose, owner, index));
    sim_destroy(run);
    return bits;
}

TEST(a_stream_follows_seed_replication_and_name_alone) {
    const uint64_t firsts[] = {
        first_of(1, 0, "phase", "saw", 0),  first_of(2, 0, "phase", "saw", 0),
        first_of(1, 1, "phase", "saw", 0),  first_of(0, 1, "phase", "saw", 0),
        first_of(1, 0, "jitter", "saw", 0), first_of(1, 0, "phase", "panel", 0),
        first_of(1, 0, "phase", "saw", 1),  first_of(1, 0, "phases", "aw", 0),
    };
    for (size_t i = 0; i < COUNT_OF(firsts); i++) {
        for (size_t j = 0; j < i; j++) {
            assert_int_not_equal(firsts[i], firsts[j]);
        }
    }
    sim *run = idle_run_create(1, 0);
    sim_random_bits(sim_stream(run, "arrivals", "stress", 0));
    assert_int_equal(sim_random_bits(sim_stream(run, "phase", "saw", 0)), firsts[0]);
    sim_destroy(run);
}

TEST(distributions_have_their_means_and_tails) {
    enum { DRAWS = 40000 };
    static const int64_t samples_ns[] = {1 * SIM_MS, 2 * SIM_MS, 9 * SIM_MS};
    const struct {
        sim_delay delay;
        double mean_ms, deviation_ms;
        /* The chance of exceeding `threshold_ms`. */
        double threshold_ms, tail;
    } cases[] = {
        {{SIM_CONSTANT, .constant_ns = 2 * SIM_MS}, 2, 0, 2, 0},
        {{SIM_UNIFORM, .uniform = {SIM_MS, 3 * SIM_MS}}, 2, 2 / sqrt(12), 2.5, 0.25},
        {{SIM_EXPONENTIAL, .exponential = {3 * SIM_MS}}, 3, 3, 9, exp(-3)},
        {{SIM_NORMAL, .normal = {10 * SIM_MS, SIM_MS}}, 10, 1, 12, erfc(sqrt(2)) / 2},
        /* Cut off at its mean, it is the half-normal distribution. */
        {{SIM_NORMAL, .normal = {0, SIM_MS}}, sqrt(2 / M_PI), 0.61, 2, erfc(sqrt(2))},
        {{SIM_LOGNORMAL, .lognormal = {SIM_MS, 0.5}}, exp(0.125), 0.61, M_E, erfc(sqrt(2)) / 2},
        {{SIM_GAMMA, .gamma = {4 * SIM_MS, 2}}, 4, sqrt(8), 6, 4 * exp(-3)},
        {{SIM_PARETO, .pareto = {SIM_MS, 5}}, 1.25, 0.33, 2, 1.0 / 32},
        {{SIM_EMPIRICAL, .empirical = {samples_ns, 3}}, 4, 3.6, 2, 1.0 / 3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sim_random random;
        sim_random_init(&random, 1, 0, i);
        double sum_ms = 0, beyond = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            double drawn_ms = (double)sim_delay_draw_ns(&cases[i].delay, &random) / SIM_MS;
            assert_true(drawn_ms >= 0);
            sum_ms += drawn_ms;
            beyond += drawn_ms > cases[i].threshold_ms;
        }
        /* Four standard errors. */
        assert_near(sum_ms / DRAWS, cases[i].mean_ms, 4 * cases[i].deviation_ms / sqrt(DRAWS));
        assert_near(beyond / DRAWS, cases[i].tail, 4 * sqrt(cases[i].tail / DRAWS));
    }
}

TEST(a_wild_tail_cannot_overflow_the_clock) {
    const sim_delay wild = {SIM_PARETO, .pareto = {SIM_S, 0.001}};
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    int capped = 0;
    for (int draw = 0; draw < 100; draw++) {
        int64_t drawn_ns = sim_delay_draw_ns(&wild, &random);
        assert_in_range(drawn_ns, SIM_S, SIM_LONGEST_NS);
        capped += drawn_ns == SIM_LONGEST_NS;
    }
    assert_true(capped > 90);
}

int main(void) {
    return unit_run(NULL, NULL);
}
