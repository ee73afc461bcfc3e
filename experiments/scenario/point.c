#include "scenario/point.h"

#include "scenario/entry_checks.h"
#include "scenario/ids.h"

#include <stdlib.h>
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

static void name_structure(scl_structure *structure, const key_value *identifier) {
    structure->identifier = identifier->spelling->text;
    structure->identifier_bytes = strlen(structure->identifier);
}

/* Where only the fields or only the identifier is given, the other is the provider's. */
static void complete_expected_structure(const setting *entry, point_view *view,
                                        connection_config *config) {
    const key_value *identifier = setting_get(entry, "expects.structure_identifier", view);
    scl_structure *expected = &config->expects.structure;
    if (value_is_given(identifier)) {
        *expected = expected->field_count != 0 ? *expected : config->structure;
        name_structure(expected, identifier);
    } else if (expected->field_count != 0) {
        name_structure(expected, setting_get(entry, "structure_identifier", view));
    }
}

static connection_reference read_reference(reader *in, const setting *entry, const char *key,
                                           point_view *view) {
    connection_leg leg = consumers_find(in, setting_at(entry, key), view);
    return leg.entry != NULL ? (connection_reference){true, consumers_connection_index(leg, view)}
                             : (connection_reference){0};
}

/* All that an entry's connections have in common. */
static connection_config read_shared(reader *in, const setting *entry, point_view *view) {
    connection_config shared = {0};
    store_section(entry, view, &shared);
    shared.operator_ack.never = setting_get(entry, "operator", view)->is_word;
    shared.base_id = ids_base(entry, view);
    name_structure(&shared.structure, setting_get(entry, "structure_identifier", view));
    complete_expected_structure(entry, view, &shared);
    shared.pair = read_reference(in, entry, "pair", view);
    shared.routed_to = read_reference(in, entry, "routed_to", view);
    if (shared.mapper != MAPPER_PUBSUB) {
        shared.publish_interval_ns = 0;
    }
    return shared;
}

static void fill_connections(reader *in, const setting *entries, point_view *view,
                             plant_config *plant) {
    connection_config *connections = NULL;
    uint32_t count = 0;
    for (size_t i = 0; i < entries->child_count; i++) {
        connection_leg leg = {.entry = &entries->children[i]};
        const key_value *consumers = consumers_of(leg.entry, view);
        connection_config one = read_shared(in, leg.entry, view);
        for (; leg.place < consumers_count(consumers); leg.place++) {
            one.name = reader_format(in, "%s", consumers_name(leg, view).text);
            one.consumer = consumers->as.nodes[leg.place];
            one.provider_id = ids_number(leg, "provider_id", view);
            one.consumer_id = ids_number(leg, "consumer_id", view);
            connections = reader_grow(in, connections, count, sizeof one);
            connections[count++] = one;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        if (connections[i].pair.is_set) {
            connections[connections[i].pair.index].pair = (connection_reference){true, i};
        }
    }
    plant->connections = connections;
    plant->connection_count = count;
}

static fault_config read_fault(reader *in, const setting *entry, point_view *view) {
    fault_config fault = {.name = entry->name,
                          .connection = read_reference(in, entry, "connection", view).index};
    store_section(entry, view, &fault);
    /* A sweep over the kind brings along the keys of other kinds. */
    if (fault.kind != FAULT_DELAY) {
        fault.lasts_ns = 0;
    }
    if (fault.kind != FAULT_CORRUPTION) {
        fault.field = FIELD_ANY;
        fault.bits = 0;
        fault.ber = 0;
    } else if (value_is_given(setting_get(entry, "ber", view))) {
        fault.bits = 0;
        fault.probability = fault_has_trigger(entry, view) ? fault.probability : 1;
    }
    return fault;
}

static void fill_faults(reader *in, const setting *entries, point_view *view, plant_config *plant) {
    fault_config *faults = reader_alloc(in, entries->child_count, sizeof *faults);
    for (size_t i = 0; i < entries->child_count; i++) {
        faults[i] = read_fault(in, &entries->children[i], view);
    }
    plant->faults = faults;
    plant->fault_count = (uint32_t)entries->child_count;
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

void point_check_engine(reader *in, point_view *view, void *root) {
    const key_value *engine = setting_get(root, "engine", view);
    scenario_point point = {.engine = engine->spelling->text};
    if (scenario_point_engine(&point) == &sim_ns3_engine) {
        return;
    }
    /* The nodes' settings are left unread, so that sweeping them costs no visits. */
    store_section(setting_at(root, "network"), view, &point);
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
    store_section(root, view, point);
    point->engine = setting_get(root, "engine", view)->spelling->text;
    fill_nodes(in, setting_at(root, "nodes"), view, &point->plant);
    fill_connections(in, setting_at(root, "connections"), view, &point->plant);
    fill_loads(in, setting_at(root, "load"), view, &point->plant);
    fill_faults(in, setting_at(root, "faults"), view, &point->plant);

    results_parameter *parameters = reader_alloc(in, points->axis_count, sizeof *parameters);
    for (uint32_t i = 0; i < points->axis_count; i++) {
        parameters[i] = points->axes[i].labels[sweep_axis_index(&points->axes[i], view)];
    }
    point->description.point = view->index;
    point->description.parameters = parameters;
    point->description.parameter_count = points->axis_count;
}
