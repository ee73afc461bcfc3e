/* What every step of reading shares: memory that is freed all at once, and the way out on bad
 * input. reader_fail() jumps back to the nearest reader_try(), so a step that returns has
 * succeeded. What a step must free besides, such as an open file, it gives to reader_hold(). */
#pragma once

#include "sim_core/base/error.h"

typedef struct {
    /* A file's path, or "--set PATH=VALUE". */
    const char *source;
    /* Both count from 1; 0 stands for the source as a whole. */
    uint32_t line, column;
} position;

typedef struct {
    size_t bytes, values;
} text_size;

/* Starts as all zero, with `error` set. */
typedef struct reader {
    base_arena arena;
    base_error *error;
    text_list warnings;
    /* What is being worked on, which gets the blame if memory runs out. */
    position busy_at;
    /* The size of the YAML that has been read and, for sample files, of what they add to it. */
    text_size yaml_size, sample_size;
    /* See memo.h. */
    struct tree *memo;

    /* Private. */
    struct reader_attempt *attempt;
    struct reader *lender;
} reader;

typedef void reader_step(reader *in, void *context);

/* False if `step` failed; `in->error` then says why. */
bool reader_try(reader *in, reader_step *step, void *context);

/* Calls `clean_up` if the step fails, or else at the matching reader_release(). The two nest like
 * brackets. `thing` may be a local variable. */
void reader_hold(reader *in, void (*clean_up)(void *), void *thing);
void reader_release(reader *in);

/* Makes `scratch` a reader whose memory the matching reader_release() frees. Its warnings and its
 * failure are `in`'s. */
void reader_hold_scratch(reader *in, reader *scratch);

/* A text_stream that is held from open to close. */
void reader_open_text(reader *in, text_stream *stream);
const char *reader_close_text(reader *in, text_stream *stream);

/* Passes on the failure that reader_try() has just reported. */
_Noreturn void reader_fail_again(reader *in);

/* `path` is the key's, and may be empty. */
_Noreturn void reader_fail(reader *in, position at, const char *path, const char *format, ...)
    BASE_PRINTF(4, 5);

/* Keeps each text once. */
void reader_warn(reader *in, position at, const char *path, const char *format, ...)
    BASE_PRINTF(4, 5);

/* Short forms for the reader's arena. When that is full, the step fails. */
#define reader_alloc(in, ...) arena_alloc(&(in)->arena, __VA_ARGS__)
#define reader_grow(in, ...) arena_grow(&(in)->arena, __VA_ARGS__)
#define reader_format(in, ...) text_format(&(in)->arena, __VA_ARGS__)

/* A user's text as a message may show it: on one line, and cut short if it is long. */
const char *reader_excerpt(reader *in, const char *text);
const char *reader_quote(reader *in, const char *text);

/* Frees the memory and the warnings. */
void reader_clear(reader *in);
