#include "scenario/reader.h"

#include "scenario/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Most checks need little, and there is one for each entry. */
enum { FIRST_BLOCK_BYTES = 512, BLOCK_BYTES = 8192 };
enum { HUGE_PAGE_BYTES = 2 << 20, LARGEST_BLOCK_BYTES = 16 * HUGE_PAGE_BYTES };
enum { MAX_TAKEN_BYTES = 1 << 30, MAX_WARNINGS = 100, EXCERPT_BYTES = 160 };

struct reader_block {
    struct reader_block *next;
    size_t used_bytes, size_bytes;
    max_align_t bytes[];
};

bool reader_try(reader *in, reader_step *step, void *context) {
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
    reader scratch = {
        .error = in->error, .busy_at = in->busy_at, .taken_bytes = in->taken_bytes, .lender = in};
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

__attribute__((format(printf, 4, 0))) static void
compose(scenario_error *message, position at, const char *path, const char *format, va_list list) {
    char line[32] = "";
    if (at.line != 0) {
        snprintf(line, sizeof line, ":%u:%u", at.line, at.column);
    }
    snprintf(message->text, sizeof message->text, "%.1024s%s: %.400s%s", at.source, line, path,
             *path != '\0' ? ": " : "");
    size_t used = strlen(message->text);
    vsnprintf(message->text + used, sizeof message->text - used, format, list);
    words_mask_controls(message->text);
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
    if (in->warning_count > MAX_WARNINGS) {
        return;
    }
    scenario_error warning;
    va_list list;
    va_start(list, format);
    compose(&warning, at, path, format, list);
    va_end(list);
    for (size_t i = 0; i < in->warning_count; i++) {
        if (strcmp(in->warnings[i], warning.text) == 0) {
            return;
        }
    }
    if (in->warning_count == MAX_WARNINGS) {
        snprintf(warning.text, sizeof warning.text,
                 "there are more warnings than these %d; mend them to see the rest", MAX_WARNINGS);
    }
    /* If memory runs out, a scratch reader's must still be freed. */
    jmp_buf *own_escape = in->escape;
    in->escape = escape;
    in->warnings = reader_grow(in, in->warnings, in->warning_count, sizeof(const char *));
    in->warnings[in->warning_count++] = reader_format(in, "%s", warning.text);
    in->escape = own_escape;
}

static _Noreturn void fail_for_memory(reader *in) {
    reader_fail(in, in->busy_at.source != NULL ? in->busy_at : (position){.source = "scenario"}, "",
                "with this, the input is too large to read in %d MiB, or in the memory there is",
                MAX_TAKEN_BYTES >> 20);
}

/* Otherwise half of the time for a large scenario goes to page faults. */
static void ask_for_huge_pages(char *memory, size_t size_bytes) {
    size_t skipped_bytes = -(uintptr_t)memory % HUGE_PAGE_BYTES;
    if (size_bytes >= skipped_bytes + HUGE_PAGE_BYTES) {
        madvise(memory + skipped_bytes, size_bytes - skipped_bytes, MADV_HUGEPAGE);
    }
}

static size_t next_block_bytes(const reader *in) {
    if (in->blocks == NULL) {
        return FIRST_BLOCK_BYTES;
    }
    size_t doubled_bytes = 2 * in->blocks->size_bytes;
    return doubled_bytes < BLOCK_BYTES           ? BLOCK_BYTES
           : doubled_bytes > LARGEST_BLOCK_BYTES ? LARGEST_BLOCK_BYTES
                                                 : doubled_bytes;
}

static void add_block(reader *in, size_t size_bytes) {
    struct reader_block *block = NULL;
    if (size_bytes <= MAX_TAKEN_BYTES - in->taken_bytes) {
        block = calloc(1, sizeof *block + size_bytes);
    }
    if (block == NULL) {
        fail_for_memory(in);
    }
    ask_for_huge_pages((char *)block, size_bytes);
    block->next = in->blocks;
    block->size_bytes = size_bytes;
    in->blocks = block;
    in->taken_bytes += size_bytes;
}

void *reader_alloc(reader *in, size_t count, size_t size_bytes) {
    if (count > MAX_TAKEN_BYTES / size_bytes) {
        fail_for_memory(in);
    }
    const size_t alignment = _Alignof(max_align_t);
    size_t needed = (count * size_bytes + alignment - 1) / alignment * alignment;
    if (in->blocks == NULL || needed > in->blocks->size_bytes - in->blocks->used_bytes) {
        size_t usual_bytes = next_block_bytes(in);
        add_block(in, needed > usual_bytes ? needed : usual_bytes);
    }
    char *memory = (char *)in->blocks->bytes + in->blocks->used_bytes;
    in->blocks->used_bytes += needed;
    return memory;
}

void *reader_grow(reader *in, void *items, size_t count, size_t size_bytes) {
    if (count == 0) {
        return reader_alloc(in, 1, size_bytes);
    }
    /* The capacity is the next power of two, so it need not be stored. */
    bool is_full = (count & (count - 1)) == 0;
    return is_full ? memcpy(reader_alloc(in, 2 * count, size_bytes), items, count * size_bytes)
                   : items;
}

char *reader_format(reader *in, const char *format, ...) {
    va_list list;
    va_start(list, format);
    char usual[256];
    size_t size_bytes = (size_t)vsnprintf(usual, sizeof usual, format, list) + 1;
    va_end(list);
    char *text = reader_alloc(in, size_bytes, 1);
    if (size_bytes <= sizeof usual) {
        return memcpy(text, usual, size_bytes);
    }
    va_start(list, format);
    vsnprintf(text, size_bytes, format, list);
    va_end(list);
    return text;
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
    while (in->blocks != NULL) {
        struct reader_block *next = in->blocks->next;
        free(in->blocks);
        in->blocks = next;
    }
    *in = (reader){0};
}
