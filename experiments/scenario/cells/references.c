/* Looks up the names that settings hold, in one layout of the plant. */
#include "experiments/input/hints.h"
#include "experiments/scenario/cells/cell_names.h"

#include <string.h>

static bool holds_names(const setting *self) {
    return self->key->type >= KEY_NODE;
}

static bool is_a_name(const key_value *value) {
    return value_is_given(value) && !value->is_word;
}

bool references_can_be_met(const naming *names, const setting *entry, const setting *cell,
                           uint32_t number) {
    bool is_met = true;
    for (size_t i = 0; i < entry->child_count; i++) {
        is_met = references_can_be_met(names, &entry->children[i], cell, number) && is_met;
    }
    bool is_needed = holds_names(entry) && !entry->key->may_lapse;
    for (size_t v = 0; is_needed && v < setting_value_count(entry); v++) {
        const key_value *value = &setting_values(entry)[v];
        if (is_a_name(value) && cell_names_spell_out(&(name_scope){names, entry, cell, number},
                                                     value->spelling) == NULL) {
            is_met = false;
        }
    }
    return is_met;
}

static void note_referrer(const name_scope *scope, setting *entry) {
    size_t count = entry->referrer_count;
    if (count == 0 || entry->referrers[count - 1] != scope->reference) {
        entry->referrers =
            reader_grow(scope->names->in, entry->referrers, count, sizeof(const setting *));
        entry->referrers[entry->referrer_count++] = scope->reference;
    }
}

/* The names as the scope would write them: its own, and the shared ones. */
static const char *const *candidates(const name_scope *scope, const char *section) {
    reader *in = scope->names->in;
    tree *names = tree_create(in, TREE_MAP, scope->reference->at);
    const setting *lists[] = {
        setting_at(scope->cell != NULL ? scope->cell : scope->names->root, section),
        setting_top(scope->names->cells, section)};
    for (size_t l = 0; l < 2; l++) {
        for (size_t i = 0; i < lists[l]->child_count; i++) {
            tree_put(in, names, (tree_item){lists[l]->children[i].name, names->at, names});
        }
    }
    return tree_keys(in, names);
}

static uint32_t index_of(const name_scope *scope, const tree *name) {
    reader *in = scope->names->in;
    name_kind kind = value_name_kind(scope->reference->key);
    const char *section = kind.sections[0];
    const setting *entries = setting_at(scope->names->root, section);
    setting *entry = setting_entry_named(entries, name->text, strlen(name->text));
    if (entry == NULL) {
        reader_fail(in, name->at, scope->reference->path, "unknown %s %s%s", kind.noun,
                    reader_quote(in, name->text),
                    words_hint(in, name->text, candidates(scope, section)));
    }
    note_referrer(scope, entry);
    return (uint32_t)(entry - entries->children);
}

static const uint32_t *indices_of(const name_scope *scope, const tree *names) {
    reader *in = scope->names->in;
    uint32_t *indices = reader_alloc(in, tree_length(names), sizeof *indices);
    tree *seen = tree_create(in, TREE_MAP, names->at);
    for (size_t i = 0; i < tree_length(names); i++) {
        const tree *name = tree_element(names, i);
        indices[i] = index_of(scope, name);
        if (tree_find(seen, name->text) != NULL) {
            reader_fail(in, name->at, scope->reference->path, "\"%s\" is in the list twice",
                        name->text);
        }
        tree_append(in, seen, (tree_item){name->text, name->at, name});
    }
    return indices;
}

static const visit_config *bind_visits(const name_scope *scope, const key_value *value) {
    visit_config *visits = reader_alloc(scope->names->in, value->spelling->count, sizeof *visits);
    for (size_t i = 0; i < value->spelling->count; i++) {
        const tree *visit = value->spelling->items[i].value;
        const tree *reached = tree_get(visit, "reaches");
        visits[i] = value->as.visits[i];
        visits[i].partner = index_of(scope, tree_get(visit, "partner"));
        visits[i].reached = reached != NULL ? index_of(scope, reached) : visits[i].partner;
    }
    return visits;
}

static void note_connections(const name_scope *scope, const tree *names) {
    for (size_t i = 0; i < names->count; i++) {
        note_connections(scope, names->items[i].value);
    }
    setting *entry = setting_entry_named(setting_at(scope->names->root, "connections"), names->text,
                                         strcspn(names->text, "/"));
    if (entry != NULL) {
        note_referrer(scope, entry);
    }
}

static void bind_value(const name_scope *scope, key_value *value) {
    reader *in = scope->names->in;
    const scenario_key *key = scope->reference->key;
    position at = value->spelling->at;
    if (scope->names->cells->child_count != 0) {
        value->spelling = cell_names_spell_out(scope, value->spelling);
    }
    if (value->spelling == NULL) {
        if (!key->may_lapse || scope->cell == NULL) {
            reader_fail(in, at, scope->reference->path, "no copy of the cell has this");
        }
    } else if (key->type == KEY_NODE || key->type == KEY_ENTRY) {
        value->as.integer = index_of(scope, value->spelling);
    } else if (key->type == KEY_NODES) {
        value->as.nodes = indices_of(scope, value->spelling);
    } else if (key->type == KEY_VISITS) {
        value->as.visits = bind_visits(scope, value);
    } else if (key->type != KEY_LINK && key->type != KEY_LINK_ENDS) {
        note_connections(scope, value->spelling);
    }
}

static void bind(name_scope scope, setting *self) {
    if (self->cell != NULL) {
        scope.cell = self->cell;
        scope.number = self->copy_number;
    }
    for (size_t i = 0; i < self->child_count; i++) {
        bind(scope, &self->children[i]);
    }
    if (!holds_names(self)) {
        return;
    }
    scope.reference = self;
    scope.names->in->busy_at = self->at;
    key_value *values = &self->base;
    if (self->variant_count != 0) {
        /* The template and its copies share theirs. */
        values = reader_alloc(scope.names->in, self->variant_count, sizeof *values);
        self->variants = memcpy(values, self->variants, self->variant_count * sizeof *values);
    }
    for (size_t v = 0; v < setting_value_count(self); v++) {
        if (is_a_name(&values[v])) {
            bind_value(&scope, &values[v]);
        }
    }
}

void references_bind(const naming *names) {
    bind((name_scope){.names = names}, names->root);
}
