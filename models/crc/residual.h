/* The exact probability that a CRC misses an error on a binary symmetric channel. docs/crc.md has
 * the method. For one length of SafetyData:
 *
 *     crc_dual dual;
 *     crc_dual_count(crc_standard_generator, data_bytes + CRC_TRAILER_BYTES, 1, CRC_FASTEST,
 *                    &dual);
 *     crc_code *code = crc_code_create(&dual);
 *     double conditional = crc_code_worst(code).conditional;
 *
 * Counting takes about a second for 32 bits, and all else milliseconds. Every probability errs on
 * the high side. Nothing is shared between calls, so threads may make them side by side. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CRC_LEAST_WIDTH_BITS = 8,
    CRC_MOST_WIDTH_BITS = 32,
    /* A message is what the CRC is computed over: SafetyData and this much more. */
    CRC_TRAILER_BYTES = 21,
    CRC_STANDARD_MESSAGE_BYTES = 1521,
    CRC_MOST_MESSAGE_BYTES = 32768,
    CRC_MOST_SHARED_LENGTHS = 5,
    /* Undetected patterns are counted up to this weight. */
    CRC_MOST_WEIGHT = 72,
};

/* x^width_bits plus the terms in `low_terms`, where bit i stands for x^i. It has at least one. */
typedef struct {
    uint32_t low_terms;
    unsigned width_bits;
} crc_generator;

extern const crc_generator crc_standard_generator;
bool crc_is_standard(crc_generator generator);

/* With the highest. */
uint64_t crc_all_terms(crc_generator generator);

/* Of the message and its CRC. */
uint32_t crc_code_bits(crc_generator generator, uint32_t message_bytes);

typedef struct {
    uint32_t weight, count;
} crc_weight_count;

/* The weight distribution of the dual code, from which all else follows. */
typedef struct {
    crc_generator generator;
    uint32_t message_bytes;
    /* By rising weight, without counts of 0. */
    crc_weight_count *weights;
    size_t weight_count;
} crc_dual;

/* The results are the same. CRC_FASTEST takes AVX2 if the processor has it. */
typedef enum { CRC_FASTEST, CRC_PORTABLE } crc_instructions;
bool crc_has_avx2(void);

/* How many lengths in a row one count gives for the price of one. */
size_t crc_shared_lengths(crc_generator generator);

/* Fills `duals` for `length_count` lengths in a row, at most crc_shared_lengths(), from
 * `message_bytes` on. */
void crc_dual_count(crc_generator generator, uint32_t message_bytes, size_t length_count,
                    crc_instructions instructions, crc_dual *duals);
void crc_dual_clear(crc_dual *dual);

/* Bytes to store, the same on every processor. The caller frees them. */
uint8_t *crc_dual_encode(const crc_dual *dual, size_t *size_bytes);

/* False unless the bytes' checksum shows them to be those of this generator and length. */
bool crc_dual_decode(crc_generator generator, uint32_t message_bytes, const uint8_t *bytes,
                     size_t size_bytes, crc_dual *dual);

/* The error patterns that one generator misses at one length. */
typedef struct crc_code crc_code;

/* Takes over `dual`'s memory and clears it. NULL if `dual` fails the
 * identities that every weight distribution meets. */
crc_code *crc_code_create(crc_dual *dual);
/* Takes NULL too. */
void crc_code_destroy(crc_code *code);

/* The fewest wrong bits that can go undetected. */
unsigned crc_code_distance(const crc_code *code);

typedef struct {
    char digits[320];
} crc_count;

/* The undetected patterns of `weight` wrong bits, at most CRC_MOST_WEIGHT, in decimal. */
crc_count crc_code_patterns(const crc_code *code, unsigned weight);

/* For one message at the bit error probability `ber`. */
typedef struct {
    double ber;
    /* That it is wrong and passes. */
    double residual;
    /* The same, given that it is wrong. */
    double conditional;
    /* That it is wrong and fails. */
    double detected;
} crc_point;

/* `ber` is above 0 and at most 0.5. Each figure is high by less than 1e-10 of itself, except that
 * none is below DBL_MIN. */
crc_point crc_code_at(const crc_code *code, double ber);

/* The point with the highest conditional probability. That figure is raised by 1e-9 of itself, and
 * no `ber` up to 0.5 exceeds it. */
crc_point crc_code_worst(const crc_code *code);
