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

/* `suffix` is what a name has after its entry's: nothing, or a slash and a node. */
static bool is_leg_named(const key_value *consumers, size_t place, const char *suffix) {
    if (consumers->spelling->kind != TREE_LIST) {
        return *suffix == '\0';
    }
    return *suffix == '/' && strcmp(suffix + 1, consumers->spelling->items[place].value->text) == 0;
}

connection_leg consumers_find(reader *in, const setting *reference, point_view *point) {
    const tree *name = setting_value(reference, point)->spelling;
    if (name == NULL) {
        return (connection_leg){0};
    }
    const setting *connections = setting_top(setting_entry(reference), "connections");
    size_t length = strcspn(name->text, "/");
    for (size_t i = 0; i < connections->child_count; i++) {
        const setting *entry = &connections->children[i];
        if (strncmp(entry->name, name->text, length) != 0 || entry->name[length] != '\0') {
            continue;
        }
        const key_value *consumers = consumers_of(entry, point);
        for (size_t place = 0; place < consumers_count(consumers); place++) {
            if (is_leg_named(consumers, place, name->text + length)) {
                return (connection_leg){entry, place};
            }
        }
        if (name->text[length] == '\0') {
            tree *legs = tree_create(in, TREE_MAP, name->at);
            collect_legs(in, entry, point, legs);
            reader_fail(in, name->at, reference->path,
                        "\"%s\" has a connection for each consumer; use %s", entry->name,
                        words_list(in, tree_keys(in, legs)));
        }
    }
    tree *names = tree_create(in, TREE_MAP, name->at);
    consumers_collect_names(in, connections, point, names);
    reader_fail(in, name->at, reference->path, "unknown connection %s%s",
                reader_quote(in, name->text), words_hint(in, name->text, tree_keys(in, names)));
}

uint32_t consumers_connection_index(connection_leg leg, point_view *point) {
    size_t index = leg.place;
    for (const setting *before = leg.entry->parent->children; before < leg.entry; before++) {
        index += consumers_count(consumers_of(before, point));
    }
    return (uint32_t)index;
}
