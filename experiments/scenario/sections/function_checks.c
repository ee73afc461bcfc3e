#include "experiments/input/words.h"
#include "experiments/scenario/sections/consumers.h"
#include "experiments/scenario/sections/entry_checks.h"

void check_function_targets(reader *in, point_view *point, void *function) {
    const setting *entry = function;
    const char **targets = reader_alloc(in, entry->child_count + 1, sizeof *targets);
    size_t count = 0;
    for (const setting *key = entry->children; key < entry->children + entry->child_count; key++) {
        if (key->key->is_requirement) {
            if (value_is_given(setting_value(key, point))) {
                return;
            }
            targets[count++] = key->name;
        }
    }
    reader_fail(in, entry->at, entry->path, "requires nothing; add %s", words_list(in, targets));
}

/* A connection that came twice would count its time with process values twice. */
void check_function_connections(reader *in, point_view *point, void *function) {
    const setting *reference = setting_at(function, "connections");
    const tree *names = setting_value(reference, point)->spelling;
    tree *seen = tree_create(in, TREE_MAP, names->at);
    for (size_t h = 0; h < names->count; h++) {
        const tree *name = names->items[h].value;
        connection_group hop = consumers_find_group(in, reference, name, point);
        for (size_t i = 0; i < hop.count; i++) {
            const char *full_name =
                reader_format(in, "%s", consumers_name(hop.legs[i], point).text);
            if (tree_find(seen, full_name) != NULL) {
                reader_fail(in, name->at, reference->path, "\"%s\" is in the list twice",
                            full_name);
            }
            tree_append(in, seen, (tree_item){full_name, name->at, name});
        }
    }
}
