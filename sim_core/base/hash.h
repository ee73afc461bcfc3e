/* 64-bit FNV-1a, for stream names, derived IDs and fingerprints. The same on every processor. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SIM_HASH_START UINT64_C(0xCBF29CE484222325)

uint64_t sim_hash_bytes(uint64_t hash, const void *bytes, size_t size_bytes);
uint64_t sim_hash_number(uint64_t hash, uint64_t number);

/* Includes the terminator, so that "ab", "c" differs from "a", "bc". */
uint64_t sim_hash_text(uint64_t hash, const char *text);
