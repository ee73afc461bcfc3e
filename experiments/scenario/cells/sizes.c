#include "experiments/scenario/cells/sizes.h"

#include "experiments/scenario/cells/cell_names.h"
#include "experiments/scenario/layers/entry_limits.h"

enum { MAX_NAMES = 1000000 };

size_t sizes_count_entries(reader *in, setting *shared, point_view *point) {
    size_t total = 0;
    for (entry_walk walk = {.shared = shared}; settings_next_owner(&walk, point);) {
        total += walk.copies * walk.section->child_count;
        if (walk.cell != NULL) {
            const setting *count = setting_at(walk.cell, "count");
            entry_limits_check_kind(in, total, shared->name,
                                    setting_value(count, point)->spelling->at, count->path);
        }
    }
    return total;
}

void sizes_check_clients(reader *in, point_view *point, void *root) {
    naming names = {in, setting_at(root, "cells"), root, point};
    size_t total = 0;
    for (size_t s = 0; s < 2; s++) {
        entry_walk walk = {.shared = setting_at(root, s == 0 ? "connections" : "load")};
        while (settings_next_owner(&walk, point)) {
            for (size_t i = 0; i < walk.section->child_count; i++) {
                const setting *entry = &walk.section->children[i];
                const setting *size = setting_at(entry, s == 0 ? "consumer" : "clients");
                const key_value *value = setting_value(size, point);
                total +=
                    walk.copies * (s == 0 ? cell_names_count_consumers(&names, walk.cell, entry)
                                          : (size_t)value->as.integer);
                if (total > KEYS_MAX_CLIENTS) {
                    reader_fail(in, setting_is_stated(size) ? value->spelling->at : size->at,
                                size->path,
                                "the connections and load have more than %d clients in all",
                                KEYS_MAX_CLIENTS);
                }
            }
        }
    }
}

typedef struct {
    name_scope scope;
    size_t copies;
    size_t names, items;
} tally;

static void check_tally(const tally *t, const setting *key) {
    bool has_too_many_names = t->names > MAX_NAMES;
    if (has_too_many_names || t->items > CELL_NAMES_MAX_ITEMS) {
        reader_fail(t->scope.names->in, key->change_count != 0 ? key->changes->axis->at : key->at,
                    key->path, "over all copies and consumers, the plant has more than %d %s",
                    has_too_many_names ? MAX_NAMES : CELL_NAMES_MAX_ITEMS,
                    has_too_many_names ? "names in its settings" : "items in its lists");
    }
}

/* A layout holds the names of all the sweep's values, but a point has only its own items. */
static void count_lists(tally *t, const setting *key) {
    for (size_t i = 0; i < key->child_count; i++) {
        count_lists(t, &key->children[i]);
    }
    key_type type = key->key->type;
    if (type < KEY_NODE && type != KEY_TIMES) {
        return;
    }
    t->scope.reference = key;
    size_t items_before = t->items;
    size_t repeats = 0;
    for (size_t v = 0; v < setting_value_count(key); v++) {
        const tree *value = setting_values(key)[v].spelling;
        if (value == NULL) {
            continue;
        }
        if (repeats == 0) {
            bool is_per_consumer = type == KEY_VISITS || type == KEY_CONNECTIONS;
            repeats = t->copies *
                      (is_per_consumer
                           ? cell_names_count_consumers(t->scope.names, t->scope.cell, key->parent)
                           : 1);
        }
        name_count count = type == KEY_TIMES ? (name_count){0, tree_length(value)}
                                             : cell_names_count(&t->scope, value);
        t->names += t->copies * count.names;
        size_t items = items_before + repeats * count.items;
        t->items = items > t->items ? items : t->items;
        check_tally(t, key);
    }
}

static double size_of(const setting *key, const key_value *value) {
    return key->key->type == KEY_COUNT ? (double)value->as.integer
                                       : (double)tree_length(value->spelling);
}

static void steer_to_most(const sweep *points, const setting *entries, const char *key,
                          point_view *point) {
    for (size_t i = 0; i < entries->child_count; i++) {
        sweep_steer(points, setting_at(&entries->children[i], key), size_of, point);
    }
}

uint32_t sizes_check_plant(reader *in, setting *root, const sweep *points) {
    const setting *cells = setting_at(root, "cells");
    point_view point = {0};
    for (entry_walk walk = {.shared = setting_at(root, "connections")};
         settings_next_owner(&walk, &point);) {
        steer_to_most(points, walk.section, "consumer", &point);
    }
    for (entry_walk walk = {.shared = setting_at(root, "load")};
         settings_next_owner(&walk, &point);) {
        steer_to_most(points, walk.section, "clients", &point);
    }
    /* The counts come last, so that nothing undoes them. No axis changes the counts of two
     * cells. */
    steer_to_most(points, cells, "count", &point);

    size_t all = 0;
    for (const scenario_key *row = NULL; (row = key_next_in_cells(row)) != NULL;) {
        all += sizes_count_entries(in, setting_at(root, row->adds_to->path), &point);
        entry_limits_check_total(in, all, cells->at, "cells");
    }
    sizes_check_clients(in, &point, root);
    tally t = {.scope = {&(naming){in, cells, root, &point}, .number = 1}};
    for (const scenario_key *row = NULL; (row = key_next_in_cells(row)) != NULL;) {
        entry_walk walk = {.shared = setting_at(root, row->adds_to->path)};
        while (settings_next_owner(&walk, &point)) {
            t.scope.cell = walk.cell;
            t.copies = walk.copies;
            count_lists(&t, walk.section);
        }
    }
    return point.index;
}
