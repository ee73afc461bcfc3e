#include "experiments/input/memo.h"

#include <string.h>

/* A mapping serves as the hash table. It never looks into its values. */

const void *memo_recall(const reader *in, const char *name) {
    return tree_get(in->memo, name);
}

const void *memo_keep(reader *in, const char *name, const void *result, size_t size_bytes) {
    if (in->memo == NULL) {
        in->memo = tree_create(in, TREE_MAP, in->busy_at);
    }
    const void *copy = memcpy(reader_alloc(in, 1, size_bytes), result, size_bytes);
    tree_append(in, in->memo, (tree_item){.key = name, .value = copy});
    return copy;
}
