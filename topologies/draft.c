#include "topologies/draft.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct allocation {
    struct allocation *next;
    max_align_t bytes[];
} allocation;

bool refuse(topology_problem *problem, origin where, const char *format, ...) {
    problem->part = where.part;
    problem->index = where.index;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    return false;
}

void *draft_alloc(draft *self, size_t count, size_t size_bytes) {
    allocation *block = calloc(1, sizeof *block + count * size_bytes);
    if (block == NULL) {
        refuse(self->problem, IN_SHAPE, "there is no memory for the network");
        return NULL;
    }
    block->next = self->allocations;
    self->allocations = block;
    return block->bytes;
}

const char *draft_text(draft *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size_bytes = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = draft_alloc(self, size_bytes, 1);
    if (text != NULL) {
        va_start(arguments, format);
        vsnprintf(text, size_bytes, format, arguments);
        va_end(arguments);
    }
    return text;
}

void draft_clear(draft *self) {
    while (self->allocations != NULL) {
        allocation *block = self->allocations;
        self->allocations = block->next;
        free(block);
    }
}
