#include "experiments/input/tree.h"

#include "experiments/input/hints.h"
#include "sim_core/base/hash.h"

#include <string.h>

enum { MAX_UNINDEXED_KEYS = 32 };

tree *tree_create(reader *in, tree_kind kind, position at) {
    tree *created = reader_alloc(in, 1, sizeof *created);
    *created = (tree){.kind = kind, .at = at, .text = ""};
    return created;
}

tree *tree_scalar(reader *in, const char *text, position at) {
    tree *scalar = tree_create(in, TREE_SCALAR, at);
    scalar->text = text;
    return scalar;
}

tree *tree_create_list(reader *in, size_t count, position at) {
    /* The room that reader_grow() takes it to have. */
    size_t room = 1;
    while (room < count) {
        room *= 2;
    }
    tree *list = tree_create(in, TREE_LIST, at);
    list->items = reader_alloc(in, room, sizeof *list->items);
    list->count = count;
    return list;
}

tree *tree_copy(reader *in, const tree *original) {
    tree *copy = tree_create(in, original->kind, original->at);
    for (size_t i = 0; i < original->count; i++) {
        tree_append(in, copy, original->items[i]);
    }
    return copy;
}

void tree_add(reader *in, tree *parent, const char *key, const tree *value) {
    tree_append(in, parent, (tree_item){key, parent->at, value});
}

tree *tree_pair(reader *in, const char *key, const tree *value) {
    tree *map = tree_create(in, TREE_MAP, value->at);
    tree_add(in, map, key, value);
    return map;
}

static uint32_t *first_slot(const tree *map, const char *key, size_t key_bytes) {
    uint64_t hash = sim_hash_bytes(SIM_HASH_START, key, key_bytes);
    return &map->slots[(hash ^ hash >> 32) % map->slot_count];
}

static uint32_t *next_slot(const tree *map, const uint32_t *slot) {
    return &map->slots[(size_t)(slot - map->slots + 1) % map->slot_count];
}

static void index_items(tree *map, size_t from) {
    for (size_t i = from; i < map->count; i++) {
        uint32_t *slot = first_slot(map, map->items[i].key, strlen(map->items[i].key));
        while (*slot != 0) {
            slot = next_slot(map, slot);
        }
        *slot = (uint32_t)i + 1;
    }
}

void tree_append(reader *in, tree *parent, tree_item item) {
    parent->items = reader_grow(in, parent->items, parent->count, sizeof item);
    parent->items[parent->count++] = item;
    bool is_crowded = 2 * parent->count > parent->slot_count;
    if (parent->kind == TREE_MAP && parent->count > MAX_UNINDEXED_KEYS && is_crowded) {
        parent->slot_count = 4 * parent->count;
        parent->slots = reader_alloc(in, parent->slot_count, sizeof *parent->slots);
        index_items(parent, 0);
    } else if (parent->slots != NULL) {
        index_items(parent, parent->count - 1);
    }
}

static bool has_key(const tree_item *item, const char *key, size_t key_bytes) {
    return strncmp(item->key, key, key_bytes) == 0 && item->key[key_bytes] == '\0';
}

tree_item *tree_find_prefix(const tree *map, const char *key, size_t key_bytes) {
    if (map == NULL || map->kind != TREE_MAP) {
        return NULL;
    }
    if (map->slots == NULL) {
        for (size_t i = 0; i < map->count; i++) {
            if (has_key(&map->items[i], key, key_bytes)) {
                return &map->items[i];
            }
        }
        return NULL;
    }
    for (uint32_t *slot = first_slot(map, key, key_bytes); *slot != 0;
         slot = next_slot(map, slot)) {
        if (has_key(&map->items[*slot - 1], key, key_bytes)) {
            return &map->items[*slot - 1];
        }
    }
    return NULL;
}

void tree_put(reader *in, tree *map, tree_item item) {
    tree_item *existing = tree_find_prefix(map, item.key, strlen(item.key));
    if (existing != NULL) {
        *existing = item;
    } else {
        tree_append(in, map, item);
    }
}

void tree_remove(tree *map, const char *key) {
    tree_item *item = tree_find_prefix(map, key, strlen(key));
    if (item != NULL) {
        item->value = NULL;
        tree_remove_unset(map);
    }
}

void tree_remove_unset(tree *map) {
    size_t kept = 0;
    for (size_t i = 0; i < map->count; i++) {
        if (map->items[i].value != NULL) {
            map->items[kept++] = map->items[i];
        }
    }
    map->count = kept;
    if (map->slots != NULL) {
        memset(map->slots, 0, map->slot_count * sizeof *map->slots);
        index_items(map, 0);
    }
}

const tree_item *tree_find(const tree *map, const char *key) {
    return tree_find_prefix(map, key, strlen(key));
}

const tree *tree_get(const tree *map, const char *key) {
    const tree_item *item = tree_find(map, key);
    return item != NULL ? item->value : NULL;
}

const tree *tree_at(const tree *map, const char *path) {
    while (map != NULL && *path != '\0') {
        size_t length = strcspn(path, ".");
        const tree_item *item = tree_find_prefix(map, path, length);
        map = item != NULL ? item->value : NULL;
        path += length + (path[length] == '.');
    }
    return map;
}

size_t tree_length(const tree *list) {
    return list->kind == TREE_LIST ? list->count : 1;
}

const tree *tree_element(const tree *list, size_t index) {
    return list->kind == TREE_LIST ? list->items[index].value : list;
}

const char *const *tree_keys(reader *in, const tree *map) {
    size_t count = map != NULL ? map->count : 0;
    const char **keys = reader_alloc(in, count + 1, sizeof(const char *));
    for (size_t i = 0; i < count; i++) {
        keys[i] = map->items[i].key;
    }
    return keys;
}

/* A number without a unit has only one spelling, which unlike a double holds any seed. */
static bool counts_by_number(const tree *value) {
    return value->unit != NULL && *value->unit != '\0';
}

bool tree_equal(const tree *a, const tree *b) {
    if (a == NULL || b == NULL || a->kind != b->kind || a->count != b->count) {
        return a == b;
    }
    if (counts_by_number(a) && counts_by_number(b)) {
        return a->number == b->number && strcmp(a->unit, b->unit) == 0;
    }
    for (size_t i = 0; i < a->count; i++) {
        if ((a->kind == TREE_MAP && strcmp(a->items[i].key, b->items[i].key) != 0) ||
            !tree_equal(a->items[i].value, b->items[i].value)) {
            return false;
        }
    }
    return strcmp(a->text, b->text) == 0;
}

uint64_t tree_hash(const tree *value) {
    uint64_t hash = counts_by_number(value)
                        ? sim_hash_bytes(SIM_HASH_START, &value->number, sizeof value->number)
                        : sim_hash_text(SIM_HASH_START, value->text);
    for (size_t i = 0; i < value->count; i++) {
        hash = sim_hash_text(hash, value->kind == TREE_MAP ? value->items[i].key : "");
        hash = sim_hash_number(hash, tree_hash(value->items[i].value));
    }
    return hash;
}

void tree_expect(reader *in, const tree *value, tree_kind kind, const char *path,
                 const char *wanted) {
    static const char *const found[] = {[TREE_EMPTY] = "no value",
                                        [TREE_NULL] = "null",
                                        [TREE_LIST] = "a list",
                                        [TREE_MAP] = "a mapping"};
    if (value->kind != kind) {
        reader_fail(in, value->at, path, "expected %s, but found %s", wanted,
                    value->kind == TREE_SCALAR ? reader_quote(in, value->text)
                                               : found[value->kind]);
    }
}

void tree_expect_known_key(reader *in, const char *key, position at, const char *const *keys,
                           const char *path) {
    int index = words_find(keys, key);
    if (index < 0 || strcmp(keys[index], key) != 0) {
        reader_fail(in, at, path, "unknown key %s%s", reader_quote(in, key),
                    words_hint(in, key, keys));
    }
}

void tree_expect_known_keys(reader *in, const tree *map, const char *const *keys,
                            const char *path) {
    for (size_t i = 0; i < map->count; i++) {
        tree_expect_known_key(in, map->items[i].key, map->items[i].key_at, keys, path);
    }
}

void tree_expect_keys(reader *in, const tree *value, const char *const *keys, const char *path,
                      const char *wanted) {
    tree_expect(in, value, TREE_MAP, path, wanted);
    tree_expect_known_keys(in, value, keys, path);
    for (; *keys != NULL; keys++) {
        if (tree_find(value, *keys) == NULL) {
            reader_fail(in, value->at, path, "missing key \"%s\"; expected %s", *keys, wanted);
        }
    }
}
