#include "scenario/point.h"

#include "scenario/consumers.h"
#include "scenario/guid.h"
#include "sim_core/hash.h"

#include <string.h>

/* Each entry is stored in a config of its own. */
static void store_section(const setting *section, point_view *view, void *owner) {
    for (size_t i = 0; i < section->child_count; i++) {
        const setting *child = &section->children[i];
        if (child->key->type == KEY_SECTION) {
            store_section(child, view, owner);
        } else if (child->key->field_bytes != 0) {
            value_store(child->key, setting_value(child, view), owner);
        }
    }
}

static void fill_nodes(reader *in, const setting *entries, point_view *view, plant_config *plant) {
    node_config *nodes = reader_alloc(in, entries->child_count, sizeof *nodes);
    for (size_t i = 0; i < entries->child_count; i++) {
        const setting *entry = &entries->children[i];
        store_section(entry, view, &nodes[i]);
        nodes[i].name = entry->name;
        nodes[i].random_phase = setting_get(entry, "phase", view)->is_word;
    }
    plant->nodes = nodes;
    plant->node_count = (uint32_t)entries->child_count;
}

/* Stored fingerprints depend on this, so it must not change. */
static uint32_t derive_id(const char *purpose, const char *name) {
    uint64_t hash = sim_hash_text(sim_hash_text(SIM_HASH_START, purpose), name);
    uint32_t id = (uint32_t)(hash ^ (hash >> 32));
    return id != 0 ? id : 1;
}

static scl_guid derive_base_id(const char *node) {
    uint32_t middle = derive_id("base_id.2", node);
    uint64_t end = (uint64_t)derive_id("base_id.3", node) << 32 | derive_id("base_id.4", node);
    return guid_from_halves((uint64_t)derive_id("base_id.1", node) << 32 | middle, end);
}

/* All that an entry's connections have in common. An ID that is not given is left zero. */
static connection_config read_shared(const setting *entry, point_view *view) {
    connection_config shared = {0};
    store_section(entry, view, &shared);
    shared.operator_ack.never = setting_get(entry, "operator", view)->is_word;
    shared.structure.identifier = setting_get(entry, "structure_identifier", view)->spelling->text;
    shared.structure.identifier_bytes = strlen(shared.structure.identifier);
    if (setting_get(entry, "base_id", view)->is_word) {
        shared.base_id = derive_base_id(setting_get(entry, "provider", view)->spelling->text);
    }
    return shared;
}

static void fill_connections(reader *in, const setting *entries, point_view *view,
                             plant_config *plant) {
    connection_config *connections = NULL;
    for (size_t i = 0; i < entries->child_count; i++) {
        const setting *entry = &entries->children[i];
        const key_value *consumers = consumers_of(entry, view);
        const connection_config shared = read_shared(entry, view);
        for (size_t c = 0; c < consumers_count(consumers); c++) {
            connection_config one = shared;
            one.name = consumers_connection_name(in, entry, consumers, c);
            one.consumer = consumers->as.nodes[c];
            one.provider_id =
                one.provider_id ? one.provider_id : derive_id("provider_id", one.name);
            one.consumer_id =
                one.consumer_id ? one.consumer_id : derive_id("consumer_id", one.name);
            connections = reader_grow(in, connections, plant->connection_count, sizeof one);
            connections[plant->connection_count++] = one;
        }
    }
    plant->connections = connections;
}

static void fill_loads(reader *in, const setting *entries, point_view *view, plant_config *plant) {
    load_config *loads = reader_alloc(in, entries->child_count, sizeof *loads);
    for (size_t i = 0; i < entries->child_count; i++) {
        store_section(&entries->children[i], view, &loads[i]);
        loads[i].name = entries->children[i].name;
    }
    plant->loads = loads;
    plant->load_count = (uint32_t)entries->child_count;
}

void point_fill(reader *in, const setting *root, const sweep *points, point_view *view,
                scenario_point *point) {
    store_section(root, view, point);
    point->engine = setting_get(root, "engine", view)->spelling->text;
    fill_nodes(in, setting_at(root, "nodes"), view, &point->plant);
    fill_connections(in, setting_at(root, "connections"), view, &point->plant);
    fill_loads(in, setting_at(root, "load"), view, &point->plant);

    results_parameter *parameters = reader_alloc(in, points->axis_count, sizeof *parameters);
    for (uint32_t i = 0; i < points->axis_count; i++) {
        parameters[i] = points->axes[i].labels[sweep_axis_index(&points->axes[i], view)];
    }
    point->description.point = view->index;
    point->description.parameters = parameters;
    point->description.parameter_count = points->axis_count;
}
