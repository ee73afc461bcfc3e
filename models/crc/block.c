/* The same source serves both instruction sets: the compiler turns its vector type into AVX2 in one
 * copy, and into whatever the build's target has in the other. */
#include "models/crc/block.h"
#include "sim_core/base/arena.h"
#include "sim_core/base/sorting.h"

#include <stdlib.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

enum {
    LANES = 16,
    ROWS = (1 << CRC_BLOCK_BITS) / LANES,
    /* The rows of the states that share their byte 1. */
    RUN_ROWS = 256 / LANES,
    /* These are finished in one go, while they are in the first-level cache. */
    CHUNK_ROWS = 512,
    /* Twice the weight of this many bits fits a lane. Longer words are summed in parts. */
    PART_BITS = UINT16_MAX / 2,
};

typedef uint16_t row __attribute__((vector_size(LANES * sizeof(uint16_t))));
typedef uint32_t wide_row __attribute__((vector_size(LANES * sizeof(uint32_t))));

typedef struct {
    row rows[ROWS];
    /* What a syndrome adds to its row, by its sign and its lowest bits. */
    row waves[2][LANES];
    wide_row sums[ROWS];
} workspace;

static const uint8_t ones_in_nibble[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};

void *crc_block_scratch(void) {
    workspace *space = aligned_alloc(sizeof(wide_row), sizeof *space);
    if (space == NULL) {
        arena_run_out(NULL);
    }
    memset(space, 0, sizeof *space);
    for (unsigned low_bits = 0; low_bits < LANES; low_bits++) {
        for (unsigned lane = 0; lane < LANES; lane++) {
            space->waves[0][low_bits][lane] = __builtin_parity(low_bits & lane) ? 1 : UINT16_MAX;
        }
        space->waves[1][low_bits] = -space->waves[0][low_bits];
    }
    return space;
}

/* By chunk, for the cache; but not by row, or each addition would wait for the one before it. */
static uint64_t place_of(const void *syndrome) {
    uint32_t bits = *(const uint32_t *)syndrome;
    return (uint64_t)(bits / LANES % ROWS / CHUNK_ROWS) << 32 | (uint32_t)(bits * 0x9E3779B1U);
}

static int compare_places(const void *left, const void *right) {
    return SORT_ORDER(place_of(left), place_of(right));
}

void crc_block_sort(uint32_t *syndromes, uint32_t count) {
    qsort(syndromes, count, sizeof *syndromes, compare_places);
}

/* Each bit will add 1 where it is set and -1 where not, to a start of 1: twice the weight. */
INLINE void scatter(const uint32_t *syndromes, uint32_t count, uint32_t upper_half,
                    workspace *space) {
    space->rows[0] += (uint16_t)count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t syndrome = syndromes[i];
        int sign = __builtin_parity(syndrome & upper_half << CRC_BLOCK_BITS);
        space->rows[syndrome / LANES % ROWS] += space->waves[sign][syndrome % LANES];
    }
}

/* The transform of 8 rows that are `step` apart, in registers. */
INLINE void butterfly(row *rows, size_t step) {
    row held[8];
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++) {
        held[i] = rows[i * step];
    }
#pragma GCC unroll 3
    for (size_t bit = 1; bit < 8; bit *= 2) {
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++) {
            if ((i & bit) == 0) {
                row other = held[i | bit];
                held[i | bit] = held[i] - other;
                held[i] += other;
            }
        }
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++) {
        rows[i * step] = held[i];
    }
}

INLINE void transform_stage(row *rows, size_t row_count, size_t step) {
    for (size_t first = 0; first < row_count; first += 8 * step) {
        for (size_t i = first; i < first + step; i++) {
            butterfly(rows + i, step);
        }
    }
}

/* Counts the states of one chunk, from its rows or, if `summed`, from the sums. */
INLINE void count_chunk(const crc_block *block, size_t first_row, bool summed) {
    const workspace *space = block->scratch;
    uint32_t *histograms = block->histograms;
    const size_t stride = block->stride;
    for (size_t run = first_row; run < first_row + CHUNK_ROWS && run * LANES < block->state_count;
         run += RUN_ROWS) {
        size_t run_class = CRC_BYTE_WEIGHTS * (size_t)__builtin_popcountl(run);
        for (size_t i = 0; i < RUN_ROWS; i++) {
            uint32_t *first = histograms + stride * (run_class + ones_in_nibble[i]);
#pragma GCC unroll 16
            for (size_t lane = 0; lane < LANES; lane++) {
                size_t twice_weight =
                    summed ? space->sums[run + i][lane] : space->rows[run + i][lane];
                /* That is half the counter's offset, which saves a shift. */
                ++*(uint32_t *)((char *)(first + stride * ones_in_nibble[lane]) + 2 * twice_weight);
            }
        }
    }
}

INLINE void add_to_sums(workspace *space, size_t first_row) {
    for (size_t i = first_row; i < first_row + CHUNK_ROWS; i++) {
        space->sums[i] += __builtin_convertvector(space->rows[i], wide_row);
    }
}

INLINE void count_words(const crc_block *block, uint32_t upper_half) {
    workspace *space = block->scratch;
    if (block->syndrome_count > PART_BITS) {
        memset(space->sums, 0, sizeof space->sums);
    }
    for (uint32_t done = 0; done < block->syndrome_count; done += PART_BITS) {
        uint32_t left = block->syndrome_count - done;
        scatter(block->syndromes + done, left < PART_BITS ? left : PART_BITS, upper_half, space);
        transform_stage(space->rows, ROWS, CHUNK_ROWS);
        for (size_t first = 0; first < ROWS; first += CHUNK_ROWS) {
            transform_stage(space->rows + first, CHUNK_ROWS, 64);
            transform_stage(space->rows + first, CHUNK_ROWS, 8);
            transform_stage(space->rows + first, CHUNK_ROWS, 1);
            if (block->syndrome_count <= PART_BITS) {
                count_chunk(block, first, false);
            } else {
                add_to_sums(space, first);
                if (left <= PART_BITS) {
                    count_chunk(block, first, true);
                }
            }
            memset(space->rows + first, 0, CHUNK_ROWS * sizeof(row));
        }
    }
}

#if defined(__x86_64__) || defined(__i386__)
#define FOR_AVX2 __attribute__((target("avx2,popcnt")))
bool crc_has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt");
}
#else
#define FOR_AVX2
bool crc_has_avx2(void) {
    return false;
}
#endif

FOR_AVX2 static void count_words_with_avx2(const crc_block *block, uint32_t upper_half) {
    count_words(block, upper_half);
}

void crc_block_count(const crc_block *block, uint32_t upper_half, crc_instructions instructions) {
    if (instructions == CRC_FASTEST && crc_has_avx2()) {
        count_words_with_avx2(block, upper_half);
    } else {
        count_words(block, upper_half);
    }
}
