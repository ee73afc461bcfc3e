#include "scenario/point.h"

#include "scenario/entry_checks.h"
#include "scenario/filling.h"

#include <stdlib.h>
#include <string.h>

void fill_section(const filling *f, const setting *section, void *owner) {
    for (size_t i = 0; i < section->child_count; i++) {
        const setting *child = &section->children[i];
        if (child->key->type == KEY_SECTION) {
            fill_section(f, child, owner);
        } else if (child->key->field_bytes != 0) {
            value_store(child->key, setting_value(child, f->view), owner);
        }
    }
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

static void finish_fault(const filling *f, const setting *entry, void *config) {
    fault_config *fault = config;
    fault->connection = fill_reference(f, entry, "connection").index;
    /* A sweep over the kind brings along the keys of other kinds. */
    if (fault->kind != FAULT_DELAY) {
        fault->lasts_ns = 0;
    }
    if (fault->kind != FAULT_CORRUPTION) {
        fault->field = FIELD_ANY;
        fault->bits = 0;
        fault->ber = 0;
    } else if (value_is_given(setting_get(entry, "ber", f->view))) {
        fault->bits = 0;
        fault->probability = fault_has_trigger(entry, f->view) ? fault->probability : 1;
    }
}

void point_check_engine(reader *in, point_view *view, void *root) {
    const key_value *engine = setting_get(root, "engine", view);
    scenario_point point = {.engine = engine->spelling->text};
    if (scenario_point_engine(&point) == &sim_ns3_engine) {
        return;
    }
    /* The nodes' settings are left unread, so that sweeping them costs no visits. */
    fill_section(&(filling){.view = view}, setting_at(root, "network"), &point);
    const setting *entries = setting_at(root, "nodes");
    node_config *nodes = calloc(entries->child_count, sizeof *nodes);
    for (size_t i = 0; nodes != NULL && i < entries->child_count; i++) {
        nodes[i].name = entries->children[i].name;
    }
    point.plant = (plant_config){.nodes = nodes, .node_count = (uint32_t)entries->child_count};
    sim_network *network = nodes != NULL ? scenario_point_network(&point) : NULL;
    free(nodes);
    if (network == NULL) {
        reader_fail(in, engine->spelling->at, "", "no memory");
    }
    const char *refusal = sim_engine_refusal(scenario_point_engine(&point), network);
    free(network);
    if (refusal != NULL) {
        reader_fail(in, engine->spelling->at, "engine",
                    "%s cannot model this network, since %s; use ns3", point.engine, refusal);
    }
}

void point_fill(reader *in, const setting *root, const sweep *points, point_view *view,
                scenario_point *point) {
    filling f = {in, root, view, consumers_number(in, setting_at(root, "connections"), view),
                 point};
    plant_config *plant = &point->plant;
    fill_section(&f, root, point);
    point->engine = setting_get(root, "engine", view)->spelling->text;
    plant->nodes = fill_entries(&f, "nodes", sizeof(node_config), finish_node, &plant->node_count);
    plant->loads = fill_entries(&f, "load", sizeof(load_config), NULL, &plant->load_count);
    plant->faults =
        fill_entries(&f, "faults", sizeof(fault_config), finish_fault, &plant->fault_count);
    fill_connections(&f);
    fill_functions(&f);

    results_parameter *parameters = reader_alloc(in, points->axis_count, sizeof *parameters);
    for (uint32_t i = 0; i < points->axis_count; i++) {
        parameters[i] = points->axes[i].labels[sweep_axis_index(&points->axes[i], view)];
    }
    point->description.point = view->index;
    point->description.parameters = parameters;
    point->description.parameter_count = points->axis_count;
}
