/* What every step of reading shares: memory that is freed all at once, and the way out on bad
 * input. reader_fail() jumps back to the nearest reader_try(), so a step that returns has
 * succeeded. A step that holds anything else, such as a file, tries its work and then cleans up. */
#ifndef EXPERIMENTS_INPUT_READER_H
#define EXPERIMENTS_INPUT_READER_H

#include "sim_core/base/error.h"

#include <setjmp.h>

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
    jmp_buf *escape;
    struct reader *lender;
} reader;

typedef void reader_step(reader *in, void *context);

/* False if `step` failed; `in->error` then says why. */
bool reader_try(reader *in, reader_step *step, void *context);

/* Runs `step` with memory that is freed when it ends. Its warnings and its failure are `in`'s. */
void reader_with_scratch(reader *in, reader_step *step, void *context);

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

#endif
