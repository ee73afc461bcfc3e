/* The section `functions`: each safety function's connections and targets. */
#include "experiments/input/hints.h"
#include "experiments/scenario/sections/section.h"
#include "experiments/scenario/wiring/series.h"

static void check_function_targets(reader *in, point_view *point, void *function) {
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
static void check_function_connections(reader *in, point_view *point, void *function) {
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

static void check_series(reader *in, point_view *point, void *root) {
    series_find(in, root, point);
}

static const section_check checks[] = {
    {"functions", check_function_targets},
    {"functions", check_function_connections},
    {"", check_series},
    {.path = NULL},
};

/* The unit of a target, with its size in ms or per hour. It has no name if there is no target. */
static results_unit typed_unit(const filling *f, const setting *entry, const char *key,
                               dimension kind) {
    const key_value *target = setting_get(entry, key, f->view);
    quantity one;
    if (!value_is_given(target) || !quantity_parse(target->spelling->text, kind, &one)) {
        return (results_unit){0};
    }
    one.amount = (decimal){1, kind == DIMENSION_TIME ? 3 : 0};
    return (results_unit){quantity_unit_name(one),
                          kind == DIMENSION_TIME ? quantity_number(one) : quantity_per_hour(one)};
}

static void finish_function(const filling *f, const setting *entry, void *config) {
    function_config *function = config;
    function->response_time_unit = typed_unit(f, entry, "response_time", DIMENSION_TIME);
    function->spurious_trips_unit = typed_unit(f, entry, "spurious_trips", DIMENSION_FREQUENCY);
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

static void fill_functions(const filling *f) {
    f->point->functions = fill_entries(f, "functions", sizeof(function_config), finish_function,
                                       &f->point->function_count);
}

const scenario_section function_section = {checks, .fill = fill_functions};
