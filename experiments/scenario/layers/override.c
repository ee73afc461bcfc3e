#include "experiments/input/key_path.h"
#include "experiments/input/source.h"
#include "experiments/input/yaml_text.h"
#include "experiments/scenario/layers/entry_limits.h"
#include "experiments/scenario/layers/layers.h"
#include "experiments/scenario/values/value.h"

#include <string.h>

typedef struct {
    reader *in;
    const tree *root;
    const char *path;
    const tree *written;
    /* The path leads inside the value of one key. */
    bool sets_part;
} overriding;

/* The layer that holds the new value at `rest`, which is what the path has beyond `path`. */
static const tree *nest(overriding *o, const scenario_key *key, const tree *below, const char *path,
                        const char *rest) {
    reader *in = o->in;
    position at = o->written->at;
    if (rest == NULL) {
        return o->written;
    }
    if (key->type == KEY_PATH_MAP) {
        return tree_pair(in, rest, o->written);
    }
    if (!key_has_children(key)) {
        value_check_part(in, key, rest, at, path);
        o->sets_part = true;
        return value_with_part(in, below != NULL ? below : key_default(in, key, at), rest,
                               o->written);
    }
    const char *name = path_next(in, &rest);
    const scenario_key *child = key_child(in, key, name, at, path);
    /* The entry must exist, or a misspelt name would quietly make a new one. */
    if (key->type == KEY_ENTRIES && rest != NULL) {
        key_expect_path_entry(in, o->root, name, at, path);
    }
    return tree_pair(in, name,
                     nest(o, child, tree_get(below, name), path_join(in, path, name), rest));
}

/* A sweep over a whole section stays, unless it would undo the change. */
static void check_section_sweep(reader *in, const tree_item *swept, const tree_item *change) {
    const char *rest = path_within(change->key, swept->key);
    for (size_t i = 0; i < swept->value->count; i++) {
        if (tree_at(swept->value->items[i].value, rest) != NULL) {
            reader_fail(in, change->key_at, change->key,
                        "the sweep over %s sets this too; end it with --set sweep.%s=null",
                        swept->key, swept->key);
        }
    }
}

static bool pins(const overriding *o, const tree_item *change, const tree_item *swept) {
    const char *part = path_within(swept->key, change->key);
    if (part == NULL) {
        if (path_within(change->key, swept->key) != NULL) {
            check_section_sweep(o->in, swept, change);
        }
        return false;
    }
    /* Setting a distribution's mean leaves a sweep over its deviation alone. */
    return !o->sets_part || paths_overlap(swept->key, o->path) ||
           tree_at(change->value, part) == NULL;
}

static const tree *pin_sweeps(const overriding *o, const tree *root, const tree *changes) {
    const tree_item *axes = tree_find(root, "sweep");
    if (axes == NULL) {
        return root;
    }
    tree *kept = tree_copy(o->in, axes->value);
    for (size_t s = 0; s < axes->value->count; s++) {
        for (size_t c = 0; c < changes->count; c++) {
            if (pins(o, &changes->items[c], &axes->value->items[s])) {
                tree_remove(kept, axes->value->items[s].key);
            }
        }
    }
    tree *pinned = tree_copy(o->in, root);
    tree_put(o->in, pinned, (tree_item){axes->key, axes->key_at, kept});
    return pinned;
}

const tree *layers_override(reader *in, const tree *root, const char *argument) {
    argument = source_decode_argument(in, argument);
    position at = {.source = reader_format(in, "--set %s", reader_excerpt(in, argument))};
    size_t length = strcspn(argument, "=");
    const char *value = argument + length;
    while (length > 0 && argument[length - 1] == ' ') {
        length--;
    }
    const char *path = reader_format(in, "%.*s", (int)length, argument);
    if (*value != '=' || *path_last(path) == '\0') {
        reader_fail(in, at, "", "expected PATH=VALUE, such as connections.estop.timeout=80ms");
    }
    if (path_within(path, "extends") != NULL) {
        reader_fail(in, at, "extends", "can only be given in a file");
    }
    overriding o = {in, root, path, yaml_text_parse(in, value + 1, at), false};
    if (o.written->kind == TREE_EMPTY) {
        reader_fail(in, at, path, "there is no value after \"=\"");
    }
    tree *changes = tree_create(in, TREE_MAP, at);
    const tree *layer = nest(&o, scenario_keys, root, "", path);
    entry_limits_check_written(in, layer);
    tree *merged = tree_copy(in, merge_layer(in, root, layer, changes));
    merged->at = root->at;
    return pin_sweeps(&o, merged, changes);
}
