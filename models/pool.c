#include "pool.h"

/* Lies just before each block. */
typedef union pool_link {
    union pool_link *next;
    max_align_t alignment;
} pool_link;

void *pool_take(pool *self) {
    pool_link *link = self->free;
    if (link == NULL) {
        link = sim_alloc(self->run, 1, sizeof *link + self->block_bytes);
    }
    self->free = link->next;
    return link + 1;
}

void pool_give(pool *self, void *block) {
    pool_link *link = (pool_link *)block - 1;
    link->next = self->free;
    self->free = link;
}
