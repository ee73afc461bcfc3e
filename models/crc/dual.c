/* Counts the dual code's words by weight, for several lengths at once.
 *
 * A word begins with its state. Without its first byte it is a word of the next shorter length, and
 * each of those arises once. So words are counted by the ones in each byte of the state and in the
 * rest, and one such count gives up to five lengths. */
#include "models/crc/block.h"
#include "models/crc/generator.h"
#include "sim_core/base/arena.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Most counters stay 0, and are passed over this many at a time. */
enum { SKIP_COUNTERS = 64 };

typedef struct {
    crc_block block;
    crc_instructions instructions;
    uint32_t upper_half_count;
    /* The complement of every word is a word too, so only half of them are made. */
    bool mirrored;
    size_t length_count;
    /* Of the longest length. */
    uint32_t bits;
    /* By weight. Number i is for the words without their first i bytes. */
    uint32_t *totals[CRC_MOST_SHARED_LENGTHS];
} census;

static void add_words(census *self, const unsigned state_ones[4], uint32_t other_ones,
                      uint32_t count) {
    uint32_t weight = other_ones + state_ones[0] + state_ones[1] + state_ones[2] + state_ones[3];
    for (uint32_t dropped = 0; dropped < self->length_count; dropped++) {
        weight -= dropped > 0 ? state_ones[dropped - 1] : 0;
        self->totals[dropped][weight] += count;
        if (self->mirrored) {
            self->totals[dropped][self->bits - 8 * dropped - weight] += count;
        }
    }
}

static void drain_histogram(census *self, unsigned lower_class, unsigned upper_class) {
    static const uint32_t zeros[SKIP_COUNTERS] = {0};
    const unsigned state_ones[4] = {lower_class % CRC_BYTE_WEIGHTS, lower_class / CRC_BYTE_WEIGHTS,
                                    upper_class % CRC_BYTE_WEIGHTS, upper_class / CRC_BYTE_WEIGHTS};
    uint32_t *counts = self->block.histograms + lower_class * self->block.stride;
    for (uint32_t first = 0; first < self->block.stride; first += SKIP_COUNTERS) {
        if (memcmp(counts + first, zeros, sizeof zeros) == 0) {
            continue;
        }
        for (uint32_t ones = first; ones < first + SKIP_COUNTERS; ones++) {
            if (counts[ones] != 0) {
                add_words(self, state_ones, ones, counts[ones]);
                counts[ones] = 0;
            }
        }
    }
}

static unsigned class_of(uint32_t half) {
    return (unsigned)(__builtin_popcount(half & 0xFF) +
                      CRC_BYTE_WEIGHTS * __builtin_popcount(half >> 8));
}

static void count_class(census *self, unsigned upper_class) {
    bool any = false;
    for (uint32_t upper_half = 0; upper_half < self->upper_half_count; upper_half++) {
        if (class_of(upper_half) == upper_class) {
            crc_block_count(&self->block, upper_half, self->instructions);
            any = true;
        }
    }
    for (unsigned lower_class = 0; any && lower_class < CRC_BLOCK_CLASSES; lower_class++) {
        drain_histogram(self, lower_class, upper_class);
    }
}

static crc_dual gather(const uint32_t *totals, crc_generator generator, uint32_t message_bytes) {
    uint32_t bits = crc_code_bits(generator, message_bytes);
    size_t count = 1;
    for (uint32_t weight = 1; weight <= bits; weight++) {
        count += totals[weight] != 0;
    }
    crc_dual dual = {generator, message_bytes, heap_alloc(count, sizeof *dual.weights), 0};
    for (uint32_t weight = 0; weight <= bits; weight++) {
        if (weight == 0 || totals[weight] != 0) {
            dual.weights[dual.weight_count++] = (crc_weight_count){weight, totals[weight]};
        }
    }
    return dual;
}

static census plan(crc_generator generator, uint32_t longest_bytes) {
    unsigned lower_bits =
        generator.width_bits < CRC_BLOCK_BITS ? generator.width_bits : CRC_BLOCK_BITS;
    bool mirrored = generator.width_bits > CRC_BLOCK_BITS && crc_checks_parity(generator);
    /* An odd multiple, so that the histograms' busy parts fall into different cache sets. */
    size_t stride = ((8 * (size_t)longest_bytes / SKIP_COUNTERS + 1) | 1) * SKIP_COUNTERS;
    return (census){.block = {.syndrome_count = 8 * longest_bytes,
                              .state_count = UINT32_C(1) << lower_bits,
                              .stride = stride},
                    .upper_half_count = UINT32_C(1)
                                        << (generator.width_bits - lower_bits - mirrored),
                    .mirrored = mirrored,
                    .bits = crc_code_bits(generator, longest_bytes)};
}

void crc_dual_count(crc_generator generator, uint32_t message_bytes, size_t length_count,
                    crc_instructions instructions, crc_dual *duals) {
    uint32_t longest_bytes = message_bytes + (uint32_t)length_count - 1;
    assert(generator.width_bits >= CRC_LEAST_WIDTH_BITS);
    assert(generator.width_bits <= CRC_MOST_WIDTH_BITS);
    assert((uint64_t)generator.low_terms >> generator.width_bits == 0);
    assert(length_count >= 1 && length_count <= crc_shared_lengths(generator));
    assert(message_bytes >= 1 && longest_bytes <= CRC_MOST_MESSAGE_BYTES);
    census self = plan(generator, longest_bytes);
    self.instructions = instructions;
    self.length_count = length_count;
    uint32_t *syndromes = heap_alloc(self.bits, sizeof *syndromes);
    crc_syndromes(generator, longest_bytes, syndromes);
    crc_block_sort(syndromes + generator.width_bits, self.block.syndrome_count);
    self.block.syndromes = syndromes + generator.width_bits;
    self.block.histograms = heap_alloc(CRC_BLOCK_CLASSES * self.block.stride, sizeof(uint32_t));
    self.block.scratch = crc_block_scratch();
    for (size_t i = 0; i < length_count; i++) {
        self.totals[i] = heap_alloc(self.bits + 1, sizeof(uint32_t));
    }
    for (unsigned upper_class = 0; upper_class < CRC_BLOCK_CLASSES; upper_class++) {
        count_class(&self, upper_class);
    }
    for (uint32_t i = 0; i < length_count; i++) {
        duals[length_count - 1 - i] = gather(self.totals[i], generator, longest_bytes - i);
        free(self.totals[i]);
    }
    free(self.block.scratch);
    free(self.block.histograms);
    free(syndromes);
}

void crc_dual_clear(crc_dual *dual) {
    free(dual->weights);
    *dual = (crc_dual){0};
}
