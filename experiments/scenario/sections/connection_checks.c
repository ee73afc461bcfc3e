#include "experiments/scenario/sections/consumers.h"
#include "experiments/scenario/sections/entry_checks.h"

void check_provider_is_given(reader *in, point_view *point, void *connection) {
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

void check_connection_ends(reader *in, point_view *point, void *connection) {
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

void check_pair(reader *in, point_view *point, void *connection) {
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

void check_route(reader *in, point_view *point, void *connection) {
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

void check_demand(reader *in, point_view *point, void *connection) {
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

void check_switching_times(reader *in, point_view *point, void *connection) {
    check_times_are_reached(in, setting_at(connection, "activate_fsv.at"), point);
    check_times_are_reached(in, setting_at(connection, "test_mode.at"), point);
    check_times_are_reached(in, setting_at(connection, "disable.at"), point);
}
