#include "scenario/checks.h"

#include "scenario/consumers.h"
#include "scenario/entry_checks.h"
#include "scenario/ids.h"
#include "scenario/words.h"

/* Each check is a sweep_visitor. Its context is the root or one entry, as its parameter says. */

position check_blame(const key_value *usual, const key_value *other) {
    return other->spelling->at.line == 0 ? other->spelling->at : usual->spelling->at;
}

void check_times_are_reached(reader *in, const setting *times, point_view *point) {
    const key_value *value = setting_value(times, point);
    for (size_t i = 0; i < value->as.times.count; i++) {
        const key_value *duration =
            setting_value(setting_top(setting_entry(times), "duration"), point);
        if (value->as.times.times_ns[i] >= duration->as.integer) {
            const tree *time = value->spelling->kind == TREE_LIST ? value->spelling->items[i].value
                                                                  : value->spelling;
            reader_warn(in, time->at, times->path,
                        "a run ends at %s, so what is set for %s or later never happens",
                        duration->spelling->text, time->text);
            return;
        }
    }
}

static void check_sizes(reader *in, point_view *point, void *root) {
    const setting *nodes = setting_at(root, "nodes");
    const setting *connections = setting_at(root, "connections");
    const setting *loads = setting_at(root, "load");
    if (nodes->child_count > KEYS_MAX_NODES) {
        reader_fail(in, nodes->children[KEYS_MAX_NODES].at, nodes->path, "more than %d nodes",
                    KEYS_MAX_NODES);
    }
    if (connections->child_count + loads->child_count == 0) {
        reader_fail(in, connections->at, "", "nothing to simulate: add connections or load");
    }
    const key_value *topology = setting_get(root, "network.topology", point);
    if (topology->as.integer == TOPOLOGY_DIRECT && nodes->child_count != 2) {
        reader_fail(in, topology->spelling->at, "network.topology",
                    "direct joins two nodes, but there are %zu; use star", nodes->child_count);
    }
}

static void check_estimator(reader *in, point_view *point, void *root) {
    const key_value *engine = setting_get(root, "engine", point);
    if (setting_get(root, "estimator", point)->as.integer == ESTIMATOR_SPLITTING &&
        !words_match(engine->spelling->text, "fast")) {
        reader_fail(
            in, engine->spelling->at, "engine",
            "estimator splitting saves and restores runs, which %s cannot do; use the engine "
            "fast, or the estimator counting",
            engine->spelling->text);
    }
}

static void check_client_total(reader *in, point_view *point, void *root) {
    size_t total = 0;
    const setting *sections[] = {setting_at(root, "connections"), setting_at(root, "load")};
    for (size_t s = 0; s < 2; s++) {
        for (size_t i = 0; i < sections[s]->child_count; i++) {
            const setting *entry = &sections[s]->children[i];
            const setting *size = setting_at(entry, s == 0 ? "consumer" : "clients");
            const key_value *value = setting_value(size, point);
            total += s == 0 ? consumers_count(value) : (size_t)value->as.integer;
            if (total > KEYS_MAX_CLIENTS) {
                reader_fail(in, value->spelling->at, size->path,
                            "the connections and load have more than %d clients in all",
                            KEYS_MAX_CLIENTS);
            }
        }
    }
}

static void check_jitter(reader *in, point_view *point, void *node) {
    const setting *jitter = setting_at(node, "jitter");
    const key_value *value = setting_value(jitter, point);
    if (value->as.delay.kind == SIM_CONSTANT && value->as.delay.constant_ns != 0) {
        reader_warn(in, value->spelling->at, jitter->path,
                    "a constant only shifts the scans; to vary them, write {uniform: [0ms, %s]}",
                    value->spelling->text);
    }
}

static bool provides(const setting *connections, int64_t node, point_view *point) {
    for (size_t i = 0; i < connections->child_count; i++) {
        if (setting_get(&connections->children[i], "provider", point)->as.integer == node) {
            return true;
        }
    }
    return false;
}

static void check_load_ends(reader *in, point_view *point, void *load) {
    const setting *entry = load;
    const key_value *to = setting_get(entry, "to", point);
    const key_value *from = setting_get(entry, "from", point);
    const key_value *kind = setting_get(entry, "kind", point);
    if (from->as.integer == to->as.integer) {
        reader_fail(in, check_blame(to, from), entry->path,
                    "\"%s\" is both from and to; they must be two nodes", to->spelling->text);
    }
    if (kind->as.integer != LOAD_CALL) {
        const setting *method = setting_at(entry, "method");
        if (setting_value(method, point)->as.integer != METHOD_READ_SAFETY_DATA) {
            reader_warn(in, method->at, method->path, "has no effect unless kind is call");
        }
    } else if (!provides(setting_top(entry, "connections"), to->as.integer, point)) {
        reader_fail(in, check_blame(to, kind), path_join(in, entry->path, "to"),
                    "\"%s\" provides no connection, so it has no method to call",
                    to->spelling->text);
    }
}

static void check_load_start(reader *in, point_view *point, void *load) {
    const setting *start = setting_at(load, "start");
    if (setting_value(start, point)->as.integer >=
        setting_value(setting_top(load, "duration"), point)->as.integer) {
        reader_warn(in, start->at, start->path, "a run ends before this load starts");
    }
}

void checks_apply(reader *in, setting *root, const sweep *points) {
    static const struct {
        const char *section;
        sweep_visitor *check;
    } entry_checks[] = {
        {"nodes", check_jitter},
        {"connections", check_connection_ends},
        {"connections", check_pair},
        {"connections", check_route},
        {"connections", check_demand},
        {"connections", check_switching_times},
        {"faults", check_fault_target},
        {"faults", check_fault_timing},
        {"load", check_load_ends},
        {"load", check_load_start},
        {"functions", check_function_targets},
        {"functions", check_function_connections},
    };
    sweep_visit(in, points, check_sizes, root);
    sweep_visit(in, points, check_estimator, root);
    sweep_visit(in, points, check_client_total, root);
    sweep_visit(in, points, ids_warn_of_twins, setting_at(root, "connections"));
    for (size_t c = 0; c < sizeof entry_checks / sizeof entry_checks[0]; c++) {
        setting *section = setting_at(root, entry_checks[c].section);
        for (size_t i = 0; i < section->child_count; i++) {
            sweep_visit(in, points, entry_checks[c].check, &section->children[i]);
        }
    }
}
