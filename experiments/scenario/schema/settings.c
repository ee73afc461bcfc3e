#include "experiments/scenario/schema/settings.h"

#include "experiments/input/key_path.h"
#include "experiments/input/memo.h"
#include "experiments/input/yaml_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

key_value setting_read(reader *in, const setting *self, const tree *written) {
    value_request request = {in, self->key, self->path};
    if (written->count == 0) {
        return value_read(&request, written);
    }
    /* Through an alias, many entries may have one long list. */
    const char *name = reader_format(in, "%p %p", (const void *)self->key, (const void *)written);
    const key_value *known = memo_recall(in, name);
    if (known == NULL) {
        key_value value = value_read(&request, written);
        known = memo_keep(in, name, &value, sizeof value);
    }
    return *known;
}

/* `like` is the same setting of the entry before, or NULL. Reading each default only once keeps a
 * large plant quick to load. */
static void fill(reader *in, setting *self, const setting *like);

static void add_child(reader *in, setting *parent, const scenario_key *key, const char *name,
                      const setting *like) {
    const tree_item *item = tree_find(parent->written, name);
    setting *child = &parent->children[parent->child_count++];
    *child = (setting){.key = key,
                       .name = name,
                       .path = path_join(in, parent->path, name),
                       .at = item != NULL ? item->key_at : parent->at,
                       .written = item != NULL ? item->value : NULL,
                       .parent = parent};
    in->busy_at = child->at;
    if (item == NULL) {
        bool is_shared =
            like != NULL && like->at.source == child->at.source && !setting_is_stated(like);
        child->written = is_shared ? like->written : key_default(in, key, parent->at);
    }
    fill(in, child, like);
}

static size_t count_rows(const scenario_key *section) {
    size_t count = 0;
    for (const scenario_key *row = NULL; (row = key_next_child(section, row)) != NULL;) {
        count++;
    }
    return count;
}

static void fill(reader *in, setting *self, const setting *like) {
    const scenario_key *key = self->key;
    if (key->type == KEY_ENTRIES) {
        size_t count = self->written != NULL ? self->written->count : 0;
        self->children = reader_alloc(in, count, sizeof *self);
        for (size_t i = 0; i < count; i++) {
            add_child(in, self, key_next_child(key, NULL), self->written->items[i].key,
                      i != 0 ? &self->children[i - 1] : NULL);
        }
    } else if (key->type == KEY_SECTION) {
        self->children =
            reader_alloc(in, like != NULL ? like->child_count : count_rows(key), sizeof *self);
        for (const scenario_key *row = NULL; (row = key_next_child(key, row)) != NULL;) {
            add_child(in, self, row, path_last(row->path),
                      like != NULL ? &like->children[self->child_count] : NULL);
        }
    } else if (like != NULL && like->written == self->written) {
        self->base = like->base;
    } else if (self->written != NULL) {
        self->base = setting_read(in, self, self->written);
    }
}

setting *settings_create(reader *in, const tree *root) {
    setting *self = reader_alloc(in, 1, sizeof *self);
    *self =
        (setting){.key = scenario_keys, .name = "", .path = "", .at = root->at, .written = root};
    fill(in, self, NULL);
    return self;
}

void settings_check_complete(reader *in, const setting *root) {
    for (size_t i = 0; i < root->child_count; i++) {
        const setting *child = &root->children[i];
        bool has_value = child->variant_count != 0 || child->written != NULL;
        for (size_t v = 0; v < child->variant_count; v++) {
            has_value = has_value && child->variants[v].spelling != NULL;
        }
        if (key_has_children(child->key)) {
            settings_check_complete(in, child);
        } else if (!has_value && !child->key->optional) {
            reader_fail(in, root->at, root->path, "missing key \"%s\"", child->name);
        }
    }
}

size_t setting_scope_count(const setting *section) {
    return section->key->type == KEY_ENTRIES ? section->child_count : 1;
}

setting *setting_section(setting *root, const char *path) {
    return *path != '\0' ? setting_at(root, path) : root;
}

setting *setting_scope(setting *section, size_t index) {
    return section->key->type == KEY_ENTRIES ? &section->children[index] : section;
}

setting *setting_entry_named(const setting *entries, const char *name, size_t name_bytes) {
    const tree_item *item = tree_find_prefix(entries->written, name, name_bytes);
    return item != NULL ? &entries->children[item - entries->written->items] : NULL;
}

uint32_t settings_copy_count(point_view *point, const setting *cell) {
    return (uint32_t)setting_get(cell, "count", point)->as.integer;
}

bool settings_next_owner(entry_walk *walk, point_view *point) {
    const setting *cells = setting_top(walk->shared, "cells");
    if (walk->section == NULL) {
        *walk = (entry_walk){.shared = walk->shared, .section = walk->shared, .copies = 1};
        return true;
    }
    size_t next = walk->cell != NULL ? (size_t)(walk->cell - cells->children) + 1 : 0;
    if (next == cells->child_count || walk->shared->key->type != KEY_ENTRIES) {
        return false;
    }
    walk->cell = &cells->children[next];
    walk->section = setting_at(walk->cell, walk->shared->path);
    walk->copies = settings_copy_count(point, walk->cell);
    return true;
}

setting *setting_child(const setting *parent, const char *name) {
    return parent->key->type == KEY_ENTRIES ? setting_entry_named(parent, name, strlen(name))
                                            : setting_at(parent, name);
}

setting *setting_at(const setting *section, const char *path) {
    for (size_t i = 0; i < section->child_count; i++) {
        setting *child = &section->children[i];
        const char *rest = *path == *child->name ? path_within(path, child->name) : NULL;
        if (rest != NULL) {
            return *rest == '\0' ? child : setting_at(child, rest);
        }
    }
    /* The code has named a row that the key table lacks. */
    abort();
}

setting *setting_find(reader *in, setting *root, const char *path, position at, const char **part) {
    if (*path_last(path) == '\0') {
        reader_fail(in, at, "", "%s is not the path of a key", reader_quote(in, path));
    }
    setting *found = root;
    while (path != NULL && key_has_children(found->key)) {
        const char *name = path_next(in, &path);
        key_child(in, found->key, name, at, found->path);
        if (found->key->type == KEY_ENTRIES) {
            key_expect_path_entry(in, root->written, name, at, found->path);
        }
        found = setting_child(found, name);
    }
    *part = path != NULL ? path : "";
    value_check_part(in, found->key, *part, at, found->path);
    return found;
}

uint32_t sweep_axis_index(const sweep_axis *axis, const point_view *point) {
    return point->index / axis->stride % axis->count;
}

const key_value *setting_own_value(const setting *self, point_view *point) {
    if (point == NULL || self->change_count == 0) {
        return &self->base;
    }
    size_t variant = 0;
    for (size_t i = 0; i < self->change_count; i++) {
        const sweep_axis *axis = self->changes[i].axis;
        variant = variant * axis->count + sweep_axis_index(axis, point);
        point->axes_read |= UINT64_C(1) << axis->rank;
    }
    return &self->variants[variant];
}

size_t setting_value_count(const setting *self) {
    return self->variant_count != 0 ? self->variant_count : 1;
}

const key_value *setting_values(const setting *self) {
    return self->variant_count != 0 ? self->variants : &self->base;
}

const setting *setting_followed(const setting *self, point_view *point) {
    if (!self->key->word_names_key || !setting_own_value(self, point)->is_word) {
        return self;
    }
    return setting_at(setting_entry(self), self->key->word);
}

const key_value *setting_value(const setting *self, point_view *point) {
    return setting_own_value(setting_followed(self, point), point);
}

const key_value *setting_get(const setting *section, const char *path, point_view *point) {
    return setting_value(setting_at(section, path), point);
}

bool setting_is_stated(const setting *self) {
    return self->change_count != 0 || tree_find(self->parent->written, self->name) != NULL;
}

const setting *setting_entry(const setting *self) {
    while (self->parent->key->type != KEY_ENTRIES) {
        self = self->parent;
    }
    return self;
}

setting *setting_top(const setting *self, const char *path) {
    while (self->parent != NULL) {
        self = self->parent;
    }
    return setting_at(self, path);
}

results_parameter setting_label(reader *in, const char *path, const tree *spelling) {
    bool is_number = spelling->unit != NULL;
    return (results_parameter){.name = path,
                               .value = *spelling->text != '\0' ? spelling->text
                                                                : yaml_text_line(in, spelling),
                               .number = is_number ? spelling->number : (double)NAN,
                               .unit = is_number ? spelling->unit : ""};
}

const tree *settings_spelling(reader *in, const setting *root, point_view *point) {
    if (!key_has_children(root->key)) {
        return root->is_unused ? NULL : setting_own_value(root, point)->spelling;
    }
    tree *map = tree_create(in, TREE_MAP, root->at);
    for (size_t i = 0; i < root->child_count; i++) {
        const setting *child = &root->children[i];
        const tree *spelling = settings_spelling(in, child, point);
        if (spelling != NULL && (spelling->kind == TREE_SCALAR || spelling->count != 0)) {
            tree_append(in, map, (tree_item){child->name, child->at, spelling});
        }
    }
    return map;
}
