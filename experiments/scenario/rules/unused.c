#include "experiments/scenario/rules/unused.h"

#include "experiments/input/key_path.h"
#include "experiments/scenario/rules/kinds.h"

#include <string.h>

const key_value *key_beside(const setting *key, const char *name, point_view *point) {
    return setting_get(key->parent, name, point);
}

bool kind_takes_key(reader *in, const setting *key, point_view *point) {
    (void)in;
    return kinds_entry_takes(key, point);
}

typedef struct {
    const unused_rule *rule;
    setting *key;
    bool is_used;
    /* One for each of the key's variants. */
    bool *is_variant_used;
} use_search;

static void note_use(reader *in, point_view *point, void *context) {
    use_search *search = context;
    const key_value *value = setting_own_value(search->key, point);
    if (search->rule->is_used(in, search->key, point)) {
        search->is_used = true;
        if (search->key->variant_count != 0) {
            search->is_variant_used[value - search->key->variants] = true;
        }
    }
}

static const char *why_unused(reader *in, const unused_rule *rule, const setting *key) {
    return *rule->why == *UNLESS_KIND
               ? reader_format(in, "%s%s", kinds_unless(in, key), rule->why + 1)
               : rule->why;
}

/* A sweep over a whole entry can give a value to just the points that have no use for it. */
static void warn_of_unused_variants(reader *in, const use_search *search) {
    const setting *key = search->key;
    for (size_t i = 0; i < key->variant_count; i++) {
        const tree *written = key->changes->written[i];
        if (written != NULL && !search->is_variant_used[i]) {
            reader_warn(in, written->at, key->path, "this value has no effect %s",
                        why_unused(in, search->rule, key));
        }
    }
}

typedef struct {
    reader *in;
    const sweep *points;
    const tree *before_overrides;
    /* All of one section, and the one that is applied. */
    const unused_rule *rules, *rule;
} unused_check;

/* Whether --set has ended or replaced a sweep within `scope`. */
static bool is_narrowed(const setting *scope, const tree *before_overrides) {
    if (before_overrides == NULL) {
        return true;
    }
    const tree *before = tree_get(before_overrides, "sweep");
    const tree *after = setting_top(scope, "sweep")->written;
    for (size_t i = 0; before != NULL && i < before->count; i++) {
        const tree_item *axis = &before->items[i];
        if (path_within(axis->key, scope->path) != NULL &&
            tree_get(after, axis->key) != axis->value) {
            return true;
        }
    }
    return false;
}

static void answer_unused_key(const unused_check *c, const setting *scope, setting *key) {
    const unused_rule *rule = c->rule;
    if (!setting_is_stated(key)) {
        key->is_unused = true;
        return;
    }
    bool is_swept = key->change_count != 0;
    position at = is_swept ? key->changes->axis->at : key->at;
    if (rule->answer == UNUSED_REFUSE && (is_swept || !is_narrowed(scope, c->before_overrides))) {
        reader_fail(c->in, at, key->path, "has no effect %s; remove it, or drop it with null",
                    why_unused(c->in, rule, key));
    }
    const tree *fallback = key_default(c->in, key->key, key->at);
    key_value usual = fallback != NULL ? setting_read(c->in, key, fallback) : (key_value){0};
    if (is_swept || !(key->base.is_word || tree_equal(key->base.spelling, usual.spelling))) {
        reader_warn(c->in, at, key->path, "has no effect %s", why_unused(c->in, rule, key));
    }
    if (rule->answer == UNUSED_REFUSE) {
        key->is_unused = true;
        key->base = usual;
    }
}

static void apply_to_key(const unused_check *c, const setting *scope, setting *key) {
    for (size_t i = 0; i < key->child_count; i++) {
        apply_to_key(c, scope, &key->children[i]);
    }
    if (key_has_children(key->key) ||
        (c->rule->answer == UNUSED_WARN_IN_LAYOUT && !setting_is_stated(key))) {
        return;
    }
    use_search search = {c->rule, key, false,
                         reader_alloc(c->in, key->variant_count, sizeof(bool))};
    sweep_visit(c->in, c->points, note_use, &search);
    if (!search.is_used) {
        answer_unused_key(c, scope, key);
    } else if (c->rule->answer == UNUSED_REFUSE) {
        warn_of_unused_variants(c->in, &search);
    }
}

static bool has_own_rule(const unused_check *c, const setting *key) {
    for (const unused_rule *rule = c->rules; rule->section != NULL; rule++) {
        if (rule->path != NULL && path_within(rule->path, key->name) != NULL &&
            strcmp(rule->section, c->rule->section) == 0) {
            return true;
        }
    }
    return false;
}

static void apply_to_entries(const unused_check *c, setting *section, const char *path) {
    for (size_t i = 0; i < setting_scope_count(section); i++) {
        const setting *scope = setting_scope(section, i);
        apply_to_key(c, scope, setting_at(scope, path));
    }
}

static void apply_to_section(const unused_check *c, setting *section) {
    if (c->rule->path != NULL) {
        apply_to_entries(c, section, c->rule->path);
        return;
    }
    for (size_t i = 0; section->child_count > 0 && i < section->children->child_count; i++) {
        const setting *key = &section->children->children[i];
        if (kinds_any_takes(key) && !has_own_rule(c, key)) {
            apply_to_entries(c, section, key->name);
        }
    }
}

void unused_keys_check(reader *in, const unused_rule *rules, setting *root, const sweep *points,
                       const tree *before_overrides) {
    const setting *cells = setting_at(root, "cells");
    for (unused_check c = {in, points, before_overrides, rules, rules}; c.rule->section != NULL;
         c.rule++) {
        if (c.rule->answer >= UNUSED_WARN_IN_LAYOUT) {
            continue;
        }
        setting *shared = setting_section(root, c.rule->section);
        apply_to_section(&c, shared);
        for (size_t i = 0; shared->key->type == KEY_ENTRIES && i < cells->child_count; i++) {
            apply_to_section(&c, setting_at(&cells->children[i], c.rule->section));
        }
    }
}

void unused_keys_check_layout(reader *in, const unused_rule *rules, const layout *plant) {
    for (unused_check c = {in, &plant->points, NULL, rules, rules}; c.rule->section != NULL;
         c.rule++) {
        if (c.rule->answer == UNUSED_WARN_IN_LAYOUT) {
            apply_to_section(&c, setting_at(plant->root, c.rule->section));
        }
    }
}
