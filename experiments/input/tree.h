/* YAML values that remember where they were written. A finished tree is never changed, so trees
 * share their branches; to change one, change a copy of its top. */
#pragma once

#include "experiments/input/reader.h"

typedef enum {
    /* Nothing after the colon. Unlike a written `null`, it drops nothing. */
    TREE_EMPTY,
    TREE_NULL,
    TREE_SCALAR,
    TREE_LIST,
    TREE_MAP,
} tree_kind;

typedef struct tree tree;

typedef struct {
    /* NULL in a list. */
    const char *key;
    position key_at;
    const tree *value;
} tree_item;

struct tree {
    tree_kind kind;
    /* A draft is the one kind of tree that is changed in place; see merge_layer(). */
    bool is_draft;
    position at;
    const char *text;
    /* A scalar that has been read as a number has a unit, as in results_parameter; others NULL. */
    const char *unit;
    double number;
    tree_item *items;
    size_t count;
    /* Private: a hash table of a large mapping's keys. Each slot is 0, or an item's index + 1. */
    uint32_t *slots;
    size_t slot_count;
};

tree *tree_create(reader *in, tree_kind kind, position at);
tree *tree_scalar(reader *in, const char *text, position at);
tree *tree_copy(reader *in, const tree *original);

/* Its items are for the caller to fill. */
tree *tree_create_list(reader *in, size_t count, position at);

/* A mapping with one key. */
tree *tree_pair(reader *in, const char *key, const tree *value);

/* Adds to the end of a list, or of a mapping that lacks the key. */
void tree_append(reader *in, tree *parent, tree_item item);
/* The same for a key that has no position of its own. In a list, `key` is NULL. */
void tree_add(reader *in, tree *parent, const char *key, const tree *value);

/* An existing key keeps its place in the order. */
void tree_put(reader *in, tree *map, tree_item item);
void tree_remove(tree *map, const char *key);
/* Removes all the items whose value is NULL, in one pass. */
void tree_remove_unset(tree *map);

/* These three give NULL if there is no such key, or `map` is NULL or no mapping.
 * tree_at() follows a dotted path; the empty one leads to `map` itself. */
const tree_item *tree_find(const tree *map, const char *key);
const tree *tree_get(const tree *map, const char *key);
const tree *tree_at(const tree *map, const char *path);

/* The same as tree_find(), for a key that is the first `key_bytes` of a longer text. */
tree_item *tree_find_prefix(const tree *map, const char *key, size_t key_bytes);

/* These two treat a single value as a list of one. */
size_t tree_length(const tree *list);
const tree *tree_element(const tree *list, size_t index);

/* Ends with NULL. `map` may be NULL. */
const char *const *tree_keys(reader *in, const tree *map);

/* Numbers count by their value, so 1s equals 1000ms. Equal trees have equal hashes. */
bool tree_equal(const tree *a, const tree *b);
uint64_t tree_hash(const tree *value);

/* Fails unless `value` is of that kind. `wanted` completes "expected ...". */
void tree_expect(reader *in, const tree *value, tree_kind kind, const char *path,
                 const char *wanted);

/* These two fail at a key that is none of `keys`. */
void tree_expect_known_key(reader *in, const char *key, position at, const char *const *keys,
                           const char *path);
void tree_expect_known_keys(reader *in, const tree *map, const char *const *keys, const char *path);

/* Fails unless `value` is a mapping with exactly these keys. */
void tree_expect_keys(reader *in, const tree *value, const char *const *keys, const char *path,
                      const char *wanted);
