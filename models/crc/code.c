/* From the dual's weights B(j) to the code's weights A(w), in whole numbers. This is MacWilliams'
 * identity by way of the binomial moments M(k) = sum of B(j) C(j, k):
 *
 *     2^width A(w) = sum over k <= w of (-2)^k M(k) C(bits - k, w - k) */
#include "models/crc/code.h"
#include "models/crc/generator.h"
#include "sim_core/base/arena.h"

#include <assert.h>
#include <stdlib.h>

static bool is_in_order(const crc_dual *dual, uint32_t bits) {
    if (dual->weight_count == 0 || dual->weights[0].weight != 0 || dual->weights[0].count != 1) {
        return false;
    }
    for (size_t i = 1; i < dual->weight_count; i++) {
        if (dual->weights[i].weight <= dual->weights[i - 1].weight) {
            return false;
        }
    }
    return dual->weights[dual->weight_count - 1].weight <= bits;
}

static void sum_moments(const crc_dual *dual, mpz_t *moments) {
    mpz_t term;
    mpz_init(term);
    for (size_t i = 0; i < dual->weight_count; i++) {
        crc_weight_count counted = dual->weights[i];
        mpz_set_ui(term, counted.count);
        for (unsigned k = 0; k <= CRC_MOST_WEIGHT && k <= counted.weight; k++) {
            mpz_add(moments[k], moments[k], term);
            mpz_mul_ui(term, term, counted.weight - k);
        }
    }
    for (unsigned k = 0; k <= CRC_MOST_WEIGHT; k++) {
        mpz_fac_ui(term, k);
        mpz_divexact(moments[k], moments[k], term);
    }
    mpz_clear(term);
}

/* Leaves each count 2^width times too high. */
static void transform(crc_code *code) {
    mpz_t moments[CRC_MOST_WEIGHT + 1];
    for (unsigned k = 0; k <= CRC_MOST_WEIGHT; k++) {
        mpz_init(moments[k]);
    }
    sum_moments(&code->dual, moments);
    for (unsigned k = 0; k <= CRC_MOST_WEIGHT; k++) {
        mpz_ptr term = moments[k];
        mpz_mul_2exp(term, term, k);
        mpz_mul_si(term, term, k % 2 == 0 ? 1 : -1);
        for (unsigned weight = k; weight <= CRC_MOST_WEIGHT && weight <= code->bits; weight++) {
            mpz_add(code->patterns[weight], code->patterns[weight], term);
            mpz_mul_ui(term, term, code->bits - weight);
            mpz_divexact_ui(term, term, weight - k + 1);
        }
        mpz_clear(term);
    }
}

/* mpz_get_d() gives the leading 53 bits, and then those of what is left. */
static long double to_long_double(const mpz_t number) {
    double leading = mpz_get_d(number);
    mpz_t rest;
    mpz_init_set_d(rest, leading);
    mpz_sub(rest, number, rest);
    long double sum = (long double)leading + (long double)mpz_get_d(rest);
    mpz_clear(rest);
    return sum;
}

/* False unless the counts can be those of this generator's code. */
static bool finish_counts(crc_code *code) {
    crc_generator generator = code->dual.generator;
    for (unsigned weight = 0; weight <= CRC_MOST_WEIGHT; weight++) {
        mpz_ptr count = code->patterns[weight];
        bool impossible = weight == 1 || (weight % 2 == 1 && crc_checks_parity(generator));
        if (mpz_sgn(count) < 0 || (impossible && mpz_sgn(count) > 0) ||
            !mpz_divisible_2exp_p(count, generator.width_bits)) {
            return false;
        }
        mpz_tdiv_q_2exp(count, count, generator.width_bits);
        if (weight == 0 && mpz_cmp_ui(count, 1) != 0) {
            return false;
        }
        code->rounded_patterns[weight] = to_long_double(count);
        if (code->distance == 0 && mpz_sgn(count) > 0) {
            code->distance = weight;
        }
    }
    /* The generator itself goes undetected, wherever it fits. */
    unsigned terms = (unsigned)__builtin_popcount(generator.low_terms) + 1;
    return mpz_cmp_ui(code->patterns[terms], 8UL * code->dual.message_bytes) >= 0;
}

crc_code *crc_code_create(crc_dual *dual) {
    crc_code *code = heap_alloc(1, sizeof *code);
    code->dual = *dual;
    code->bits = crc_code_bits(dual->generator, dual->message_bytes);
    *dual = (crc_dual){0};
    for (unsigned weight = 0; weight <= CRC_MOST_WEIGHT; weight++) {
        mpz_init(code->patterns[weight]);
    }
    if (is_in_order(&code->dual, code->bits)) {
        transform(code);
        if (finish_counts(code)) {
            return code;
        }
    }
    crc_code_destroy(code);
    return NULL;
}

void crc_code_destroy(crc_code *code) {
    if (code == NULL) {
        return;
    }
    for (unsigned weight = 0; weight <= CRC_MOST_WEIGHT; weight++) {
        mpz_clear(code->patterns[weight]);
    }
    crc_dual_clear(&code->dual);
    free(code);
}

unsigned crc_code_distance(const crc_code *code) {
    return code->distance;
}

crc_count crc_code_patterns(const crc_code *code, unsigned weight) {
    assert(weight <= CRC_MOST_WEIGHT);
    crc_count count;
    gmp_snprintf(count.digits, sizeof count.digits, "%Zd", code->patterns[weight]);
    return count;
}
