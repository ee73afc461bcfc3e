#include "sim_core/base/hash.h"

#include <string.h>

static uint64_t add_byte(uint64_t hash, uint8_t byte) {
    return (hash ^ byte) * UINT64_C(0x100000001B3);
}

uint64_t sim_hash_bytes(uint64_t hash, const void *bytes, size_t size_bytes) {
    for (size_t i = 0; i < size_bytes; i++) {
        hash = add_byte(hash, ((const uint8_t *)bytes)[i]);
    }
    return hash;
}

uint64_t sim_hash_number(uint64_t hash, uint64_t number) {
    for (unsigned shift = 0; shift < 64; shift += 8) {
        hash = add_byte(hash, (uint8_t)(number >> shift));
    }
    return hash;
}

uint64_t sim_hash_text(uint64_t hash, const char *text) {
    return sim_hash_bytes(hash, text, strlen(text) + 1);
}
