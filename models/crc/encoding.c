/* Encodes a dual's weights: each weight and its count as 8 bytes, then a checksum of 8 that also
 * covers the generator and the length. */
#include "models/crc/residual.h"
#include "sim_core/base/arena.h"
#include "sim_core/base/hash.h"

enum { WORD_BYTES = 8 };

static void write_word(uint64_t word, uint8_t *bytes) {
    for (unsigned i = 0; i < WORD_BYTES; i++) {
        bytes[i] = (uint8_t)(word >> 8 * i);
    }
}

static uint64_t read_word(const uint8_t *bytes) {
    uint64_t word = 0;
    for (unsigned i = 0; i < WORD_BYTES; i++) {
        word |= (uint64_t)bytes[i] << 8 * i;
    }
    return word;
}

static uint64_t checksum(const crc_dual *dual, const uint8_t *bytes) {
    uint64_t hash = sim_hash_number(SIM_HASH_START, dual->generator.low_terms);
    hash = sim_hash_number(hash, dual->generator.width_bits);
    hash = sim_hash_number(hash, dual->message_bytes);
    return sim_hash_bytes(hash, bytes, dual->weight_count * WORD_BYTES);
}

uint8_t *crc_dual_encode(const crc_dual *dual, size_t *size_bytes) {
    *size_bytes = (dual->weight_count + 1) * WORD_BYTES;
    uint8_t *bytes = heap_alloc(*size_bytes, 1);
    for (size_t i = 0; i < dual->weight_count; i++) {
        crc_weight_count counted = dual->weights[i];
        write_word((uint64_t)counted.count << 32 | counted.weight, bytes + i * WORD_BYTES);
    }
    write_word(checksum(dual, bytes), bytes + dual->weight_count * WORD_BYTES);
    return bytes;
}

bool crc_dual_decode(crc_generator generator, uint32_t message_bytes, const uint8_t *bytes,
                     size_t size_bytes, crc_dual *dual) {
    if (size_bytes % WORD_BYTES != 0 || size_bytes / WORD_BYTES < 2) {
        return false;
    }
    crc_dual read = {generator, message_bytes, NULL, size_bytes / WORD_BYTES - 1};
    if (read_word(bytes + size_bytes - WORD_BYTES) != checksum(&read, bytes)) {
        return false;
    }
    read.weights = heap_alloc(read.weight_count, sizeof *read.weights);
    for (size_t i = 0; i < read.weight_count; i++) {
        uint64_t word = read_word(bytes + i * WORD_BYTES);
        read.weights[i] =
            (crc_weight_count){.weight = (uint32_t)word, .count = (uint32_t)(word >> 32)};
    }
    *dual = read;
    return true;
}
