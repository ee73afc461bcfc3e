#include "experiments/input/key_path.h"
#include "experiments/scenario/values/random_time.h"
#include "experiments/scenario/values/value.h"
#include "sim_core/base/words.h"

void value_check_part(reader *in, const scenario_key *key, const char *part, position at,
                      const char *path) {
    if (*part == '\0') {
        return;
    }
    if (key->type == KEY_OPERATOR) {
        tree_expect_known_key(in, path_next(in, &part), at, WORDS("ack_after"), path);
    } else if (key->type != KEY_RANDOM_TIME && key->type != KEY_ROUND_TRIPS) {
        reader_fail(in, at, path, "has one value, and no key %s within it", reader_quote(in, part));
    }
    if (part != NULL) {
        random_time_check_part(in, part, at, path);
    }
}

const tree *value_with_part(reader *in, const tree *whole, const char *part, const tree *written) {
    if (part == NULL || *part == '\0') {
        return written;
    }
    const char *name = path_next(in, &part);
    /* A distribution's name takes any letter case. */
    if (random_time_is_named(name) && whole != NULL && whole->kind == TREE_MAP &&
        whole->count == 1 && words_match(whole->items[0].key, name)) {
        whole = tree_pair(in, name, whole->items[0].value);
    }
    const tree *old = tree_get(whole, name);
    const tree *inner = value_with_part(in, old, part, written);
    if (whole == NULL || whole->kind != TREE_MAP || (old == NULL && random_time_is_named(name))) {
        return tree_pair(in, name, inner);
    }
    tree *changed = tree_copy(in, whole);
    tree_put(in, changed, (tree_item){name, written->at, inner});
    return changed;
}
