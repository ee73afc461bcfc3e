#include "experiments/scenario/sections/checks.h"

#include "experiments/input/words.h"
#include "experiments/scenario/sections/entry_checks.h"
#include "experiments/scenario/sections/ids.h"
#include "experiments/scenario/sections/round_trip_check.h"
#include "experiments/scenario/sections/series.h"

#include <string.h>

/* Each check is a sweep_visitor. Its context is the root or one entry, as its parameter says. */

position check_blame(const key_value *usual, const key_value *other) {
    return other->spelling->at.line == 0 ? other->spelling->at : usual->spelling->at;
}

bool check_time_is_reached(reader *in, const setting *key, const tree *time, int64_t time_ns,
                           point_view *point) {
    if (time_ns == 0) {
        return true;
    }
    const key_value *duration = setting_value(setting_top(key, "duration"), point);
    if (time_ns >= duration->as.integer) {
        reader_warn(in, time->at, key->path,
                    "a run ends at %s, so what is set for %s or later never happens",
                    duration->spelling->text, time->text);
    }
    return time_ns < duration->as.integer;
}

void check_times_are_reached(reader *in, const setting *times, point_view *point) {
    const key_value *value = setting_value(times, point);
    for (size_t i = 0; i < value->as.times.count; i++) {
        if (!check_time_is_reached(in, times, tree_element(value->spelling, i),
                                   value->as.times.times_ns[i], point)) {
            return;
        }
    }
}

static void check_phase(reader *in, point_view *point, void *entry) {
    const setting *phase = setting_at(entry, "phase");
    const key_value *value = setting_value(phase, point);
    check_time_is_reached(in, phase, value->spelling, value->as.integer, point);
}

bool check_both_are_given(reader *in, const setting *section, const char *first, const char *second,
                          point_view *point) {
    const key_value *one = setting_get(section, first, point);
    const key_value *other = setting_get(section, second, point);
    if (value_is_given(one) != value_is_given(other)) {
        reader_fail(in, (value_is_given(one) ? one : other)->spelling->at, section->path,
                    "missing key \"%s\"; a %s needs %s and %s",
                    value_is_given(one) ? second : first, section->name, first, second);
    }
    return value_is_given(one);
}

const setting *check_user_of_node(const setting *nodes, int64_t node, const char *path,
                                  const setting *except, point_view *point) {
    const setting *entry = &nodes->children[node];
    for (size_t i = 0; i < entry->referrer_count; i++) {
        const setting *reference = entry->referrers[i];
        if (strcmp(reference->key->path, path) != 0 || reference->parent == except) {
            continue;
        }
        const key_value *value = setting_value(reference, point);
        if (value_is_given(value) && value->as.integer == node) {
            return reference->parent;
        }
    }
    return NULL;
}

static void check_sizes(reader *in, point_view *point, void *root) {
    const setting *nodes = setting_at(root, "nodes");
    const setting *connections = setting_at(root, "connections");
    const setting *loads = setting_at(root, "load");
    if (connections->child_count + loads->child_count + setting_at(root, "saws")->child_count ==
        0) {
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

static void check_jitter(reader *in, point_view *point, void *node) {
    const setting *jitter = setting_at(node, "jitter");
    const key_value *value = setting_value(jitter, point);
    if (value->as.delay.kind == SIM_CONSTANT && value->as.delay.constant_ns != 0) {
        reader_warn(in, value->spelling->at, jitter->path,
                    "a constant only shifts the scans; to vary them, write {uniform: [0ms, %s]}",
                    value->spelling->text);
    }
}

static void check_splitting_has_a_use(reader *in, point_view *point, void *root) {
    const setting *estimator = setting_at(root, "estimator");
    const setting *functions = setting_at(root, "functions");
    bool has_use = setting_value(estimator, point)->as.integer != ESTIMATOR_SPLITTING;
    for (size_t i = 0; !has_use && i < functions->child_count; i++) {
        has_use = setting_is_stated(setting_at(&functions->children[i], "spurious_trips"));
    }
    if (!has_use) {
        reader_warn(in, estimator->at, estimator->path,
                    "splitting has no effect unless a function has spurious_trips");
    }
}

static void check_series(reader *in, point_view *point, void *root) {
    series_find(in, root, point);
}

/* Each may rely on those before it. */
static const struct {
    /* Entries, each of which is checked; or else a section. */
    const char *path;
    sweep_visitor *check;
} checks[] = {
    {"", check_sizes},
    {"", check_estimator},
    {"", check_splitting_has_a_use},
    {"nodes", check_jitter},
    {"nodes", check_phase},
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
    {"faults", check_fault_keys},
    {"faults", check_fault_target},
    {"faults", check_fault_timing},
    {"faults", check_phase},
    {"load", check_load_ends},
    {"load", check_load_start},
    {"saws", check_saw},
    {"saws", check_phase},
    {"script", check_script_action},
    {"functions", check_function_targets},
    {"functions", check_function_connections},
    {"", check_series},
    {"network", check_burst},
    {"network.links", check_burst},
    {"network.switch", check_gates},
    {"network.switches", check_gates},
    {"network.tcp", check_nagle},
    {"network.wifi", check_handover},
    {"", check_network},
};

void checks_apply(reader *in, setting *root, const sweep *points) {
    for (size_t c = 0; c < sizeof checks / sizeof checks[0]; c++) {
        setting *section = setting_section(root, checks[c].path);
        for (size_t i = 0; i < setting_scope_count(section); i++) {
            in->busy_at = setting_scope(section, i)->at;
            sweep_check(in, points, checks[c].check, setting_scope(section, i));
        }
    }
}
