#include "experiments/scenario/rules/filling.h"

static void fill_fields(const filling *f, const setting *section, bool of_kind, void *owner) {
    for (size_t i = 0; i < section->child_count; i++) {
        const setting *child = &section->children[i];
        if (child->key->type == KEY_SECTION) {
            fill_fields(f, child, of_kind, owner);
        } else if (child->key->field_bytes != 0 && child->key->is_kind_field == of_kind &&
                   (!of_kind || kinds_entry_takes(child, f->view)) &&
                   value_is_given(setting_value(child, f->view))) {
            value_store(child->key, setting_value(child, f->view), owner);
        }
    }
}

void fill_section(const filling *f, const setting *section, void *owner) {
    fill_fields(f, section, false, owner);
}

void fill_kind_fields(const filling *f, const setting *entry, void *owner) {
    fill_fields(f, entry, true, owner);
}

void *fill_entries(const filling *f, const char *path, size_t config_bytes, entry_finisher *finish,
                   uint32_t *count) {
    const setting *entries = setting_at(f->root, path);
    char *configs = reader_alloc(f->in, entries->child_count, config_bytes);
    for (size_t i = 0; i < entries->child_count; i++) {
        const setting *entry = &entries->children[i];
        void *config = configs + i * config_bytes;
        *(const char **)config = entry->name;
        fill_section(f, entry, config);
        if (finish != NULL) {
            finish(f, entry, config);
        }
    }
    *count = (uint32_t)entries->child_count;
    return configs;
}

connection_reference fill_reference(const filling *f, const setting *entry, const char *key) {
    connection_leg leg = consumers_find(f->in, setting_at(entry, key), f->view);
    return leg.entry != NULL ? (connection_reference){true, consumers_index(&f->numbers, leg)}
                             : (connection_reference){0};
}

void fill_application(const filling *f, const application_kind *kind, const void *settings) {
    plant_config *plant = &f->point->plant;
    application_config *all = reader_alloc(f->in, plant->application_count + 1, sizeof *all);
    for (uint32_t i = 0; i < plant->application_count; i++) {
        all[i] = plant->applications[i];
    }
    all[plant->application_count++] = (application_config){kind, settings};
    plant->applications = all;
}
