/* The inner loop: the weights of the 65,536 dual words whose states share their upper half.
 *
 * Bit i of the word with state u is the parity of u AND syndrome i. Summed over i with signs, that
 * is the Walsh-Hadamard transform of the syndromes, so a word costs a few additions, however long
 * it is and however the generator factors. */
#pragma once

#include "models/crc/residual.h"

enum {
    CRC_BLOCK_BITS = 16,
    /* A byte has 0 to 8 ones. */
    CRC_BYTE_WEIGHTS = 9,
    CRC_BLOCK_CLASSES = CRC_BYTE_WEIGHTS * CRC_BYTE_WEIGHTS,
};

typedef struct {
    /* Those of the message's bits. The rest of a word is its state. */
    const uint32_t *syndromes;
    uint32_t syndrome_count;
    /* 65,536, or all states of a narrower generator. */
    uint32_t state_count;
    /* CRC_BLOCK_CLASSES histograms, `stride` apart, of the weight over `syndromes`. A state with a
     * ones in its byte 0 and b in its byte 1 is counted in number a + 9 b. */
    uint32_t *histograms;
    size_t stride;
    /* From crc_block_scratch(). */
    void *scratch;
} crc_block;

/* The caller frees it. */
void *crc_block_scratch(void);

/* Any order of the syndromes gives the same counts; this one is the fastest. */
void crc_block_sort(uint32_t *syndromes, uint32_t count);

/* Adds the words to the histograms. */
void crc_block_count(const crc_block *block, uint32_t upper_half, crc_instructions instructions);
