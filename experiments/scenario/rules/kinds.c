#include "experiments/scenario/rules/kinds.h"

#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "models/plant/kind_tables.h"

#include <string.h>

typedef struct {
    /* The key that chooses among the kinds. */
    const char *selector;
    const kind_info *const *kinds;
} kind_family;

static const kind_family mappers = {"mapper", mapper_kinds}, faults = {"kind", fault_kinds},
                         loads = {"kind", load_kinds};

static const kind_family *family_of(const setting *entry) {
    const char *section = entry->parent->name;
    return strcmp(section, "connections") == 0 ? &mappers
           : strcmp(section, "faults") == 0    ? &faults
                                               : &loads;
}

static const kind_info *chosen(const kind_family *family, const setting *entry, point_view *point) {
    return family->kinds[setting_get(entry, family->selector, point)->as.integer];
}

const mapper_kind *mapper_of(const setting *connection, point_view *point) {
    return (const mapper_kind *)chosen(&mappers, connection, point);
}

const fault_kind *fault_kind_of(const setting *fault, point_view *point) {
    return (const fault_kind *)chosen(&faults, fault, point);
}

const load_kind *load_kind_of(const setting *load, point_view *point) {
    return (const load_kind *)chosen(&loads, load, point);
}

static bool takes(const kind_info *kind, const setting *key) {
    return kind_takes(kind, path_within(key->key->path, setting_entry(key)->key->path));
}

bool kinds_entry_takes(const setting *key, point_view *point) {
    const setting *entry = setting_entry(key);
    return takes(chosen(family_of(entry), entry, point), key);
}

bool kinds_any_takes(const setting *key) {
    const kind_info *const *kind = family_of(setting_entry(key))->kinds;
    while (*kind != NULL && !takes(*kind, key)) {
        kind++;
    }
    return *kind != NULL;
}

const char *kinds_unless(reader *in, const setting *key) {
    const kind_family *family = family_of(setting_entry(key));
    text_list names = {0};
    for (const kind_info *const *kind = family->kinds; *kind != NULL; kind++) {
        const char *name = (*kind)->group != NULL ? (*kind)->group : (*kind)->name;
        if (takes(*kind, key)) {
            text_list_intern(&in->arena, &names, name);
        }
    }
    text_list_add(&in->arena, &names, NULL);
    return reader_format(in, "unless %s is %s", family->selector, words_list(in, names.items));
}
