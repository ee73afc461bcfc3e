#include "plots/canvas/text_width.h"

#include <stdbool.h>
#include <string.h>

static bool continues(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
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

const char *plots_text_shorten(base_arena *arena, const char *text, double font_px,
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
    return text_format(arena, "%.*s…%s", (int)head, text, text + tail);
}

void plots_text_wrap(base_arena *arena, const char *text, double font_px, double width_px,
                     text_list *lines) {
    while (*text != '\0') {
        size_t length = fitting_bytes(text, font_px, width_px);
        size_t space = length;
        /* A number keeps its per cent sign. */
        while (text[length] != '\0' && space > 0 &&
               (text[space] != ' ' || text[space + 1] == '%')) {
            space--;
        }
        length = space > 0 ? space : length;
        text_list_add(arena, lines, text_format(arena, "%.*s", (int)length, text));
        text += length + strspn(text + length, " ");
    }
}
