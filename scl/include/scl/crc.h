/* The CRC of OPC UA Safety (OPC 10000-15, 7.2.3): most significant bit first, not reflected,
 * no final XOR. A message is fed from its last byte to its first, and the result is never 0. */
#ifndef SCL_CRC_H
#define SCL_CRC_H

#include "scl/version.h"

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Without its x^32 term. */
#define SCL_CRC_POLYNOMIAL UINT32_C(0xF4ACFB13)
#define SCL_CRC_PRESET UINT32_C(1)

/* The CRC of a message that is in one piece. */
uint32_t scl_crc(const uint8_t *bytes, size_t size_bytes);

/* For a message in several pieces: begin with SCL_CRC_PRESET, feed the last piece first, and
 * finish. scl_crc_feed returns the new remainder; scl_crc_finish turns a remainder of 0 into 1. */
uint32_t scl_crc_feed(uint32_t remainder, const uint8_t *bytes, size_t size_bytes);
uint32_t scl_crc_finish(uint32_t remainder);

#ifdef __cplusplus
}
#endif

#endif
