/* The residual error probability R at a bit error probability p, with q = 1 - p and n bits, and
 * the search for the highest R / (1 - q^n). */
#include "models/crc/code.h"

#include <assert.h>
#include <float.h>
#include <math.h>

/* Up to this many wrong bits on average, patterns beyond CRC_MOST_WEIGHT have a probability below
 * 1e-24. From there on, q^n is too small to cancel more than three digits. */
#define FEW_WRONG_BITS 16
/* Relative. It covers both of those and all rounding. */
#define ROUNDING_MARGIN 1e-11L
#define SEARCH_TOLERANCE 1e-9L

enum { FIRST_SAMPLES = 64 };

typedef struct {
    long double ber, residual, conditional;
    /* q^n and 1 - q^n. */
    long double intact, damaged;
    /* ln(p / q) and ln((1 - q^n) / q^n). */
    long double log_odds, log_damage_odds;
} sample;

/* R / q^n = sum over w > 0 of A(w) (p / q)^w. No term is negative, so nothing cancels. */
static long double sum_patterns(const crc_code *code, long double odds) {
    long double sum = 0;
    for (unsigned weight = CRC_MOST_WEIGHT; weight > 0; weight--) {
        sum = (sum + code->rounded_patterns[weight]) * odds;
    }
    return sum;
}

/* R + q^n = 2^-width times the sum of B(j) (1 - 2p)^j. */
static long double sum_dual(const crc_dual *dual, long double ber) {
    const long double factor = 1 - 2 * ber;
    long double sum = 1, power = 1, step = 1;
    uint32_t step_weight = 0;
    for (size_t i = 1; i < dual->weight_count && power > 1e-30L; i++) {
        uint32_t gap = dual->weights[i].weight - dual->weights[i - 1].weight;
        if (gap != step_weight) {
            step_weight = gap;
            step = 1;
            for (long double square = factor; gap > 0; gap /= 2) {
                step *= gap % 2 == 1 ? square : 1;
                square *= square;
            }
        }
        power *= step;
        sum += power * dual->weights[i].count;
    }
    return ldexpl(sum, -(int)dual->generator.width_bits);
}

static sample sample_at(const crc_code *code, double ber) {
    sample at = {.ber = (long double)ber};
    long double log_intact = code->bits * log1pl(-at.ber);
    long double odds = at.ber / (1 - at.ber);
    at.intact = expl(log_intact);
    at.damaged = -expm1l(log_intact);
    at.log_odds = logl(odds);
    at.log_damage_odds = logl(at.damaged) - log_intact;
    bool few = code->bits <= CRC_MOST_WEIGHT || code->bits * ber <= FEW_WRONG_BITS;
    at.residual =
        few ? at.intact * sum_patterns(code, odds) : sum_dual(&code->dual, at.ber) - at.intact;
    at.conditional = at.residual / at.damaged;
    return at;
}

static double raised(long double probability, long double margin) {
    return fmin(fmax((double)(probability * (1 + margin)), DBL_MIN), 1);
}

static crc_point point_of(sample at, long double margin) {
    return (crc_point){.ber = (double)at.ber,
                       .residual = raised(at.residual, margin),
                       .conditional = raised(at.conditional, margin),
                       .detected = raised(at.damaged - at.residual, ROUNDING_MARGIN)};
}

crc_point crc_code_at(const crc_code *code, double ber) {
    assert(ber > 0 && ber <= 0.5);
    return point_of(sample_at(code, ber), ROUNDING_MARGIN);
}

/* Two ceilings on the conditional probability between two samples. Each puts a chord above one
 * convex function and the tangent at `middle` below another, and is then highest at an end.
 *
 * R / q^n and (1 - q^n) / q^n are sums of powers of p / q, so their logarithms are convex in
 * ln(p / q). This is tight while few bits are wrong. */
static long double ceiling_by_odds(const crc_code *code, const sample *middle, const sample *end) {
    long double slope = code->bits * middle->ber / middle->damaged;
    long double tangent = middle->log_damage_odds + slope * (end->log_odds - middle->log_odds);
    return end->conditional * expl(end->log_damage_odds - tangent);
}

/* R + q^n and q^n are convex in p, and 1 - q^n is concave. This is tight where the curve is flat.
 */
static long double ceiling_by_ber(const crc_code *code, const sample *middle, const sample *end) {
    long double tangent =
        middle->intact * (1 - code->bits * (end->ber - middle->ber) / (1 - middle->ber));
    /* Where q^n dwarfs R, the difference must not round to less than it is. */
    long double rounding = 64 * LDBL_EPSILON * end->intact;
    return (end->residual + (end->intact - tangent + rounding)) / end->damaged;
}

/* What rounding alone could cause does not move the worst case off 0.5, where a flat curve ends. */
static void keep_worst(const sample *candidate, sample *worst) {
    if (candidate->conditional > worst->conditional * (1 + ROUNDING_MARGIN)) {
        *worst = *candidate;
    }
}

/* Halves the stretch until no part of it can beat `worst` by the tolerance. */
static void search(const crc_code *code, const sample *low, const sample *high, sample *worst) {
    sample middle = sample_at(code, (double)sqrtl(low->ber * high->ber));
    keep_worst(&middle, worst);
    long double ceiling =
        fminl(fmaxl(ceiling_by_odds(code, &middle, low), ceiling_by_odds(code, &middle, high)),
              fmaxl(ceiling_by_ber(code, &middle, low), ceiling_by_ber(code, &middle, high)));
    if (ceiling <= worst->conditional * (1 + SEARCH_TOLERANCE - 2 * ROUNDING_MARGIN)) {
        return;
    }
    /* The higher side first, so that the other has more to beat. */
    const sample *ends[] = {low, &middle, high};
    size_t first = high->conditional > low->conditional;
    search(code, ends[first], ends[first + 1], worst);
    search(code, ends[1 - first], ends[2 - first], worst);
}

crc_point crc_code_worst(const crc_code *code) {
    /* One wrong bit is always detected, so the conditional probability is below n p. Under this p,
     * that is less than at 0.5. */
    double least_ber = ldexp(0.5, -(int)code->dual.generator.width_bits) / code->bits;
    sample samples[FIRST_SAMPLES + 1];
    sample worst = sample_at(code, 0.5);
    for (int i = 0; i <= FIRST_SAMPLES; i++) {
        samples[i] = sample_at(code, 0.5 * pow(2 * least_ber, (double)i / FIRST_SAMPLES));
        keep_worst(&samples[i], &worst);
    }
    for (int i = 0; i < FIRST_SAMPLES; i++) {
        search(code, &samples[i + 1], &samples[i], &worst);
    }
    return point_of(worst, SEARCH_TOLERANCE);
}
