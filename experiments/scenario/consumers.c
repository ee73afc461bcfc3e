#include "scenario/consumers.h"

#include "scenario/words.h"

#include <stdio.h>
#include <string.h>

const key_value *consumers_of(const setting *entry, point_view *point) {
    return setting_get(entry, "consumer", point);
}

size_t consumers_count(const key_value *consumers) {
    return consumers->spelling->kind == TREE_LIST ? consumers->spelling->count : 1;
}

connection_name consumers_name(connection_leg leg, point_view *point) {
    const tree *consumers = consumers_of(leg.entry, point)->spelling;
    bool is_list = consumers->kind == TREE_LIST;
    connection_name name;
    snprintf(name.text, sizeof name.text, "%s%s%s", leg.entry->name, is_list ? "/" : "",
             is_list ? consumers->items[leg.place].value->text : "");
    return name;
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

connection_legs consumers_find_all(reader *in, const setting *reference, const tree *name,
                                   point_view *point) {
    const setting *connections = setting_top(setting_entry(reference), "connections");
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
    connection_leg leg = consumers_find_all(in, reference, name, point).first;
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

connection_numbers consumers_number(reader *in, const setting *connections, point_view *point) {
    uint32_t *firsts = reader_alloc(in, connections->child_count, sizeof *firsts);
    size_t count = 0;
    for (size_t i = 0; i < connections->child_count; i++) {
        firsts[i] = (uint32_t)count;
        count += consumers_count(consumers_of(&connections->children[i], point));
    }
    return (connection_numbers){firsts, (uint32_t)count};
}

uint32_t consumers_index(const connection_numbers *numbers, connection_leg leg) {
    return numbers->firsts[leg.entry - leg.entry->parent->children] + (uint32_t)leg.place;
}
