/* `connections` and `partners`. */
#include "experiments/scenario/sections/section.h"
#include "experiments/scenario/wiring/ids.h"
#include "experiments/scenario/wiring/series.h"
#include "sim_core/base/words.h"

#include <string.h>

static void check_provider_is_given(reader *in, point_view *point, void *connection) {
    const setting *entry = connection;
    const key_value *provider = setting_get(entry, "provider", point);
    const key_value *visits = setting_get(entry, "visits", point);
    if (!value_is_given(provider) && !value_is_given(visits)) {
        reader_fail(in, entry->at, entry->path, "missing key \"provider\"");
    }
    if (value_is_given(provider) && value_is_given(visits)) {
        reader_fail(in, check_blame(provider, visits), entry->path,
                    "has both provider and visits; a mobile consumer's providers are its partners");
    }
}

static void check_connection_ends(reader *in, point_view *point, void *connection) {
    const setting *entry = connection;
    const key_value *provider = setting_get(entry, "provider", point);
    const key_value *consumers = consumers_of(entry, point);
    for (size_t i = 0; value_is_given(provider) && i < consumers_count(consumers); i++) {
        if (consumers->as.nodes[i] == provider->as.integer) {
            reader_fail(in, check_blame(consumers, provider), entry->path,
                        "\"%s\" is both provider and consumer; they must be two nodes",
                        provider->spelling->text);
        }
    }
    if (consumers_count(consumers) > 1 && !setting_get(entry, "consumer_id", point)->is_word) {
        const setting *id = setting_at(entry, "consumer_id");
        reader_warn(in, id->at, id->path,
                    "the consumers share this ID, so it cannot tell their responses apart");
    }
}

static bool runs_to(const setting *entry, const setting *other, point_view *point) {
    return consumers_of(entry, point)->as.nodes[0] ==
           setting_get(other, "provider", point)->as.integer;
}

static void refuse_second_pair(reader *in, const setting *pair, const setting *entry,
                               const setting *partner, point_view *point) {
    reader_fail(in, setting_value(pair, point)->spelling->at, pair->path,
                "\"%s\" is already paired with \"%s\", and cannot be in two pairs", partner->name,
                entry->name);
}

/* Every other `pair` that involves one of the two must join the same two. */
static void check_only_pair(reader *in, const setting *entry, const setting *partner,
                            point_view *point) {
    const setting *back = setting_at(partner, "pair");
    const setting *named = consumers_find(in, back, point).entry;
    if (named != NULL && named != entry) {
        refuse_second_pair(in, back, entry, partner, point);
    }
    const setting *rival = consumers_named_by(in, partner, "pair", entry, point);
    if (rival != NULL) {
        refuse_second_pair(in, setting_at(rival, "pair"), entry, partner, point);
    }
}

static void check_pair(reader *in, point_view *point, void *connection) {
    const setting *entry = connection;
    const setting *pair = setting_at(entry, "pair");
    const setting *partner = consumers_find(in, pair, point).entry;
    if (partner == NULL) {
        return;
    }
    position at = setting_value(pair, point)->spelling->at;
    const setting *both[] = {entry, partner};
    for (size_t i = 0; i < 2; i++) {
        if (consumers_count(consumers_of(both[i], point)) > 1) {
            reader_fail(in, at, pair->path,
                        "\"%s\" has several consumers, so it cannot be in a pair", both[i]->name);
        }
    }
    if (!runs_to(entry, partner, point) || !runs_to(partner, entry, point)) {
        reader_fail(in, at, pair->path,
                    "\"%s\" must run the opposite way between the same two nodes as \"%s\"",
                    partner->name, entry->name);
    }
    check_only_pair(in, entry, partner, point);
}

static void check_route(reader *in, point_view *point, void *connection) {
    const setting *route = setting_at(connection, "routed_to");
    const setting *reached = consumers_find(in, route, point).entry;
    if (reached == NULL) {
        return;
    }
    const tree *name = setting_value(route, point)->spelling;
    if (reached == connection) {
        reader_fail(in, name->at, route->path, "\"%s\" is this connection itself; name another",
                    name->text);
    }
    const key_value *provider = setting_get(reached, "provider", point);
    const key_value *consumers = consumers_of(connection, point);
    for (size_t i = 0; i < consumers_count(consumers); i++) {
        if (consumers->as.nodes[i] == provider->as.integer) {
            reader_fail(
                in, name->at, route->path,
                "the provider of \"%s\" is on \"%s\", as this consumer is; they must be two nodes",
                name->text, provider->spelling->text);
        }
    }
}

static void check_demand(reader *in, point_view *point, void *connection) {
    const setting *demand = setting_at(connection, "demand");
    const key_value *every = setting_get(demand, "every", point);
    const key_value *lasts = setting_get(demand, "lasts", point);
    if (!check_both_are_given(in, demand, "every", "lasts", point)) {
        return;
    }
    if (lasts->as.integer >= every->as.integer) {
        reader_fail(in, check_blame(lasts, every), demand->path,
                    "lasts (%s) must be shorter than every (%s)", lasts->spelling->text,
                    every->spelling->text);
    }
    if (lasts->as.integer < 2 * setting_get(connection, "timeout", point)->as.integer) {
        reader_warn(in, lasts->spelling->at, setting_at(demand, "lasts")->path,
                    "%s is less than twice the timeout, so such a demand may be missed",
                    lasts->spelling->text);
    }
}

static void check_switching_times(reader *in, point_view *point, void *connection) {
    check_times_are_reached(in, setting_at(connection, "activate_fsv.at"), point);
    check_times_are_reached(in, setting_at(connection, "test_mode.at"), point);
    check_times_are_reached(in, setting_at(connection, "disable.at"), point);
}

static const section_check checks[] = {
    {"connections", check_provider_is_given},
    {"connections", check_visits},
    {"connections", check_visitor_wiring},
    {"partners", check_partner},
    {"", ids_warn_of_twins},
    {"connections", check_connection_ends},
    {"connections", check_pair},
    {"connections", check_route},
    {"connections", check_demand},
    {"connections", check_switching_times},
    {"connections", check_round_trip},
    {.path = NULL},
};

static bool has_times(reader *in, const setting *key, point_view *point) {
    (void)in;
    return value_is_given(key_beside(key, "at", point));
}

static bool has_visits(reader *in, const setting *key, point_view *point) {
    (void)in;
    return value_is_given(key_beside(key, "visits", point));
}

/* In a pair, the other connection's operator presses the same buttons. */
static bool has_operator(reader *in, const setting *key, point_view *point) {
    const setting *entry = key->parent;
    const setting *partner = consumers_find(in, setting_at(entry, "pair"), point).entry;
    partner = partner != NULL ? partner : consumers_named_by(in, entry, "pair", NULL, point);
    return !key_beside(key, "operator", point)->is_word ||
           (partner != NULL && !setting_get(partner, "operator", point)->is_word);
}

static bool is_mistaken(reader *in, const setting *key, point_view *point) {
    (void)in;
    const setting *entry = setting_entry(key);
    const key_value *expected = setting_value(key, point);
    if (!value_is_given(expected) || expected->is_word) {
        return false;
    }
    const key_value *own = setting_get(entry, key->name, point);
    if (key->key->type == KEY_GUID) {
        scl_guid id = ids_base(entry, point);
        scl_guid expected_id = ids_in_copy(entry, expected->as.guid);
        return memcmp(&id, &expected_id, sizeof id) != 0;
    }
    if (key->key->type == KEY_ID && consumers_count(consumers_of(entry, point)) == 1) {
        return expected->as.integer != ids_number((connection_leg){entry, 0}, key->name, point);
    }
    return !value_equal(key->key, expected, own);
}

static const char needs_visits[] = "without visits";
static const char needs_times[] = "without \"at\"";
static const char no_mistake[] = "while it is what the provider has";

static const unused_rule unused[] = {
    {"connections", OTHER_KIND_KEYS},
    {"connections", "client.call_timeout", kind_takes_key, UNUSED_WARN, UNLESS_KIND},
    {"connections", "client.reconnect_after", kind_takes_key, UNUSED_WARN, UNLESS_KIND},
    {"connections", "client.reconnect_time", kind_takes_key, UNUSED_WARN, UNLESS_KIND},
    {"connections", "round_trip", .answer = UNUSED_LEAVE_TO_CHECK},
    {"connections", "acknowledge_at", has_operator, UNUSED_WARN_IN_LAYOUT,
     "while operator is never"},
    {"connections", "activate_fsv.lasts", has_times, UNUSED_REFUSE, needs_times},
    {"connections", "test_mode.lasts", has_times, UNUSED_REFUSE, needs_times},
    {"connections", "disable.lasts", has_times, UNUSED_REFUSE, needs_times},
    {"connections", "expects.base_id", is_mistaken, UNUSED_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.provider_id", is_mistaken, UNUSED_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.provider_level", is_mistaken, UNUSED_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.data", is_mistaken, UNUSED_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.structure_identifier", is_mistaken, UNUSED_WARN_IN_LAYOUT, no_mistake},
    {"connections", "repeat", has_visits, UNUSED_REFUSE, needs_visits},
    {"connections", "stagger", has_visits, UNUSED_REFUSE, needs_visits},
    {.section = NULL},
};

void warn_of_empty_sections(reader *in, const setting *connection) {
    const char *const *names = WORDS("demand", "activate_fsv", "test_mode", "disable", "expects");
    for (; *names != NULL; names++) {
        const setting *section = setting_at(connection, *names);
        bool is_empty = setting_is_stated(section);
        for (size_t i = 0; i < section->child_count; i++) {
            is_empty = is_empty && !setting_is_stated(&section->children[i]);
        }
        if (is_empty) {
            reader_warn(in, section->at, section->path, "has no effect while it is empty");
        }
    }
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

/* All that an entry's connections have in common. */
static connection_config read_shared(const filling *f, const setting *entry) {
    connection_config shared = {0};
    fill_section(f, entry, &shared);
    shared.operator_ack.never = setting_get(entry, "operator", f->view)->is_word;
    shared.provider = consumers_provider_node(entry, f->view);
    shared.base_id = ids_base(entry, f->view);
    const key_value *expected = setting_get(entry, "expects.base_id", f->view);
    if (value_is_given(expected) && !expected->is_word) {
        shared.expects.base_id = ids_in_copy(entry, expected->as.guid);
    }
    name_structure(&shared.structure, setting_get(entry, "structure_identifier", f->view));
    complete_expected_structure(entry, f->view, &shared);
    shared.pair = fill_reference(f, entry, "pair");
    shared.routed_to = fill_reference(f, entry, "routed_to");
    shared.mapper = mapper_of(entry, f->view);
    fill_kind_fields(f, entry, &shared);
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

static void fill_connections(const filling *f) {
    connection_config *connections = reader_alloc(f->in, f->numbers.count, sizeof *connections);
    const char **paths = reader_alloc(f->in, f->numbers.count, sizeof(const char *));
    series chained = series_find(f->in, f->root, f->view);
    for (uint32_t i = 0; i < f->numbers.count; i++) {
        connection_leg leg = f->numbers.legs[i];
        connection_config *one = &connections[i];
        *one = leg.place == 0 ? read_shared(f, leg.entry) : connections[i - 1];
        one->name = reader_format(f->in, "%s", consumers_name(leg, f->view).text);
        one->consumer = consumers_of(leg.entry, f->view)->as.nodes[leg.place];
        one->provider_id = ids_number(leg, "provider_id", f->view);
        one->consumer_id = ids_number(leg, "consumer_id", f->view);
        one->itinerary = read_itinerary(f, leg);
        one->fed_by = chained.fed_by[i];
        paths[i] = leg.entry->path;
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

const scenario_section connection_section = {checks, unused, fill_connections, "connections"};
