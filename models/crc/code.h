/* The members of crc_code, for the files of this folder. */
#pragma once

#include "models/crc/residual.h"

#include <gmp.h>

struct crc_code {
    crc_dual dual;
    uint32_t bits;
    unsigned distance;
    /* The undetected patterns by weight: exactly, and to 64 bits. */
    mpz_t patterns[CRC_MOST_WEIGHT + 1];
    long double rounded_patterns[CRC_MOST_WEIGHT + 1];
};
