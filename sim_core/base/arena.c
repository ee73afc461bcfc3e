#include "sim_core/base/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Most arenas hold little, and some are made for each entry of a scenario. */
enum { FIRST_BLOCK_BYTES = 512, BLOCK_BYTES = 8192 };
enum { HUGE_PAGE_BYTES = 2 << 20, LARGEST_BLOCK_BYTES = 16 * HUGE_PAGE_BYTES };

struct arena_block {
    struct arena_block *older;
    size_t used_bytes, size_bytes;
    max_align_t bytes[];
};

void arena_run_out(base_arena *arena) {
    if (arena != NULL && arena->refuse != NULL) {
        arena->refuse(arena);
    }
    fputs("sclsim: out of memory\n", stderr);
    /* A forked worker must not flush the streams that it shares with its parent. */
    _Exit(EXIT_FAILURE);
}

void *heap_alloc(size_t count, size_t size_bytes) {
    void *memory = calloc(count, size_bytes);
    if (memory == NULL) {
        arena_run_out(NULL);
    }
    return memory;
}

/* Otherwise half of the time for a large scenario goes to page faults. */
static void ask_for_huge_pages(char *memory, size_t size_bytes) {
    size_t skipped_bytes = -(uintptr_t)memory % HUGE_PAGE_BYTES;
    if (size_bytes >= skipped_bytes + HUGE_PAGE_BYTES) {
        madvise(memory + skipped_bytes, size_bytes - skipped_bytes, MADV_HUGEPAGE);
    }
}

static size_t next_block_bytes(const base_arena *arena) {
#ifdef __SANITIZE_ADDRESS__
    /* With a block for each piece, the sanitizer sees an overrun of any. */
    if (arena->limit_bytes == 0) {
        return 0;
    }
#endif
    if (arena->newest == NULL) {
        return FIRST_BLOCK_BYTES;
    }
    size_t doubled_bytes = 2 * arena->newest->size_bytes;
    return doubled_bytes < BLOCK_BYTES           ? BLOCK_BYTES
           : doubled_bytes > LARGEST_BLOCK_BYTES ? LARGEST_BLOCK_BYTES
                                                 : doubled_bytes;
}

static void add_block(base_arena *arena, size_t size_bytes) {
    struct arena_block *block = NULL;
    if (arena->limit_bytes == 0 || size_bytes <= arena->limit_bytes - arena->taken_bytes) {
        block = calloc(1, sizeof *block + size_bytes);
    }
    if (block == NULL) {
        arena_run_out(arena);
    }
    ask_for_huge_pages((char *)block, size_bytes);
    *block = (struct arena_block){.older = arena->newest, .size_bytes = size_bytes};
    arena->newest = block;
    arena->taken_bytes += size_bytes;
}

void *arena_alloc(base_arena *arena, size_t count, size_t size_bytes) {
    if (size_bytes != 0 && count > SIZE_MAX / 4 / size_bytes) {
        arena_run_out(arena);
    }
    const size_t alignment = _Alignof(max_align_t);
    size_t needed_bytes = (count * size_bytes + alignment - 1) / alignment * alignment;
    const struct arena_block *newest = arena->newest;
    if (newest == NULL || needed_bytes > newest->size_bytes - newest->used_bytes) {
        size_t usual_bytes = next_block_bytes(arena);
        add_block(arena, needed_bytes > usual_bytes ? needed_bytes : usual_bytes);
    }
    char *memory = (char *)arena->newest->bytes + arena->newest->used_bytes;
    arena->newest->used_bytes += needed_bytes;
    return memory;
}

void *arena_grow(base_arena *arena, void *items, size_t count, size_t size_bytes) {
    /* The room is always a power of two, so the count tells when it is used up. */
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = arena_alloc(arena, count == 0 ? 1 : 2 * count, size_bytes);
    return count == 0 ? larger : memcpy(larger, items, count * size_bytes);
}

void arena_clear(base_arena *arena) {
    while (arena->newest != NULL) {
        struct arena_block *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
    arena->taken_bytes = 0;
}
