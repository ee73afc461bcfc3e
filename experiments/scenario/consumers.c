#include "scenario/consumers.h"

const key_value *consumers_of(const setting *entry, point_view *point) {
    return setting_get(entry, "consumer", point);
}

size_t consumers_count(const key_value *consumers) {
    return consumers->spelling->kind == TREE_LIST ? consumers->spelling->count : 1;
}

const char *consumers_connection_name(reader *in, const setting *entry, const key_value *consumers,
                                      size_t index) {
    if (consumers->spelling->kind != TREE_LIST) {
        return entry->name;
    }
    return reader_format(in, "%s/%s", entry->name, consumers->spelling->items[index].value->text);
}
