#include "scenario/filling.h"

static void finish_function(const filling *f, const setting *entry, void *config) {
    function_config *function = config;
    const setting *reference = setting_at(entry, "connections");
    const tree *names = setting_value(reference, f->view)->spelling;
    function_hop *hops = reader_alloc(f->in, names->count, sizeof *hops);
    uint32_t *connections = NULL;
    for (size_t h = 0; h < names->count; h++) {
        connection_group hop =
            consumers_find_group(f->in, reference, names->items[h].value, f->view);
        hops[h].connection_count = (uint32_t)hop.count;
        for (size_t i = 0; i < hop.count; i++) {
            connections =
                reader_grow(f->in, connections, function->connection_count, sizeof *connections);
            connections[function->connection_count++] = consumers_index(&f->numbers, hop.legs[i]);
        }
    }
    function->connections = connections;
    for (size_t h = 0; h < names->count; h++) {
        hops[h].connections = connections;
        connections += hops[h].connection_count;
    }
    function->hops = hops;
    function->hop_count = (uint32_t)names->count;
}

void fill_functions(const filling *f) {
    f->point->functions = fill_entries(f, "functions", sizeof(function_config), finish_function,
                                       &f->point->function_count);
}
