#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "experiments/input/yaml_text.h"
#include "experiments/scenario/values/keys.h"

#include <string.h>

const scenario_key *key_next(const scenario_key *row) {
    const scenario_key *next = row + 1;
    return next->path != NULL            ? next
           : next->continued_via != NULL ? *next->continued_via
                                         : next->continued;
}

const scenario_key *key_next_child(const scenario_key *section, const scenario_key *previous) {
    section = section->adds_to != NULL ? section->adds_to : section;
    const scenario_key *row = previous != NULL ? previous : section;
    const char *rest = NULL;
    while ((row = key_next(row)) != NULL &&
           (rest = path_within(row->path, section->path)) != NULL) {
        if (strchr(rest, '.') == NULL) {
            return row;
        }
    }
    return NULL;
}

const scenario_key *key_next_in_cells(const scenario_key *previous) {
    const scenario_key *row = previous != NULL ? previous : scenario_keys;
    do {
        row = key_next(row);
    } while (row != NULL && row->adds_to == NULL);
    return row;
}

bool key_has_children(const scenario_key *key) {
    return key->type == KEY_SECTION || key->type == KEY_ENTRIES;
}

const tree *key_default(reader *in, const scenario_key *key, position at) {
    if (key->fallback == NULL) {
        return NULL;
    }
    /* The table's text is none of the user's. */
    text_size read = in->yaml_size;
    in->yaml_size = (text_size){0};
    const tree *value = yaml_text_parse(in, key->fallback, (position){.source = at.source});
    in->yaml_size = read;
    in->busy_at = at;
    return value;
}

static const char *hint_for(reader *in, const scenario_key *section, const char *name) {
    text_list names = {0};
    for (const scenario_key *row = NULL; (row = key_next_child(section, row)) != NULL;) {
        text_list_add(&in->arena, &names, path_last(row->path));
    }
    text_list_add(&in->arena, &names, NULL);
    if (strchr(name, '.') != NULL) {
        return "; nest the keys here, as paths with dots are for --set and sweep";
    }
    /* A good key at the wrong depth. */
    if (words_nearest(name, names.items) == NULL) {
        for (const scenario_key *row = scenario_keys; row != NULL; row = key_next(row)) {
            if (strcmp(path_last(row->path), name) == 0) {
                return reader_format(in, "; did you mean \"%s\"?", row->path);
            }
        }
    }
    return words_hint(in, name, names.items);
}

const scenario_key *key_child(reader *in, const scenario_key *section, const char *name,
                              position at, const char *path) {
    for (const scenario_key *row = NULL; (row = key_next_child(section, row)) != NULL;) {
        if (section->type == KEY_ENTRIES || strcmp(path_last(row->path), name) == 0) {
            return row;
        }
    }
    reader_fail(in, at, path, "unknown key %s%s", reader_quote(in, name),
                hint_for(in, section, name));
}

const tree_item *key_expect_entry(reader *in, const tree *entries, const char *name, position at,
                                  const char *path) {
    const tree_item *entry = tree_find(entries, name);
    if (entry == NULL) {
        reader_fail(in, at, path, "nothing is named %s%s", reader_quote(in, name),
                    words_hint(in, name, tree_keys(in, entries)));
    }
    return entry;
}

void key_expect_path_entry(reader *in, const tree *root, const char *name, position at,
                           const char *path) {
    const tree *entries = tree_at(root, path);
    const tree *cells = tree_find(entries, name) == NULL ? tree_get(root, "cells") : NULL;
    for (size_t i = 0; cells != NULL && i < cells->count; i++) {
        const tree_item *cell = &cells->items[i];
        if (strncmp(name, cell->key, strlen(cell->key)) != 0) {
            continue;
        }
        const char *number = name + strlen(cell->key);
        const char *rest = number + strspn(number, "0123456789");
        if (rest != number && *rest == '_' &&
            tree_find(tree_at(cell->value, path), rest + 1) != NULL) {
            reader_fail(in, at, path,
                        "%s is a copy, and all copies change together; use cells.%s.%s.%s",
                        reader_quote(in, name), cell->key, path, rest + 1);
        }
    }
    key_expect_entry(in, entries, name, at, path);
}
