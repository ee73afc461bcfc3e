#include "experiments/scenario/wiring/consumers.h"

#include "experiments/input/hints.h"

#include <stdio.h>
#include <string.h>

const key_value *consumers_of(const setting *entry, point_view *point) {
    return setting_get(entry, "consumer", point);
}

size_t consumers_count(const key_value *consumers) {
    return tree_length(consumers->spelling);
}

static bool is_partner(const setting *entry) {
    return strcmp(entry->parent->name, "partners") == 0;
}

connection_name consumers_name(connection_leg leg, point_view *point) {
    const tree *consumers = is_partner(leg.entry) ? NULL : consumers_of(leg.entry, point)->spelling;
    bool is_list = consumers != NULL && consumers->kind == TREE_LIST;
    connection_name name;
    snprintf(name.text, sizeof name.text, "%s%s%s", leg.entry->name, is_list ? "/" : "",
             is_list ? consumers->items[leg.place].value->text : "");
    return name;
}

const setting *consumers_provider(const setting *entry, point_view *point) {
    const key_value *visits = is_partner(entry) ? NULL : setting_get(entry, "visits", point);
    return visits != NULL && value_is_given(visits)
               ? &setting_top(entry, "partners")->children[visits->as.visits[0].partner]
               : entry;
}

uint32_t consumers_provider_node(const setting *entry, point_view *point) {
    const setting *provider = consumers_provider(entry, point);
    return (uint32_t)setting_get(provider, is_partner(provider) ? "node" : "provider", point)
        ->as.integer;
}

int64_t consumers_turn(connection_leg leg, point_view *point) {
    size_t earlier_copies = leg.entry->cell != NULL ? leg.entry->copy_number - 1 : 0;
    return (int64_t)(earlier_copies * consumers_count(consumers_of(leg.entry, point)) + leg.place);
}

static void collect_legs(reader *in, const setting *entry, point_view *point, tree *names) {
    const key_value *consumers = consumers_of(entry, point);
    for (size_t c = 0; c < consumers_count(consumers); c++) {
        const char *name =
            reader_format(in, "%s", consumers_name((connection_leg){entry, c}, point).text);
        tree_put(in, names, (tree_item){name, entry->at, consumers->spelling});
    }
}

void consumers_collect_names(reader *in, const setting *connections, point_view *point,
                             tree *names) {
    for (size_t i = 0; i < connections->child_count; i++) {
        collect_legs(in, &connections->children[i], point, names);
    }
}

static bool is_leg_named(const key_value *consumers, size_t place, const char *node) {
    return consumers->spelling->kind == TREE_LIST &&
           strcmp(node, consumers->spelling->items[place].value->text) == 0;
}

/* Some connections of one entry, in a row. */
typedef struct {
    connection_leg first;
    size_t count;
} connection_legs;

static void add_legs(reader *in, connection_group *group, connection_legs more) {
    for (size_t i = 0; i < more.count; i++) {
        group->legs = reader_grow(in, group->legs, group->count, sizeof *group->legs);
        group->legs[group->count++] = (connection_leg){more.first.entry, more.first.place + i};
    }
}

static connection_legs find_legs(reader *in, const setting *reference, const tree *name,
                                 point_view *point) {
    const setting *connections = setting_top(reference, "connections");
    size_t length = strcspn(name->text, "/");
    const setting *entry = setting_entry_named(connections, name->text, length);
    if (entry != NULL) {
        const key_value *consumers = consumers_of(entry, point);
        if (name->text[length] == '\0') {
            return (connection_legs){{entry, 0}, consumers_count(consumers)};
        }
        for (size_t place = 0; place < consumers_count(consumers); place++) {
            if (is_leg_named(consumers, place, name->text + length + 1)) {
                return (connection_legs){{entry, place}, 1};
            }
        }
    }
    tree *names = tree_create(in, TREE_MAP, name->at);
    consumers_collect_names(in, connections, point, names);
    reader_fail(in, name->at, reference->path, "unknown connection %s%s",
                reader_quote(in, name->text), words_hint(in, name->text, tree_keys(in, names)));
}

connection_leg consumers_find(reader *in, const setting *reference, point_view *point) {
    const tree *name = setting_value(reference, point)->spelling;
    if (name == NULL) {
        return (connection_leg){0};
    }
    connection_leg leg = find_legs(in, reference, name, point).first;
    if (strchr(name->text, '/') == NULL &&
        consumers_of(leg.entry, point)->spelling->kind == TREE_LIST) {
        tree *legs = tree_create(in, TREE_MAP, name->at);
        collect_legs(in, leg.entry, point, legs);
        reader_fail(in, name->at, reference->path,
                    "\"%s\" has a connection for each consumer; use %s", leg.entry->name,
                    words_list(in, tree_keys(in, legs)));
    }
    return leg;
}

const setting *consumers_named_by(reader *in, const setting *entry, const char *key,
                                  const setting *except, point_view *point) {
    for (size_t i = 0; i < entry->referrer_count; i++) {
        const setting *reference = entry->referrers[i];
        const setting *other = reference->parent;
        if (other->parent == entry->parent && other != except &&
            strcmp(reference->name, key) == 0 &&
            consumers_find(in, reference, point).entry == entry) {
            return other;
        }
    }
    return NULL;
}

connection_group consumers_find_group(reader *in, const setting *reference, const tree *names,
                                      point_view *point) {
    connection_group group = {0};
    for (size_t n = 0; n < tree_length(names); n++) {
        add_legs(in, &group, find_legs(in, reference, tree_element(names, n), point));
    }
    return group;
}

connection_numbers consumers_number(reader *in, const setting *connections, point_view *point) {
    uint32_t *firsts = reader_alloc(in, connections->child_count, sizeof *firsts);
    connection_group all = {0};
    for (size_t i = 0; i < connections->child_count; i++) {
        const setting *entry = &connections->children[i];
        firsts[i] = (uint32_t)all.count;
        add_legs(in, &all,
                 (connection_legs){{entry, 0}, consumers_count(consumers_of(entry, point))});
    }
    return (connection_numbers){firsts, all.legs, (uint32_t)all.count};
}

uint32_t consumers_index(const connection_numbers *numbers, connection_leg leg) {
    return numbers->firsts[leg.entry - leg.entry->parent->children] + (uint32_t)leg.place;
}
