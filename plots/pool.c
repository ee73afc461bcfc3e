#include "plots/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct plots_block {
    struct plots_block *older;
    max_align_t bytes[];
};

_Noreturn static void out_of_memory(void) {
    fputs("sclsim: out of memory while summing up the results\n", stderr);
    exit(EXIT_FAILURE);
}

void plots_pool_clear(plots_pool *pool) {
    while (pool->newest != NULL) {
        struct plots_block *block = pool->newest;
        pool->newest = block->older;
        free(block);
    }
}

void *plots_alloc(plots_pool *pool, size_t count, size_t size_bytes) {
    if (size_bytes != 0 && count > SIZE_MAX / 2 / size_bytes) {
        out_of_memory();
    }
    struct plots_block *block = calloc(1, sizeof *block + count * size_bytes);
    if (block == NULL) {
        out_of_memory();
    }
    block->older = pool->newest;
    pool->newest = block;
    return block->bytes;
}

void *plots_grow(plots_pool *pool, void *items, size_t count, size_t size_bytes) {
    /* The room is always a power of two, so the count tells when it is used up. */
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = plots_alloc(pool, count == 0 ? 1 : 2 * count, size_bytes);
    return count == 0 ? larger : memcpy(larger, items, count * size_bytes);
}

char *plots_vprintf(plots_pool *pool, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    if (length < 0) {
        out_of_memory();
    }
    char *text = plots_alloc(pool, (size_t)length + 1, 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *plots_printf(plots_pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = plots_vprintf(pool, format, arguments);
    va_end(arguments);
    return text;
}

const char *plots_join(plots_pool *pool, const char *first, const char *separator,
                       const char *second) {
    return plots_printf(pool, "%s%s%s", first, *first == '\0' ? "" : separator, second);
}

void plots_strings_add(plots_pool *pool, plots_strings *list, const char *text) {
    list->items = plots_grow(pool, list->items, list->count, sizeof *list->items);
    list->items[list->count++] = text;
}

size_t plots_strings_intern(plots_pool *pool, plots_strings *list, const char *text) {
    for (size_t i = list->count; i-- > 0;) {
        if (strcmp(list->items[i], text) == 0) {
            return i;
        }
    }
    plots_strings_add(pool, list, plots_printf(pool, "%s", text));
    return list->count - 1;
}

void plots_stream_open(plots_stream *stream) {
    stream->file = open_memstream(&stream->bytes, &stream->size_bytes);
    if (stream->file == NULL) {
        out_of_memory();
    }
}

const char *plots_stream_close(plots_pool *pool, plots_stream *stream) {
    if (ferror(stream->file) || fclose(stream->file) != 0) {
        out_of_memory();
    }
    const char *text = plots_printf(pool, "%s", stream->bytes);
    free(stream->bytes);
    *stream = (plots_stream){0};
    return text;
}
