#include "plots/canvas/glyphs.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CODE_POINTS = 0x110000 };

static uint32_t take_character(const char **text) {
    unsigned char lead = (unsigned char)*(*text)++;
    uint32_t code = lead < 0xC0 ? lead : lead & (lead < 0xE0 ? 0x1FU : lead < 0xF0 ? 0x0FU : 0x07U);
    while (((unsigned char)**text & 0xC0) == 0x80) {
        code = code << 6 | ((unsigned char)*(*text)++ & 0x3FU);
    }
    return code;
}

/* Latin letters, punctuation, arrows and mathematical signs. */
static bool is_common(uint32_t code) {
    return code < 0x250 || (code >= 0x2000 && code < 0x2300);
}

bool plots_glyphs_may_lack(const char *text) {
    while (*text != '\0') {
        if (!is_common(take_character(&text))) {
            return true;
        }
    }
    return false;
}

const bool *plots_glyphs_parse(base_arena *arena, const char *charsets) {
    bool *is_installed = arena_alloc(arena, CODE_POINTS, sizeof *is_installed);
    for (char *end = NULL;; charsets = end) {
        unsigned long first = strtoul(charsets, &end, 16);
        if (end == charsets) {
            return is_installed;
        }
        unsigned long last = *end == '-' ? strtoul(end + 1, &end, 16) : first;
        for (unsigned long code = first; code <= last && code < CODE_POINTS; code++) {
            is_installed[code] = true;
        }
    }
}

const char *plots_glyphs_replace(base_arena *arena, const char *text, const bool *is_installed) {
    char *kept = arena_alloc(arena, strlen(text) + 1, 1);
    for (char *end = kept; *text != '\0';) {
        const char *start = text;
        uint32_t code = take_character(&text);
        bool is_drawn = is_common(code) || (code < CODE_POINTS && is_installed[code]);
        end = is_drawn ? stpncpy(end, start, (size_t)(text - start)) : stpcpy(end, "?");
    }
    return kept;
}
