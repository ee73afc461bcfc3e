#include "experiments/crc/notation.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *crc_notation_read(const char *text, unsigned width_bits, crc_generator *generator) {
    const char *digits = strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
    size_t count = strspn(digits, "0123456789abcdefABCDEF");
    if (count == 0 || digits[count] != '\0') {
        return "is not a hexadecimal number";
    }
    if (count > CRC_MOST_WIDTH_BITS / 4 + 1) {
        return "has too many digits for 8 to 32 bits";
    }
    if (width_bits == 0 && count > 1 && count % 2 == 1 && digits[0] != '1') {
        return "leaves its width open; write 2, 4, 6 or 8 digits, or add --width";
    }
    unsigned width = width_bits != 0 ? width_bits : (unsigned)count / 2 * 8;
    if (width < CRC_LEAST_WIDTH_BITS || width > CRC_MOST_WIDTH_BITS) {
        return "is not of 8 to 32 bits";
    }
    uint64_t terms = strtoull(digits, NULL, 16) & ~(UINT64_C(1) << width);
    if (terms >> width != 0) {
        return "has terms above its width";
    }
    if (terms == 0) {
        return "has no term but the highest, so its CRC is always 0";
    }
    *generator = (crc_generator){(uint32_t)terms, width};
    return NULL;
}

crc_notation crc_notation_of(crc_generator generator) {
    crc_notation notation;
    int digits =
        generator.width_bits < CRC_MOST_WIDTH_BITS ? (int)(generator.width_bits + 3) / 4 : 8;
    snprintf(notation.text, sizeof notation.text, "0x%0*" PRIX32, digits, generator.low_terms);
    return notation;
}
