#include "experiments/input/reader.h"

#include <string.h>

enum { MAX_TAKEN_BYTES = 1 << 30, MAX_WARNINGS = 100, EXCERPT_BYTES = 160 };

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
    jmp_buf escape;
    jmp_buf *outer = in->escape;
    in->escape = &escape;
    if (setjmp(escape) != 0) {
        in->escape = outer;
        return false;
    }
    step(in, context);
    in->escape = outer;
    return true;
}

void reader_with_scratch(reader *in, reader_step *step, void *context) {
    reader scratch = {.error = in->error,
                      .busy_at = in->busy_at,
                      .arena.taken_bytes = in->arena.taken_bytes,
                      .lender = in};
    jmp_buf *escape = in->escape;
    bool is_done = reader_try(&scratch, step, context);
    in->escape = escape;
    reader_clear(&scratch);
    if (!is_done) {
        reader_fail_again(in);
    }
}

void reader_fail_again(reader *in) {
    longjmp(*in->escape, 1);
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
    jmp_buf *escape = in->escape;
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
    /* If memory runs out, a scratch reader's must still be freed. */
    jmp_buf *own_escape = in->escape;
    in->escape = escape;
    text_list_add(&in->arena, &in->warnings, reader_format(in, "%s", warning.text));
    in->escape = own_escape;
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
