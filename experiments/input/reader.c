#include "experiments/input/reader.h"

#include <assert.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TAKEN_BYTES = 1 << 30, MAX_WARNINGS = 100, EXCERPT_BYTES = 160, MAX_HELD = 8 };

/* A call of reader_try(). */
typedef struct reader_attempt {
    jmp_buf escape;
    struct {
        void (*clean_up)(void *);
        void *thing;
    } held[MAX_HELD];
    size_t held_count;
} attempt;

/* The arena is a reader's first member. */
static void refuse_memory(base_arena *arena) {
    reader *in = (reader *)(void *)arena;
    reader_fail(in, in->busy_at.source != NULL ? in->busy_at : (position){.source = "scenario"}, "",
                "with this, the input is too large to read in %d MiB, or in the memory there is",
                MAX_TAKEN_BYTES >> 20);
}

bool reader_try(reader *in, reader_step *step, void *context) {
    in->arena.limit_bytes = MAX_TAKEN_BYTES;
    in->arena.refuse = refuse_memory;
    attempt own = {.held_count = 0};
    attempt *outer = in->attempt;
    in->attempt = &own;
    if (setjmp(own.escape) != 0) {
        in->attempt = outer;
        return false;
    }
    step(in, context);
    assert(own.held_count == 0);
    in->attempt = outer;
    return true;
}

void reader_hold(reader *in, void (*clean_up)(void *), void *thing) {
    attempt *self = in->attempt;
    assert(self->held_count < MAX_HELD);
    self->held[self->held_count].clean_up = clean_up;
    self->held[self->held_count++].thing = thing;
}

static void release_last(attempt *self) {
    self->held_count--;
    self->held[self->held_count].clean_up(self->held[self->held_count].thing);
}

void reader_release(reader *in) {
    release_last(in->attempt);
}

static void clear_scratch(void *scratch) {
    reader_clear(scratch);
}

void reader_hold_scratch(reader *in, reader *scratch) {
    *scratch = (reader){.arena = in->arena,
                        .error = in->error,
                        .busy_at = in->busy_at,
                        .attempt = in->attempt,
                        .lender = in};
    scratch->arena.newest = NULL;
    reader_hold(in, clear_scratch, scratch);
}

static void discard_text(void *context) {
    text_stream *stream = context;
    fclose(stream->file);
    free(stream->bytes);
}

void reader_open_text(reader *in, text_stream *stream) {
    text_stream_open(stream);
    reader_hold(in, discard_text, stream);
}

const char *reader_close_text(reader *in, text_stream *stream) {
    if (fflush(stream->file) != 0 || ferror(stream->file)) {
        arena_run_out(&in->arena);
    }
    const char *text = reader_format(in, "%s", stream->bytes);
    reader_release(in);
    return text;
}

void reader_fail_again(reader *in) {
    /* `in` may be a scratch reader, which is cleared on the way. */
    attempt *self = in->attempt;
    while (self->held_count > 0) {
        release_last(self);
    }
    longjmp(self->escape, 1);
}

BASE_PRINTF(4, 0)
static void compose(base_error *message, position at, const char *path, const char *format,
                    va_list list) {
    char line[32] = "";
    if (at.line != 0) {
        snprintf(line, sizeof line, ":%u:%u", at.line, at.column);
    }
    error_set(message, "%.1024s%s: %.400s%s", at.source, line, path, *path != '\0' ? ": " : "");
    size_t used = strlen(message->text);
    vsnprintf(message->text + used, sizeof message->text - used, format, list);
    text_mask_controls(message->text);
}

void reader_fail(reader *in, position at, const char *path, const char *format, ...) {
    va_list list;
    va_start(list, format);
    compose(in->error, at, path, format, list);
    va_end(list);
    reader_fail_again(in);
}

void reader_warn(reader *in, position at, const char *path, const char *format, ...) {
    while (in->lender != NULL) {
        in = in->lender;
    }
    if (in->warnings.count > MAX_WARNINGS) {
        return;
    }
    base_error warning;
    va_list list;
    va_start(list, format);
    compose(&warning, at, path, format, list);
    va_end(list);
    for (size_t i = 0; i < in->warnings.count; i++) {
        if (strcmp(in->warnings.items[i], warning.text) == 0) {
            return;
        }
    }
    if (in->warnings.count == MAX_WARNINGS) {
        error_set(&warning, "there are more warnings than these %d; mend them to see the rest",
                  MAX_WARNINGS);
    }
    text_list_add(&in->arena, &in->warnings, reader_format(in, "%s", warning.text));
}

const char *reader_excerpt(reader *in, const char *text) {
    if (strnlen(text, EXCERPT_BYTES + 1) <= EXCERPT_BYTES) {
        return text;
    }
    int length = EXCERPT_BYTES;
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        length--;
    }
    return reader_format(in, "%.*s...", length, text);
}

const char *reader_quote(reader *in, const char *text) {
    return reader_format(in, "\"%s\"", reader_excerpt(in, text));
}

void reader_clear(reader *in) {
    arena_clear(&in->arena);
    *in = (reader){0};
}
