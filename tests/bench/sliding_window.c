/* The generator is (x + 1)^2 times two primitive factors of degree 15. So a dual word is a window
 * on the sum of one sequence of each, or of none, plus 0000, 0101 or a complement of these. */
#include "sliding_window.h"

#include <string.h>

enum { DEGREE = 15, PERIOD = (1 << DEGREE) - 1, SPAN = 2 * PERIOD };

static void run_register(uint32_t factor, uint8_t *sequence, uint32_t length) {
    uint32_t state = 1;
    for (uint32_t i = 0; i < length; i++) {
        sequence[i] = state & 1;
        state <<= 1;
        state ^= state >> DEGREE ? factor : 0;
    }
}

static void slide(const uint8_t *sequence, uint32_t windows, uint32_t bits, uint32_t *counts) {
    uint32_t weight = 0;
    for (uint32_t i = 0; i < bits; i++) {
        weight += sequence[i];
    }
    for (uint32_t i = 0; i < windows; i++) {
        counts[weight]++;
        weight += (uint32_t)(sequence[i + bits] - sequence[i]);
    }
}

static void slide_sum(const uint8_t *restrict first, const uint8_t *restrict second,
                      uint32_t windows, uint32_t bits, uint32_t *counts) {
    /* Of a fixed, round size, so that the compiler makes these sums cheap. */
    uint8_t plain[SPAN + 2], alternating[SPAN + 2];
    for (uint32_t i = 0; i < sizeof plain; i++) {
        plain[i] = first[i] ^ second[i];
        alternating[i] = plain[i] ^ (i & 1);
    }
    slide(plain, windows, bits, counts);
    slide(alternating, windows, bits, counts);
}

void sliding_window_count(uint32_t bits, uint32_t *counts) {
    static uint8_t first[SPAN + 2], second[SPAN + 2 + PERIOD], none[SPAN + 2];
    run_register(0x8011, first, sizeof first);
    run_register(0xC85F, second, sizeof second);
    memset(counts, 0, (bits + 1) * sizeof *counts);
    for (uint32_t shift = 0; shift < PERIOD; shift++) {
        slide_sum(first, second + shift, PERIOD, bits, counts);
    }
    slide_sum(first, none, PERIOD, bits, counts);
    slide_sum(second, none, PERIOD, bits, counts);
    slide_sum(none, none, 1, bits, counts);
    for (uint32_t weight = 0; weight <= bits / 2; weight++) {
        counts[weight] = counts[bits - weight] = counts[weight] + counts[bits - weight];
    }
}
