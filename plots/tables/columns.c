#include "plots/tables/columns.h"

#include <assert.h>
#include <string.h>

enum { REMARK_WIDTH_BYTES = 92 };

void plots_print_sentences(const char *text, const char *indent, FILE *out) {
    base_arena arena = {0};
    text = text_block(&arena, text);
    while (*text != '\0') {
        size_t length = strcspn(text, "\n");
        if (length > REMARK_WIDTH_BYTES) {
            size_t space = REMARK_WIDTH_BYTES;
            while (space > 0 && text[space] != ' ') {
                space--;
            }
            length = space > 0 ? space : strcspn(text, " \n");
        }
        if (length > 0) {
            fprintf(out, "%s%.*s\n", indent, (int)length, text);
        }
        text += length + (text[length] != '\0');
    }
    arena_clear(&arena);
}

void plots_print_columns(const plots_columns *table, FILE *out) {
    base_arena arena = {0};
    assert(table->count > 0);
    size_t count = table->count + table->cells.count;
    const char **texts = arena_alloc(&arena, count, sizeof *texts);
    size_t *widths = arena_alloc(&arena, table->count, sizeof *widths);
    for (size_t i = 0; i < count; i++) {
        texts[i] = text_line(&arena, i < table->count ? table->headings[i]
                                                      : table->cells.items[i - table->count]);
        size_t width = text_characters(texts[i]);
        widths[i % table->count] =
            width > widths[i % table->count] ? width : widths[i % table->count];
    }
    bool is_left = table->title != NULL;
    if (is_left) {
        fprintf(out, "%s\n", text_line(&arena, table->title));
    }
    for (size_t row = 0; row < count / table->count; row++) {
        /* Spaces are owed until more text follows, so that no line ends in them. */
        size_t owed = 0;
        for (size_t column = 0; column < table->count; column++) {
            const char *text = texts[row * table->count + column];
            size_t padding = widths[column] - text_characters(text);
            owed += is_left ? 2 : padding + (column > 0 ? 2 : 0);
            if (*text != '\0') {
                fprintf(out, "%*s%s", (int)owed, "", text);
                owed = 0;
            }
            owed += is_left ? padding : 0;
        }
        fputc('\n', out);
        if (row > 0 && row <= table->remarks.count) {
            plots_print_sentences(table->remarks.items[row - 1], "      ", out);
        }
    }
    arena_clear(&arena);
}
