#include "models/crc/generator.h"

#include "scl/crc.h"

#include <assert.h>

const crc_generator crc_standard_generator = {SCL_CRC_POLYNOMIAL, 32};

bool crc_is_standard(crc_generator generator) {
    return generator.low_terms == crc_standard_generator.low_terms &&
           generator.width_bits == crc_standard_generator.width_bits;
}

uint64_t crc_all_terms(crc_generator generator) {
    return UINT64_C(1) << generator.width_bits | generator.low_terms;
}

uint32_t crc_code_bits(crc_generator generator, uint32_t message_bytes) {
    return 8 * message_bytes + generator.width_bits;
}

bool crc_checks_parity(crc_generator generator) {
    return __builtin_parity(generator.low_terms) == 1;
}

/* What is left when every factor x is taken out. */
static crc_generator odd_part(crc_generator generator) {
    assert(generator.low_terms != 0);
    unsigned factors = (unsigned)__builtin_ctz(generator.low_terms);
    return (crc_generator){generator.low_terms >> factors, generator.width_bits - factors};
}

size_t crc_shared_lengths(crc_generator generator) {
    return odd_part(generator).width_bits / 8 + 1;
}

void crc_syndromes(crc_generator generator, uint32_t message_bytes, uint32_t *syndromes) {
    for (unsigned bit = 0; bit < generator.width_bits; bit++) {
        syndromes[bit] = UINT32_C(1) << bit;
    }
    crc_generator odd = odd_part(generator);
    uint64_t top = UINT64_C(1) << odd.width_bits;
    uint64_t power = odd.low_terms;
    for (uint32_t bit = 0; bit < 8 * message_bytes; bit++) {
        syndromes[generator.width_bits + bit] = (uint32_t)power;
        power <<= 1;
        power ^= (power & top) != 0 ? crc_all_terms(odd) : 0;
    }
}
