#include "experiments/scenario/sections/filling.h"
#include "experiments/scenario/sections/ids.h"
#include "experiments/scenario/sections/series.h"

#include <string.h>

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

/* All that an entry's connections have in common. */
static connection_config read_shared(const filling *f, const setting *entry) {
    connection_config shared = {0};
    fill_section(f, entry, &shared);
    shared.operator_ack.never = setting_get(entry, "operator", f->view)->is_word;
    shared.provider = consumers_provider_node(entry, f->view);
    shared.base_id = ids_base(entry, f->view);
    if (shared.client.reconnect_delay.kind == SIM_CONSTANT) {
        shared.client.reconnect_time_ns = shared.client.reconnect_delay.constant_ns;
        shared.client.reconnect_delay.constant_ns = 0;
    }
    const key_value *expected = setting_get(entry, "expects.base_id", f->view);
    if (value_is_given(expected) && !expected->is_word) {
        shared.expects.base_id = ids_in_copy(entry, expected->as.guid);
    }
    name_structure(&shared.structure, setting_get(entry, "structure_identifier", f->view));
    complete_expected_structure(entry, f->view, &shared);
    shared.pair = fill_reference(f, entry, "pair");
    shared.routed_to = fill_reference(f, entry, "routed_to");
    shared.mapper = mapper_of(entry, f->view);
    if (!kind_takes(&shared.mapper->info, "publish_interval")) {
        shared.publish_interval_ns = 0;
    }
    return shared;
}

static itinerary_config read_itinerary(const filling *f, connection_leg leg) {
    const key_value *written = setting_get(leg.entry, "visits", f->view);
    if (!value_is_given(written)) {
        return (itinerary_config){0};
    }
    uint32_t count = (uint32_t)written->spelling->count;
    visit_config *visits = reader_alloc(f->in, count, sizeof *visits);
    int64_t later_ns =
        consumers_turn(leg, f->view) * setting_get(leg.entry, "stagger", f->view)->as.integer;
    for (uint32_t i = 0; i < count; i++) {
        visits[i] = written->as.visits[i];
        visits[i].at_ns += later_ns;
    }
    return (itinerary_config){visits, count, setting_get(leg.entry, "repeat", f->view)->as.integer};
}

static void finish_partner(const filling *f, const setting *entry, void *config) {
    partner_config *partner = config;
    partner->base_id = ids_base(entry, f->view);
    partner->provider_id = ids_number((connection_leg){entry, 0}, "provider_id", f->view);
}

static void complete_pairs(connection_config *connections, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (connections[i].pair.is_set) {
            connections[connections[i].pair.index].pair = (connection_reference){true, i};
        }
    }
}

void fill_connections(const filling *f) {
    const setting *entries = setting_at(f->root, "connections");
    connection_config *connections = reader_alloc(f->in, f->numbers.count, sizeof *connections);
    const char **paths = reader_alloc(f->in, f->numbers.count, sizeof(const char *));
    series chained = series_find(f->in, f->root, f->view);
    for (size_t i = 0; i < entries->child_count; i++) {
        connection_leg leg = {.entry = &entries->children[i]};
        const key_value *consumers = consumers_of(leg.entry, f->view);
        connection_config one = read_shared(f, leg.entry);
        for (; leg.place < consumers_count(consumers); leg.place++) {
            one.name = reader_format(f->in, "%s", consumers_name(leg, f->view).text);
            one.consumer = consumers->as.nodes[leg.place];
            one.provider_id = ids_number(leg, "provider_id", f->view);
            one.consumer_id = ids_number(leg, "consumer_id", f->view);
            one.itinerary = read_itinerary(f, leg);
            one.fed_by = chained.fed_by[consumers_index(&f->numbers, leg)];
            connections[consumers_index(&f->numbers, leg)] = one;
            paths[consumers_index(&f->numbers, leg)] = leg.entry->path;
        }
    }
    complete_pairs(connections, f->numbers.count);
    plant_config *plant = &f->point->plant;
    plant->connections = connections;
    plant->connection_count = f->numbers.count;
    f->point->connection_paths = paths;
    plant->chains = chained.chains;
    plant->chain_count = chained.chain_count;
    plant->partners =
        fill_entries(f, "partners", sizeof(partner_config), finish_partner, &plant->partner_count);
}
