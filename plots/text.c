#include "text.h"

#include <stdbool.h>
#include <stdint.h>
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

static const char *printable(plots_pool *pool, const char *text, bool keep_layout) {
    static const char replacement[] = "\uFFFD";
    char *clean = plots_alloc(pool, strlen(text) + 1, sizeof replacement - 1);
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

const char *plots_text_line(plots_pool *pool, const char *text) {
    return printable(pool, text, false);
}

const char *plots_text_block(plots_pool *pool, const char *text) {
    return printable(pool, text, true);
}

size_t plots_text_characters(const char *text) {
    size_t count = 0;
    for (; *text != '\0'; text++) {
        count += continues(*text) ? 0U : 1U;
    }
    return count;
}

/* A character's whole width is put on its first byte. */
static double width_em(char byte) {
    if (continues(byte)) {
        return 0;
    }
    if ((unsigned char)byte >= 0xE0 || strchr("mwMW%@", byte) != NULL) {
        return 1;
    }
    if (strchr(" .,:;'ijlI|", byte) != NULL) {
        return 0.32;
    }
    if (strchr("frt()[]-/\\!", byte) != NULL) {
        return 0.41;
    }
    if (strchr("<=>+#&^~", byte) != NULL) {
        return 0.84;
    }
    return (byte >= 'A' && byte <= 'Z') || (unsigned char)byte >= 0x80 ? 0.77 : 0.64;
}

double plots_text_width_px(const char *text, double font_px) {
    double width_px = 0;
    for (; *text != '\0'; text++) {
        width_px += width_em(*text) * font_px;
    }
    return width_px;
}

/* The bytes of the longest start that fits, and of one character at least. */
static size_t fitting_bytes(const char *text, double font_px, double width_px) {
    size_t length = 0;
    for (; text[length] != '\0'; length++) {
        width_px -= width_em(text[length]) * font_px;
        if (width_px < 0 && length > 0 && !continues(text[length])) {
            break;
        }
    }
    return length;
}

const char *plots_text_shorten(plots_pool *pool, const char *text, double font_px,
                               double width_px) {
    if (plots_text_width_px(text, font_px) <= width_px) {
        return text;
    }
    double half_px = (width_px - font_px) / 2;
    size_t head = fitting_bytes(text, font_px, half_px);
    size_t tail = strlen(text);
    for (size_t i = tail; i-- > head && (half_px -= width_em(text[i]) * font_px) >= 0;) {
        tail = continues(text[i]) ? tail : i;
    }
    return plots_printf(pool, "%.*s…%s", (int)head, text, text + tail);
}

void plots_text_wrap(plots_pool *pool, const char *text, double font_px, double width_px,
                     plots_strings *lines) {
    while (*text != '\0') {
        size_t length = fitting_bytes(text, font_px, width_px);
        size_t space = length;
        /* A number keeps its per cent sign. */
        while (text[length] != '\0' && space > 0 &&
               (text[space] != ' ' || text[space + 1] == '%')) {
            space--;
        }
        length = space > 0 ? space : length;
        plots_strings_add(pool, lines, plots_printf(pool, "%.*s", (int)length, text));
        text += length + strspn(text + length, " ");
    }
}
