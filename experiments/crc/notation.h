/* How a generator is written. A width is never guessed: where the digits leave it open, it must be
 * given. */
#pragma once

#include "models/crc/residual.h"

/* `width_bits` is 0 if it was not given. Returns NULL, or what is wrong with `text`. */
const char *crc_notation_read(const char *text, unsigned width_bits, crc_generator *generator);

typedef struct {
    char text[16];
} crc_notation;

/* The normal form, such as "0x04C11DB7". */
crc_notation crc_notation_of(crc_generator generator);
