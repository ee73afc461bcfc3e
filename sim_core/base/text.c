#include "sim_core/base/text.h"

#include <stdlib.h>
#include <string.h>

char *text_vformat(base_arena *arena, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    /* Most texts fit here, and are then formatted only once. */
    char usual[256];
    int length = vsnprintf(usual, sizeof usual, format, copy);
    va_end(copy);
    if (length < 0) {
        arena_run_out(arena);
    }
    size_t size_bytes = (size_t)length + 1;
    char *text = arena_alloc(arena, size_bytes, 1);
    if (size_bytes <= sizeof usual) {
        return memcpy(text, usual, size_bytes);
    }
    vsnprintf(text, size_bytes, format, arguments);
    return text;
}

char *text_format(base_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = text_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

const char *text_plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

const char *text_join(base_arena *arena, const char *first, const char *separator,
                      const char *second) {
    return text_format(arena, "%s%s%s", first, *first == '\0' ? "" : separator, second);
}

void text_list_add(base_arena *arena, text_list *list, const char *text) {
    list->items = arena_grow(arena, list->items, list->count, sizeof *list->items);
    list->items[list->count++] = text;
}

size_t text_list_intern(base_arena *arena, text_list *list, const char *text) {
    for (size_t i = list->count; i-- > 0;) {
        if (strcmp(list->items[i], text) == 0) {
            return i;
        }
    }
    text_list_add(arena, list, text_format(arena, "%s", text));
    return list->count - 1;
}

void text_stream_open(text_stream *stream) {
    stream->file = open_memstream(&stream->bytes, &stream->size_bytes);
    if (stream->file == NULL) {
        arena_run_out(NULL);
    }
}

const char *text_stream_close(base_arena *arena, text_stream *stream) {
    if (ferror(stream->file) || fclose(stream->file) != 0) {
        arena_run_out(arena);
    }
    const char *text = text_format(arena, "%s", stream->bytes);
    free(stream->bytes);
    *stream = (text_stream){0};
    return text;
}
