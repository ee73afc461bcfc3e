/* Blocks of one size that are taken and given back. It grows from the arena to the most that were
 * ever out at once, and from then on allocates nothing. */
#ifndef MODELS_POOL_H
#define MODELS_POOL_H

#include "sim_core/sim.h"

typedef struct {
    sim *run;
    size_t block_bytes;
    /* Private; NULL at first. */
    union pool_link *free;
} pool;

/* A new block is zeroed; a used one is as it was given back. */
void *pool_take(pool *self);
void pool_give(pool *self, void *block);

#endif
