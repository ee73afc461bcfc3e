/* A running 64-bit hash that takes a word at a step, for what is hashed in every exchange.
 * Each step is a bijection, so a change in any one word always changes the result. */
#pragma once

#include <stddef.h>
#include <stdint.h>

static inline uint64_t digest_word(uint64_t digest, uint64_t word) {
    digest = (digest ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return digest ^ (digest >> 32);
}

static inline uint64_t digest_bytes(uint64_t digest, const uint8_t *bytes, size_t size_bytes) {
    for (size_t start = 0; start < size_bytes; start += 8) {
        uint64_t word = 0;
        for (size_t i = start; i < start + 8 && i < size_bytes; i++) {
            word = word << 8 | bytes[i];
        }
        digest = digest_word(digest, word);
    }
    return digest;
}
