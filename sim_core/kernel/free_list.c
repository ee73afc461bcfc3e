#include "sim_core/kernel/free_list.h"

/* Lies just before each block. */
typedef union free_list_link {
    union free_list_link *next;
    max_align_t alignment;
} free_list_link;

void *free_list_take(free_list *self) {
    free_list_link *link = self->free;
    if (link == NULL) {
        link = sim_alloc(self->run, 1, sizeof *link + self->block_bytes);
    }
    self->free = link->next;
    return link + 1;
}

void free_list_give(free_list *self, void *block) {
    free_list_link *link = (free_list_link *)block - 1;
    link->next = self->free;
    self->free = link;
}
