/* Building text in an arena, and making users' text fit to show. */
#pragma once

#include "sim_core/base/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#define BASE_PRINTF(format_at, arguments_at)                                                       \
    __attribute__((format(printf, format_at, arguments_at)))

char *text_format(base_arena *arena, const char *format, ...) BASE_PRINTF(2, 3);
char *text_vformat(base_arena *arena, const char *format, va_list arguments) BASE_PRINTF(2, 0);

/* `first`, `separator` and `second`; only `second` if `first` is empty. */
const char *text_join(base_arena *arena, const char *first, const char *separator,
                      const char *second);

/* "" or "s". */
const char *text_plural(uint64_t count);

/* Starts as {0}. */
typedef struct {
    const char **items;
    size_t count;
} text_list;

/* Keeps the pointer, not a copy. */
void text_list_add(base_arena *arena, text_list *list, const char *text);

/* The index of `text`, which is copied to the end if it is new. */
size_t text_list_intern(base_arena *arena, text_list *list, const char *text);

/* Text that is written through a stream. It must not move between open and close. */
typedef struct {
    FILE *file;
    char *bytes;
    size_t size_bytes;
} text_stream;

void text_stream_open(text_stream *stream);
const char *text_stream_close(base_arena *arena, text_stream *stream);

/* Valid UTF-8 on one line: line breaks and tabs become spaces, and other control characters and
 * bad bytes become U+FFFD. */
const char *text_line(base_arena *arena, const char *text);

/* The same, but line breaks and tabs stay. */
const char *text_block(base_arena *arena, const char *text);

/* Of valid UTF-8. */
size_t text_characters(const char *text);

/* The size of the character at `text` if it would steer a terminal or reorder a line; else 0. */
size_t text_control_bytes(const char *text);

/* Puts a question mark for each of those. */
void text_mask_controls(char *text);
