/* Each parser that we wrote, as a function of any bytes. Beyond not crashing, each checks what must
 * hold of its result, and aborts if that does not. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    /* Whether it took the bytes for valid. */
    bool (*parse)(const uint8_t *bytes, size_t size_bytes);
    /* Valid inputs to start from, in hexadecimal or else as they are. The last is NULL. */
    const char *const *seeds;
    bool seeds_are_hexadecimal;
} fuzz_parser;

/* The last has no name. */
extern const fuzz_parser fuzz_parsers[];

/* Its bytes, for the caller to free(). */
uint8_t *fuzz_seed(const fuzz_parser *parser, size_t index, size_t *size_bytes);
