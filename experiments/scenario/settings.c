#include "scenario/settings.h"

#include "scenario/words.h"
#include "scenario/yaml_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

key_value setting_read(reader *in, const setting *self, const tree *written) {
    return value_read(&(value_request){in, self->key, self->path, self->nodes}, written);
}

static void fill(reader *in, setting *self);

static void add_child(reader *in, setting *parent, const scenario_key *key, const char *name) {
    const tree_item *item = tree_find(parent->written, name);
    setting *child = &parent->children[parent->child_count++];
    *child = (setting){.key = key,
                       .name = name,
                       .path = path_join(in, parent->path, name),
                       .at = item != NULL ? item->key_at : parent->at,
                       .written = item != NULL ? item->value : key_default(in, key, parent->at),
                       .nodes = parent->nodes,
                       .parent = parent};
    fill(in, child);
}

static void fill(reader *in, setting *self) {
    const scenario_key *key = self->key;
    if (key->type == KEY_ENTRIES) {
        size_t count = self->written != NULL ? self->written->count : 0;
        self->children = reader_alloc(in, count, sizeof *self);
        for (size_t i = 0; i < count; i++) {
            add_child(in, self, key_next_child(key, NULL), self->written->items[i].key);
        }
    } else if (key->type == KEY_SECTION) {
        size_t count = 0;
        for (const scenario_key *row = NULL; (row = key_next_child(key, row)) != NULL;) {
            count++;
        }
        self->children = reader_alloc(in, count, sizeof *self);
        for (const scenario_key *row = NULL; (row = key_next_child(key, row)) != NULL;) {
            if (row->type != KEY_UNBUILT) {
                add_child(in, self, row, path_last(row->path));
            }
        }
    } else if (self->written != NULL) {
        self->base = setting_read(in, self, self->written);
    }
}

setting *settings_create(reader *in, const tree *root) {
    setting *self = reader_alloc(in, 1, sizeof *self);
    *self = (setting){.key = scenario_keys,
                      .name = "",
                      .path = "",
                      .at = root->at,
                      .written = root,
                      .nodes = tree_get(root, "nodes")};
    fill(in, self);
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

setting *setting_entry_named(const setting *entries, const char *name, size_t name_bytes) {
    const tree_item *item = tree_find_prefix(entries->written, name, name_bytes);
    return item != NULL ? &entries->children[item - entries->written->items] : NULL;
}

setting *setting_at(const setting *section, const char *path) {
    for (size_t i = 0; i < section->child_count; i++) {
        setting *child = &section->children[i];
        const char *rest = path_within(path, child->name);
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
            key_expect_entry(in, found->written, name, at, found->path);
        }
        found = setting_at(found, name);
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

const setting *setting_top(const setting *entry, const char *name) {
    return setting_at(entry->parent->parent, name);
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
        return root->is_idle ? NULL : setting_own_value(root, point)->spelling;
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
