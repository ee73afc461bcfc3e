#include "experiments/scenario/sections/fill_point.h"

#include "experiments/scenario/sections/filling.h"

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

const void *fill_kind_settings(const filling *f, const setting *entry, size_t size_bytes) {
    void *settings = reader_alloc(f->in, 1, size_bytes);
    fill_fields(f, entry, true, settings);
    return settings;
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

static void finish_node(const filling *f, const setting *entry, void *config) {
    node_config *node = config;
    node->random_phase = setting_get(entry, "phase", f->view)->is_word;
}

static void finish_load(const filling *f, const setting *entry, void *config) {
    load_config *load = config;
    load->kind = load_kind_of(entry, f->view);
    load->settings = fill_kind_settings(f, entry, load->kind->settings_bytes);
    if (load->kind->frames_hz != NULL) {
        load->rate_bps = load->rate_hz;
        load->rate_hz = 0;
    }
}

static void finish_saw(const filling *f, const setting *entry, void *config) {
    saw_config *saw = config;
    connection_reference remote_stop = fill_reference(f, entry, "remote_stop");
    saw->has_remote_stop = remote_stop.is_set;
    saw->remote_stop = remote_stop.index;
    saw->random_phase = setting_get(entry, "phase", f->view)->is_word;
}

static void finish_action(const filling *f, const setting *entry, void *config) {
    saw_action *action = config;
    time_list times = setting_get(entry, "at", f->view)->as.times;
    action->at_ns = times.times_ns;
    action->at_count = times.count;
}

static int64_t usual_splitting_budget_ns(int64_t duration_ns) {
    const int64_t times = 1000;
    const int64_t least_ns = 1000 * SIM_H;
    int64_t budget_ns = duration_ns < SIM_LONGEST_NS / times ? times * duration_ns : SIM_LONGEST_NS;
    return budget_ns > least_ns ? budget_ns : least_ns;
}

void point_fill(reader *in, const setting *root, const sweep *points, point_view *view,
                scenario_point *point) {
    filling f = {in, root, view, consumers_number(in, setting_at(root, "connections"), view),
                 point};
    plant_config *plant = &point->plant;
    fill_section(&f, root, point);
    point->engine = setting_get(root, "engine", view)->spelling->text;
    plant->nodes = fill_entries(&f, "nodes", sizeof(node_config), finish_node, &plant->node_count);
    plant->loads = fill_entries(&f, "load", sizeof(load_config), finish_load, &plant->load_count);
    plant->saws = fill_entries(&f, "saws", sizeof(saw_config), finish_saw, &plant->saw_count);
    plant->script =
        fill_entries(&f, "script", sizeof(saw_action), finish_action, &plant->script_count);
    fill_network(&f);
    fill_faults(&f);
    fill_functions(&f);
    fill_connections(&f);
    if (point->splitting_budget_ns == 0) {
        point->splitting_budget_ns = usual_splitting_budget_ns(point->duration_ns);
    }

    results_parameter *parameters = reader_alloc(in, points->axis_count, sizeof *parameters);
    for (uint32_t i = 0; i < points->axis_count; i++) {
        parameters[i] = points->axes[i].labels[sweep_axis_index(&points->axes[i], view)];
    }
    point->description.point = view->index;
    point->description.parameters = parameters;
    point->description.parameter_count = points->axis_count;
}
