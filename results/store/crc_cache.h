/* Keeps the CRC's weight distributions between calls, in a SQLite file of its own.
 * It does not look into an entry: the caller checks what comes back. The file is open only during
 * a call, so it may be deleted at any time, and any number of processes may share it. */
#pragma once

#include "results/store/database.h"

#include <stddef.h>

typedef struct {
    /* With its highest term. */
    uint64_t generator;
    uint32_t message_bytes;
    uint8_t *bytes;
    size_t size_bytes;
} results_crc_entry;

/* Looks up the entries by generator and length, and sets their `bytes`, which the caller frees.
 * They are NULL where the cache has none or cannot be read. */
void results_crc_cache_read(const char *path, results_crc_entry *entries, size_t count);

/* Stores all of them or none. The file's folder exists. A damaged file is replaced. */
bool results_crc_cache_write(const char *path, const results_crc_entry *entries, size_t count,
                             base_error *error);
