#include "experiments/scenario/layers/entry_limits.h"

#include "experiments/input/key_path.h"

enum { MAX_ALL_ENTRIES = 100000 };

void entry_limits_check_total(reader *in, size_t total, position at, const char *path) {
    if (total > MAX_ALL_ENTRIES) {
        reader_fail(in, at, path, "the plant would have more than %d entries of all kinds",
                    MAX_ALL_ENTRIES);
    }
}

void entry_limits_check_kind(reader *in, size_t total, const char *kind, position at,
                             const char *path) {
    if (total > KEYS_MAX_ENTRIES) {
        reader_fail(in, at, path, "the plant would have more than %d %s", KEYS_MAX_ENTRIES, kind);
    }
}

static size_t count_shared(reader *in, const tree *root, const char *path) {
    const tree *entries = tree_at(root, path);
    size_t count = entries != NULL && entries->kind == TREE_MAP ? entries->count : 0;
    if (count > KEYS_MAX_ENTRIES) {
        reader_fail(in, entries->items[KEYS_MAX_ENTRIES].key_at, path, "more than %d %s",
                    KEYS_MAX_ENTRIES, path_last(path));
    }
    return count;
}

void entry_limits_check_written(reader *in, const tree *root) {
    count_shared(in, root, "measured");
    size_t cell_count = count_shared(in, root, "cells");
    const tree *cells = tree_get(root, "cells");
    size_t all = 0;
    for (const scenario_key *row = NULL; (row = key_next_in_cells(row)) != NULL;) {
        const char *path = row->adds_to->path;
        size_t total = count_shared(in, root, path);
        if (total != 0) {
            entry_limits_check_total(in, all + total, tree_at(root, path)->at, path);
        }
        for (size_t c = 0; c < cell_count; c++) {
            const tree *own = tree_at(cells->items[c].value, path);
            total += own != NULL && own->kind == TREE_MAP ? own->count : 0;
            entry_limits_check_kind(in, total, path_last(path), cells->items[c].key_at, "cells");
            entry_limits_check_total(in, all + total, cells->items[c].key_at, "cells");
        }
        all += total;
    }
}
