/* A generator's parity checks. */
#pragma once

#include "models/crc/residual.h"

/* True if x + 1 divides it, so that it detects every odd number of wrong bits. */
bool crc_checks_parity(crc_generator generator);

/* Writes the syndrome of each of the crc_code_bits() bits. An error goes undetected just when
 * those of its bits XOR to 0. The first `width_bits` of them are the unit vectors.
 *
 * For an odd generator, number i is x^i modulo the generator. An even one is x^k times an odd one:
 * it has that one's syndromes, and after their unit vectors k more, for bits that stand alone. */
void crc_syndromes(crc_generator generator, uint32_t message_bytes, uint32_t *syndromes);
