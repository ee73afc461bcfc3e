/* Memory that is taken piece by piece and freed all at once. No function here returns NULL.
 * A run has an arena of its own kind, in one block, so that it can be saved: see sim_alloc(). */
#pragma once

#include <stddef.h>

/* Starts as {0}. */
typedef struct base_arena {
    /* 0 for no limit. */
    size_t limit_bytes;
    /* Called when the limit is reached or memory runs out, and must not return. If it is NULL, the
     * program ends with status 1 and a message. */
    void (*refuse)(struct base_arena *self);

    size_t taken_bytes;
    struct arena_block *newest;
} base_arena;

/* Zeroed. */
void *arena_alloc(base_arena *arena, size_t count, size_t size_bytes);

/* Returns an array of `count` items with room for one more, which is zeroed. `items` is NULL or
 * what the last call returned. */
void *arena_grow(base_arena *arena, void *items, size_t count, size_t size_bytes);

/* Zeroed memory outside any arena, for pieces that come and go. The caller frees it. */
void *heap_alloc(size_t count, size_t size_bytes);

/* For a caller whose own allocation has failed. */
_Noreturn void arena_run_out(base_arena *arena);

/* Frees everything. The arena can then be used again. */
void arena_clear(base_arena *arena);
