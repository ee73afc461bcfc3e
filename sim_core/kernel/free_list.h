/* Blocks of one size that are taken and given back. It grows from the arena to the most that were
 * ever out at once, and from then on allocates nothing. */
#pragma once

#include "sim_core/kernel/sim.h"

typedef struct {
    sim *run;
    size_t block_bytes;
    /* Private; NULL at first. */
    union free_list_link *free;
} free_list;

/* A new block is zeroed; a used one is as it was given back. */
void *free_list_take(free_list *self);
void free_list_give(free_list *self, void *block);
