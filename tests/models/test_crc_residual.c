/* The analysis against brute force, closed forms, arithmetic of 2048 bits and sampling. */
#include "models/crc/rates.h"
#include "sim_core/kernel/random.h"
#include "sim_core/statistics/statistics.h"
#include "support/unit.h"

#include <float.h>
#include <gmp.h>
#include <math.h>
#include <stdlib.h>

static const crc_generator ccitt = {0x1021, 16};

/* Among them: even ones, x^k (x + 1), (x + 1)^8, squares, and irreducible ones that are not
 * primitive. Those wider than 16 bits come with and without the factor x + 1. */
static const crc_generator generators[] = {
    {0x07, 8},    {0x01, 8},     {0x1B, 8},     {0x80, 8},     {0x2E, 8},    {0x80F, 12},
    {0x4599, 15}, {0x1021, 16},  {0x8005, 16},  {0x0015, 16},  {0x1020, 16}, {0x1685B, 17},
    {0x9, 20},    {0x60000, 19}, {0x40C36, 19}, {0x40C32, 19}, {0x2899, 18}};

static crc_dual dual_of(crc_generator generator, uint32_t message_bytes) {
    crc_dual dual;
    crc_dual_count(generator, message_bytes, 1, CRC_FASTEST, &dual);
    return dual;
}

static crc_code *code_of(crc_generator generator, uint32_t message_bytes) {
    crc_dual dual = dual_of(generator, message_bytes);
    crc_code *code = crc_code_create(&dual);
    assert_non_null(code);
    return code;
}

static uint64_t patterns(const crc_code *code, unsigned weight) {
    return strtoull(crc_code_patterns(code, weight).digits, NULL, 10);
}

/* The undetected patterns are the multiples of the generator. */
static void assert_brute_force_agrees(crc_generator generator, uint32_t message_bytes) {
    uint64_t counts[CRC_MOST_WEIGHT + 1] = {1};
    uint64_t multiple = 0;
    for (uint32_t step = 1; step >> 8 * message_bytes == 0; step++) {
        multiple ^= crc_all_terms(generator) << __builtin_ctz(step);
        counts[__builtin_popcountll(multiple)]++;
    }
    crc_code *code = code_of(generator, message_bytes);
    unsigned distance = 0;
    double residual = 0, bits = 8 * message_bytes + generator.width_bits;
    for (unsigned weight = CRC_MOST_WEIGHT; weight > 0; weight--) {
        assert_int_equal(patterns(code, weight), counts[weight]);
        distance = counts[weight] > 0 ? weight : distance;
        residual += (double)counts[weight] * pow(0.1, weight) * pow(0.9, bits - weight);
    }
    assert_int_equal(crc_code_distance(code), distance);
    crc_point point = crc_code_at(code, 0.1);
    assert_between(point.residual / residual, 1, 1 + 1e-10);
    assert_between(point.conditional * (1 - pow(0.9, bits)) / residual, 1, 1 + 1e-10);
    assert_near(point.detected + point.residual, 1 - pow(0.9, bits), 1e-10);
    crc_code_destroy(code);
}

TEST(brute_force_agrees_on_short_messages) {
    for (size_t i = 0; i < COUNT_OF(generators); i++) {
        assert_brute_force_agrees(generators[i], 1);
        assert_brute_force_agrees(generators[i], 2);
    }
    assert_brute_force_agrees((crc_generator){0x864CFB, 24}, 3);
}

static void assert_shared_lengths_agree(crc_generator generator, uint32_t first_bytes) {
    crc_dual shared[CRC_MOST_SHARED_LENGTHS];
    size_t count = crc_shared_lengths(generator);
    crc_dual_count(generator, first_bytes, count, CRC_PORTABLE, shared);
    for (uint32_t i = 0; i < count; i++) {
        crc_dual alone = dual_of(generator, first_bytes + i);
        assert_int_equal(shared[i].message_bytes, alone.message_bytes);
        assert_int_equal(shared[i].weight_count, alone.weight_count);
        assert_memory_equal(shared[i].weights, alone.weights,
                            alone.weight_count * sizeof(crc_weight_count));
        crc_dual_clear(&alone);
        crc_dual_clear(&shared[i]);
    }
}

TEST(shared_portable_counts_equal_single_fastest_ones) {
    for (size_t i = 0; i < COUNT_OF(generators); i++) {
        assert_shared_lengths_agree(generators[i], 1);
        assert_shared_lengths_agree(generators[i], 70);
    }
    assert_shared_lengths_agree(ccitt, 4095);
}

/* Two wrong bits pass just when they are a multiple of the generator's period apart. */
TEST(long_messages_have_the_pairs_that_the_period_gives) {
    static const struct {
        crc_generator generator;
        uint32_t period;
    } cases[] = {{{0x01, 8}, 8}, {{0x07, 8}, 127}, {{0x1021, 16}, 32767}};
    static const uint32_t lengths[] = {4095, 4096, CRC_MOST_MESSAGE_BYTES};
    for (size_t i = 0; i < COUNT_OF(cases) * COUNT_OF(lengths); i++) {
        crc_generator generator = cases[i / COUNT_OF(lengths)].generator;
        uint32_t period = cases[i / COUNT_OF(lengths)].period;
        uint32_t bytes = lengths[i % COUNT_OF(lengths)], bits = 8 * bytes + generator.width_bits;
        uint64_t pairs = 0;
        for (uint32_t apart = period; apart < bits; apart += period) {
            pairs += bits - apart;
        }
        crc_code *code = code_of(generator, bytes);
        assert_int_equal(patterns(code, 2), pairs);
        crc_code_destroy(code);
    }
}

/* MacWilliams' identity as it stands, with more bits than it can cancel. */
static double precise_residual(const crc_dual *dual, double ber) {
    mpf_t sum, base, term;
    mpf_set_default_prec(2048);
    mpf_inits(sum, base, term, NULL);
    mpf_set_d(base, 2 * ber);
    mpf_ui_sub(base, 1, base);
    for (size_t i = 0; i < dual->weight_count; i++) {
        mpf_pow_ui(term, base, dual->weights[i].weight);
        mpf_mul_ui(term, term, dual->weights[i].count);
        mpf_add(sum, sum, term);
    }
    mpf_div_2exp(sum, sum, dual->generator.width_bits);
    mpf_set_d(base, ber);
    mpf_ui_sub(base, 1, base);
    mpf_pow_ui(term, base, 8 * dual->message_bytes + dual->generator.width_bits);
    mpf_sub(sum, sum, term);
    double residual = mpf_get_d(sum);
    mpf_clears(sum, base, term, NULL);
    return residual;
}

TEST(probabilities_keep_ten_digits_and_err_high) {
    static const uint32_t lengths[] = {1, 8, 60, 1521, 9000};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        crc_dual dual = dual_of(ccitt, lengths[i]);
        crc_code *code = code_of(ccitt, lengths[i]);
        /* Around 16 wrong bits, one formula takes over from the other. */
        double seam = fmin(16.0 / (8 * lengths[i] + 16), 0.49);
        const double bers[] = {1e-30, 1e-12, 1e-7, 1e-4, 0.999 * seam, 1.001 * seam, 0.3, 0.5};
        for (size_t j = 0; j < COUNT_OF(bers); j++) {
            assert_between(crc_code_at(code, bers[j]).residual / precise_residual(&dual, bers[j]),
                           1, 1 + 1e-10);
        }
        assert_true(crc_code_at(code, 1e-300).residual == DBL_MIN);
        crc_code_destroy(code);
        crc_dual_clear(&dual);
    }
}

/* Returns how many peaks a fine scan finds. */
static unsigned assert_worst_is_the_maximum(crc_generator generator, uint32_t message_bytes) {
    crc_code *code = code_of(generator, message_bytes);
    crc_point worst = crc_code_worst(code);
    assert_between(worst.conditional / crc_code_at(code, worst.ber).conditional, 1, 1 + 2e-9);
    unsigned peaks = 0;
    double last = 0;
    bool rising = true;
    for (int step = 1500; step >= 0; step--) {
        double conditional = crc_code_at(code, 0.5 * exp(-step / 100.0)).conditional;
        assert_true(conditional <= worst.conditional);
        if (fabs(conditional - last) > 1e-6 * last) {
            peaks += rising && conditional < last;
            rising = conditional > last;
            last = conditional;
        }
    }
    crc_code_destroy(code);
    return peaks + rising;
}

TEST(the_worst_case_is_the_highest_of_all_peaks) {
    static const uint32_t lengths[] = {1, 3, 12, 300};
    for (size_t i = 0; i < COUNT_OF(generators) * COUNT_OF(lengths); i++) {
        assert_worst_is_the_maximum(generators[i / COUNT_OF(lengths)],
                                    lengths[i % COUNT_OF(lengths)]);
    }
    /* Each peaks and then rises again to 0.5. The first is highest there, the second before. */
    assert_int_equal(assert_worst_is_the_maximum((crc_generator){0x14699, 17}, 1), 2);
    assert_int_equal(assert_worst_is_the_maximum((crc_generator){0x6D, 8}, 2), 2);
}

TEST(sampling_with_a_16_bit_generator_agrees) {
    enum { TRIALS = 3000000, BITS = 8 * 4 + 16 };
    const crc_generator generator = {0x8005, 16};
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    uint64_t wrong = 0, passed = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        /* Each bit is wrong with probability 1/16. */
        uint64_t error = (UINT64_C(1) << BITS) - 1;
        for (int i = 0; i < 4; i++) {
            error &= sim_random_bits(&random);
        }
        uint64_t remainder = error;
        for (int bit = BITS - 1; bit >= 16; bit--) {
            remainder ^= (remainder >> bit & 1) * (UINT64_C(0x18005) << (bit - 16));
        }
        wrong += error != 0;
        passed += error != 0 && remainder == 0;
    }
    sim_estimate seen = sim_estimate_binomial(passed, wrong, 0.99);
    crc_code *code = code_of(generator, 4);
    assert_between(crc_code_at(code, 1.0 / 16).conditional, seen.low, seen.high);
    /* Narrow enough to mean something, and far from the 2^-16 that any CRC has for noise. */
    assert_true(seen.high < 1.3 * seen.low && seen.low > 5.0 / 65536);
    crc_code_destroy(code);
}

TEST(counts_that_no_code_has_are_refused) {
    enum { MISSING, MOVED, MOVED_EVENLY, UNSORTED, TOO_HEAVY, OTHER_LENGTH, FAULTS };
    for (int fault = 0; fault < FAULTS; fault++) {
        crc_dual dual = dual_of(ccitt, 20);
        crc_weight_count *middle = &dual.weights[dual.weight_count / 2];
        middle->count -= fault == MISSING || fault == MOVED ? 1 : fault == MOVED_EVENLY ? 2 : 0;
        middle[1].count += fault == MOVED || fault == MOVED_EVENLY;
        middle[-1].count += fault == MOVED_EVENLY;
        middle->weight += fault == UNSORTED ? 9 : 0;
        dual.weights[dual.weight_count - 1].weight += fault == TOO_HEAVY;
        dual.message_bytes += fault == OTHER_LENGTH;
        assert_null(crc_code_create(&dual));
    }
}

TEST(stored_bytes_read_back_only_as_they_were) {
    crc_dual dual = dual_of(ccitt, 2), read;
    size_t size_bytes;
    uint8_t *bytes = crc_dual_encode(&dual, &size_bytes);
    for (size_t i = 0; i < size_bytes; i++) {
        assert_false(crc_dual_decode(ccitt, 2, bytes, i, &read));
        bytes[i] ^= 4;
        assert_false(crc_dual_decode(ccitt, 2, bytes, size_bytes, &read));
        bytes[i] ^= 4;
    }
    assert_false(crc_dual_decode(ccitt, 3, bytes, size_bytes, &read));
    assert_false(crc_dual_decode((crc_generator){0x8005, 16}, 2, bytes, size_bytes, &read));
    assert_false(crc_dual_decode((crc_generator){0x1021, 17}, 2, bytes, size_bytes, &read));
    assert_true(crc_dual_decode(ccitt, 2, bytes, size_bytes, &read));
    assert_int_equal(read.weight_count, dual.weight_count);
    assert_memory_equal(read.weights, dual.weights, dual.weight_count * sizeof(crc_weight_count));
    free(bytes);
    crc_dual_clear(&read);
    crc_dual_clear(&dual);
}

TEST(rates_follow_the_standard_and_poisson) {
    for (size_t i = 0; i < CRC_INTERVAL_COUNT; i++) {
        assert_near(crc_pfh(CRC_STANDARD_BOUND, &crc_intervals[i]) / crc_intervals[i].pfh, 1,
                    1e-12);
    }
    assert_true(crc_bound_applies(crc_standard_generator, 1521));
    assert_false(crc_bound_applies(crc_standard_generator, 1522));
    assert_false(crc_bound_applies((crc_generator){0x04C11DB7, 32}, 22));

    /* One error an hour. */
    crc_rates rates = crc_rates_at((crc_point){.detected = 1 / 360e3, .residual = 1e-20}, 100);
    assert_near(rates.detected_per_h, 1, 1e-12);
    assert_near(rates.undetected_per_h, 3.6e-15, 1e-25);
    assert_near(rates.trips_per_h[0], 1 - exp(-0.1), 1e-6);
    assert_near(rates.trips_per_h[1], 1 - exp(-1), 1e-6);
    assert_near(rates.trips_per_h[2], 1 - exp(-10), 1e-6);
    assert_near(crc_rates_at((crc_point){.detected = 1}, 1).trips_per_h[0], 3600, 1e-9);
}

int main(void) {
    return unit_run(NULL, NULL);
}
