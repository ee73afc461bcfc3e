/* The CRC's two table-driven steps. */
#ifndef SCL_CRC_WORD_H
#define SCL_CRC_WORD_H

#include <stdint.h>

/* Entry [k][i] is the remainder of i * x^(32 + 8k) divided by the polynomial. */
extern const uint32_t scl_crc_remainders[4][256];

static inline uint32_t scl_crc_feed_byte(uint32_t remainder, uint8_t byte) {
    return (remainder << 8) ^ scl_crc_remainders[0][(remainder >> 24) ^ byte];
}

/* The same as its four little-endian bytes, from last to first. */
static inline uint32_t scl_crc_feed_word(uint32_t remainder, uint32_t word) {
    const uint32_t sum = remainder ^ word;
    return scl_crc_remainders[3][sum >> 24] ^ scl_crc_remainders[2][(sum >> 16) & 0xFF] ^
           scl_crc_remainders[1][(sum >> 8) & 0xFF] ^ scl_crc_remainders[0][sum & 0xFF];
}

#endif
