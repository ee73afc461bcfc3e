#include "experiments/scenario/layers/layers.h"

#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "experiments/scenario/values/value.h"

#include <string.h>

typedef struct {
    reader *in;
    tree *changes;
    /* The paths of the sections and entries that the layer drops. */
    tree *dropped;
} merging;

static const tree *merge(merging *m, const scenario_key *key, const tree *below, const tree *layer,
                         const char *path);

static void drop(merging *m, const scenario_key *key, tree *map, const tree_item *item,
                 const char *path) {
    if (key->type != KEY_SECTION && tree_find(map, item->key) == NULL) {
        reader_fail(m->in, item->key_at, path,
                    "null drops an inherited entry, but none is named %s%s",
                    reader_quote(m->in, item->key),
                    map->count != 0 ? words_hint(m->in, item->key, tree_keys(m->in, map)) : "");
    }
    tree_put(m->in, map, (tree_item){.key = item->key});
}

static void merge_item(merging *m, const scenario_key *key, tree *map, tree_item item,
                       const char *path) {
    reader *in = m->in;
    in->busy_at = item.key_at;
    if (key->type == KEY_ENTRIES) {
        value_check_name(in, &(tree){TREE_SCALAR, .at = item.key_at, .text = item.key},
                         "./=", path);
    }
    const scenario_key *child =
        key_has_children(key) ? key_child(in, key, item.key, item.key_at, path) : NULL;
    tree_item change = {path_join(in, path, item.key), item.key_at, item.value};
    bool is_branch = child != NULL && key_has_children(child);
    if (item.value->kind == TREE_NULL) {
        drop(m, key, map, &item, path);
        if (key->type == KEY_ENTRIES || (child != NULL && child->type == KEY_ENTRIES)) {
            tree_append(in, m->dropped, change);
        }
    } else {
        if (child != NULL) {
            item.value = merge(m, child, tree_get(map, item.key), item.value, change.key);
        }
        /* A section stays where it was first written. */
        const tree_item *first = is_branch ? tree_find(map, item.key) : NULL;
        item.key_at = first != NULL ? first->key_at : item.key_at;
        tree_put(in, map, item);
    }
    if (m->changes != NULL && (!is_branch || change.value->kind == TREE_NULL)) {
        tree_append(in, m->changes, change);
    }
}

static const tree *merge(merging *m, const scenario_key *key, const tree *below, const tree *layer,
                         const char *path) {
    bool is_list = key->type == KEY_PATH_LIST;
    if (!is_list && key->type != KEY_PATH_MAP && !key_has_children(key)) {
        return layer;
    }
    tree_kind kind = is_list ? TREE_LIST : TREE_MAP;
    if (layer->kind != TREE_EMPTY) {
        tree_expect(m->in, layer, kind, path,
                    is_list ? "a list of key paths" : "a mapping of the form KEY: VALUE");
    }
    bool is_copied = below != NULL && !below->is_draft;
    tree *merged = is_copied ? tree_copy(m->in, below) : tree_create(m->in, kind, layer->at);
    if (below != NULL && !is_copied) {
        *merged = *below;
    }
    merged->is_draft = layer->at.line == 0;
    bool has_drops = false;
    for (size_t i = 0; i < layer->count; i++) {
        if (is_list) {
            tree_append(m->in, merged, layer->items[i]);
        } else {
            merge_item(m, key, merged, layer->items[i], path);
            has_drops = has_drops || layer->items[i].value->kind == TREE_NULL;
        }
    }
    if (has_drops) {
        tree_remove_unset(merged);
    }
    return merged;
}

static bool is_dropped(const merging *m, const char *path) {
    for (const char *end = path; *end != '\0';) {
        end += 1 + strcspn(end + 1, ".");
        if (tree_find_prefix(m->dropped, path, (size_t)(end - path)) != NULL) {
            return true;
        }
    }
    return false;
}

/* What the layer itself writes about a dropped entry stays, and is refused later. */
static void forget_dropped(const merging *m, tree *root, const tree *layer, const char *name) {
    const tree_item *found = tree_find(root, name);
    if (found == NULL || m->dropped->count == 0) {
        return;
    }
    const tree *all = found->value;
    const tree *own = tree_get(layer, name);
    tree *kept = tree_create(m->in, all->kind, all->at);
    for (size_t i = 0; i < all->count; i++) {
        const tree_item *item = &all->items[i];
        bool is_own = item->key != NULL ? tree_find(own, item->key) != NULL
                                        : own != NULL && i >= all->count - own->count;
        if (is_own || !is_dropped(m, item->key != NULL ? item->key : item->value->text)) {
            tree_append(m->in, kept, *item);
        }
    }
    tree_put(m->in, root, (tree_item){name, found->key_at, kept});
}

const tree *merge_layer(reader *in, const tree *below, const tree *layer, tree *changes) {
    merging m = {in, changes, tree_create(in, TREE_MAP, layer->at)};
    tree *root = tree_copy(in, merge(&m, scenario_keys, below, layer, ""));
    root->at = layer->at;
    forget_dropped(&m, root, layer, "sweep");
    forget_dropped(&m, root, layer, "fitted");
    return root;
}
