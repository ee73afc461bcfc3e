/* Keeps users' text from breaking a page, a picture or a terminal. */
#include "sim_core/base/text.h"

#include <stdbool.h>
#include <string.h>

static bool continues(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The length of the printable character at `text`, or 0 if there is none. */
static size_t printable_bytes(const char *text) {
    static const uint32_t smallest[] = {0, 0, 0xA0, 0x800, 0x10000};
    unsigned char lead = (unsigned char)*text;
    if (lead < 0xC0 || lead > 0xF4) {
        return lead >= ' ' && lead < 0x7F ? 1 : 0;
    }
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!continues(text[i])) {
            return 0;
        }
        code = code << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    bool barred_from_xml = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
    return code < smallest[length] || code > 0x10FFFF || barred_from_xml ? 0 : length;
}

static const char *printable(base_arena *arena, const char *text, bool keep_layout) {
    static const char replacement[] = "\uFFFD";
    char *clean = arena_alloc(arena, strlen(text) + 1, sizeof replacement - 1);
    char *end = clean;
    while (*text != '\0') {
        size_t length = printable_bytes(text);
        if (length > 0) {
            end = stpncpy(end, text, length);
        } else if (strchr("\n\r\t", *text) == NULL) {
            end = stpcpy(end, replacement);
        } else {
            end = stpncpy(end, keep_layout ? text : " ", 1);
        }
        text += length > 0 ? length : 1;
    }
    return clean;
}

const char *text_line(base_arena *arena, const char *text) {
    return printable(arena, text, false);
}

const char *text_block(base_arena *arena, const char *text) {
    return printable(arena, text, true);
}

size_t text_characters(const char *text) {
    size_t count = 0;
    for (; *text != '\0'; text++) {
        count += continues(*text) ? 0U : 1U;
    }
    return count;
}

size_t text_control_bytes(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    if (c[0] < ' ' || c[0] == 0x7F) {
        return c[0] != 0;
    }
    if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F) {
        return 2;
    }
    /* U+202A to U+202E and U+2066 to U+2069 turn round the text that follows. */
    bool reorders = c[0] == 0xE2 && ((c[1] == 0x80 && c[2] >= 0xAA && c[2] <= 0xAE) ||
                                     (c[1] == 0x81 && c[2] >= 0xA6 && c[2] <= 0xA9));
    return reorders ? 3 : 0;
}

void text_mask_controls(char *text) {
    char *end = text;
    while (*text != '\0') {
        size_t control_bytes = text_control_bytes(text);
        *end++ = *(control_bytes != 0 ? "?" : text);
        text += control_bytes != 0 ? control_bytes : 1;
    }
    *end = '\0';
}
