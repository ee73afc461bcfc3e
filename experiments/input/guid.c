#include "experiments/input/guid.h"

#include "experiments/input/decimal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

scl_guid guid_from_halves(uint64_t first, uint64_t last) {
    scl_guid guid = {.data1 = (uint32_t)(first >> 32),
                     .data2 = (uint16_t)(first >> 16),
                     .data3 = (uint16_t)first};
    for (unsigned i = 0; i < sizeof guid.data4; i++) {
        guid.data4[i] = (uint8_t)(last >> (56 - 8 * i));
    }
    return guid;
}

scl_guid guid_counted_on(scl_guid guid, uint32_t steps) {
    uint64_t first = (uint64_t)guid.data1 << 32 | (uint64_t)guid.data2 << 16 | guid.data3;
    uint64_t last = 0;
    for (unsigned i = 0; i < sizeof guid.data4; i++) {
        last = last << 8 | guid.data4[i];
    }
    first += (uint64_t)steps << 32 | steps;
    last += steps;
    return guid_from_halves(first, (first | last) != 0 ? last : UINT64_MAX);
}

static bool parse_number(const char *text, scl_guid *guid) {
    decimal number;
    bool fits = decimal_parse(&text, &number) == DECIMAL_READ && *text == '\0' &&
                decimal_rescale(&number, 0) && number.digits >= 0 && number.digits <= UINT32_MAX;
    /* The number goes into each word that enters an SPDU ID. A consumer then diagnoses another
     * number as another BaseID, and not as another level. */
    uint64_t word = (uint32_t)number.digits;
    *guid = guid_from_halves(word << 32 | word, word);
    return fits;
}

bool guid_parse(const char *text, scl_guid *guid) {
    static const char pattern[] = "########-####-####-####-############";
    const size_t length = sizeof pattern - 1;
    bool has_braces = strlen(text) == length + 2 && text[0] == '{' && text[length + 1] == '}';
    if (!has_braces && strlen(text) != length) {
        return parse_number(text, guid);
    }
    text += has_braces;
    uint64_t halves[2] = {0};
    for (size_t i = 0, digits = 0; i < length; i++) {
        if (strchr(pattern[i] == '-' ? "-" : "0123456789abcdefABCDEF", text[i]) == NULL) {
            return false;
        }
        if (pattern[i] != '-') {
            uint64_t *half = &halves[digits++ / 16];
            *half = *half << 4 | strtoul((char[]){text[i], '\0'}, NULL, 16);
        }
    }
    *guid = guid_from_halves(halves[0], halves[1]);
    return true;
}

const char *guid_text(reader *in, scl_guid guid) {
    const uint8_t *last = guid.data4;
    return reader_format(in, "%08" PRIX32 "-%04X-%04X-%02X%02X-%02X%02X%02X%02X%02X%02X",
                         guid.data1, guid.data2, guid.data3, last[0], last[1], last[2], last[3],
                         last[4], last[5], last[6], last[7]);
}
