/* Memory for one report, freed all at once. Running out of it ends the program with status 1 and
 * a message, so no function here returns NULL; by then the results are in the database. */
#ifndef PLOTS_POOL_H
#define PLOTS_POOL_H

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

#define PLOTS_PRINTF(format_at, arguments_at)                                                      \
    __attribute__((format(printf, format_at, arguments_at)))

/* Starts as {0}. */
typedef struct {
    struct plots_block *newest;
} plots_pool;

void plots_pool_clear(plots_pool *pool);

/* Zeroed. */
void *plots_alloc(plots_pool *pool, size_t count, size_t size_bytes);

/* Returns an array of `count` items with room for one more, which is zeroed. `items` is NULL or
 * what the last call returned. */
void *plots_grow(plots_pool *pool, void *items, size_t count, size_t size_bytes);

char *plots_printf(plots_pool *pool, const char *format, ...) PLOTS_PRINTF(2, 3);
char *plots_vprintf(plots_pool *pool, const char *format, va_list arguments) PLOTS_PRINTF(2, 0);

/* `first`, `separator` and `second`; only `second` if `first` is empty. */
const char *plots_join(plots_pool *pool, const char *first, const char *separator,
                       const char *second);

/* A list of strings. Starts as {0}. */
typedef struct {
    const char **items;
    size_t count;
} plots_strings;

/* Keeps the pointer, not a copy. */
void plots_strings_add(plots_pool *pool, plots_strings *list, const char *text);

/* The index of `text`, which is copied to the end if it is new. */
size_t plots_strings_intern(plots_pool *pool, plots_strings *list, const char *text);

/* Text that is written through a stream. It must not move between open and close. */
typedef struct {
    FILE *file;
    char *bytes;
    size_t size_bytes;
} plots_stream;

void plots_stream_open(plots_stream *stream);
const char *plots_stream_close(plots_pool *pool, plots_stream *stream);

#endif
