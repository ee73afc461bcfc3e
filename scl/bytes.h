/* Memory and little-endian numbers, without a C library. */
#ifndef SCL_BYTES_H
#define SCL_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All that the layer may ask of its platform. A freestanding compiler has no <string.h>. */
void *memcpy(void *restrict to, const void *restrict from, size_t size_bytes);
void *memmove(void *to, const void *from, size_t size_bytes);
void *memset(void *to, int byte, size_t size_bytes);
int memcmp(const void *left, const void *right, size_t size_bytes);

/* Like memmove, but a pointer may be NULL if the size is 0. */
void scl_bytes_copy(const uint8_t *from, size_t size_bytes, uint8_t *to);

bool scl_bytes_are_zero(const uint8_t *bytes, size_t size_bytes);

static inline uint16_t scl_load_u16(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | (unsigned)bytes[1] << 8);
}

static inline uint32_t scl_load_u32(const uint8_t *bytes) {
    return scl_load_u16(bytes) | (uint32_t)scl_load_u16(bytes + 2) << 16;
}

static inline uint64_t scl_load_u64(const uint8_t *bytes) {
    return scl_load_u32(bytes) | (uint64_t)scl_load_u32(bytes + 4) << 32;
}

static inline void scl_store_u16(uint16_t value, uint8_t *bytes) {
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static inline void scl_store_u32(uint32_t value, uint8_t *bytes) {
    scl_store_u16((uint16_t)value, bytes);
    scl_store_u16((uint16_t)(value >> 16), bytes + 2);
}

static inline void scl_store_u64(uint64_t value, uint8_t *bytes) {
    scl_store_u32((uint32_t)value, bytes);
    scl_store_u32((uint32_t)(value >> 32), bytes + 4);
}

#endif
