#include "experiments/scenario/sections/entry_checks.h"
#include "experiments/scenario/sections/filling.h"

#include <stdlib.h>

/* Its value; or, for a link that leaves it out, the network's. */
static const key_value *inherited(const setting *link, const char *path, point_view *point) {
    const key_value *own = setting_get(link, path, point);
    return value_is_given(own) ? own : setting_get(setting_top(link, "network"), path, point);
}

static void check_burst_pair(reader *in, const setting *link, const char *start, const char *end,
                             point_view *point) {
    const setting *keys[] = {setting_at(link, start), setting_at(link, end)};
    for (size_t i = 0; i < 2; i++) {
        const key_value *value = setting_value(keys[i], point);
        if (value_is_given(value) && !value->is_word &&
            !value_is_given(inherited(link, i == 0 ? end : start, point))) {
            reader_fail(in, value->spelling->at, keys[i]->parent->path,
                        "missing key \"%s\", which goes with %s", keys[1 - i]->name, keys[i]->name);
        }
    }
}

void check_burst(reader *in, point_view *point, void *link) {
    const key_value *every = setting_get(link, "burst.every", point);
    const key_value *enter = setting_get(link, "burst.enter", point);
    if (value_is_given(every) && value_is_given(enter)) {
        reader_fail(in, check_blame(enter, every), setting_at(link, "burst")->path,
                    "give every and lasts, or enter and leave, but not both");
    }
    check_burst_pair(in, link, "burst.every", "burst.lasts", point);
    check_burst_pair(in, link, "burst.enter", "burst.leave", point);
}

void check_gates(reader *in, point_view *point, void *port) {
    const setting *gates = setting_at(port, "gates");
    const key_value *list = setting_get(gates, "list", point);
    const key_value *window[] = {setting_get(gates, "cycle", point),
                                 setting_get(gates, "safety_window", point)};
    for (size_t i = 0; value_is_given(list) && i < 2; i++) {
        if (value_is_given(window[i]) && !window[i]->is_word) {
            reader_fail(in, check_blame(window[i], list), gates->path,
                        "give cycle and safety_window, or list, but not both");
        }
    }
}

void check_nagle(reader *in, point_view *point, void *tcp) {
    const setting *nagle = setting_at(tcp, "nagle");
    if (setting_value(nagle, point)->as.integer != 0 &&
        !setting_is_stated(setting_at(tcp, "split_writes"))) {
        reader_warn(
            in, setting_value(nagle, point)->spelling->at, nagle->path,
            "stalls a single call only where a message is written in parts; see split_writes");
    }
}

void check_handover(reader *in, point_view *point, void *wifi) {
    const setting *every = setting_at(wifi, "handover.every");
    const key_value *value = setting_value(every, point);
    if (check_both_are_given(in, every->parent, "every", "lasts", point) &&
        value->as.delay.kind == SIM_CONSTANT && value->as.delay.constant_ns == 0) {
        reader_warn(in, value->spelling->at, every->path, "with 0, there is no handover at all");
    }
}

static _Noreturn void refuse(const filling *f, const topology_problem *problem) {
    static const char *const paths[] = {[TOPOLOGY_IN_SHAPE] = "network.topology",
                                        [TOPOLOGY_IN_GATES] = "network.switch.gates",
                                        [TOPOLOGY_IN_NODE] = "nodes",
                                        [TOPOLOGY_IN_SWITCH] = "network.switches",
                                        [TOPOLOGY_IN_LINK] = "network.links",
                                        [TOPOLOGY_IN_STATION] = "network.wifi.stations",
                                        [TOPOLOGY_IN_OUTAGE] = "faults"};
    const setting *cause =
        problem->part == TOPOLOGY_IN_OUTAGE
            ? setting_at(fill_link_faults(f)[problem->index], "link")
            : setting_scope(setting_at(f->root, paths[problem->part]), problem->index);
    const tree *value = setting_value(cause, f->view)->spelling;
    if (value != NULL && problem->part == TOPOLOGY_IN_STATION) {
        value = tree_element(value, problem->index);
    }
    reader_fail(f->in, value != NULL ? value->at : cause->at, cause->path, "%s",
                problem->error.text);
}

typedef struct {
    const setting *root;
    point_view *view;
    const sim_network *network;
} built_network;

/* The way between two nodes on one switch has two links, and an entry sets only the first. */
static void warn_of_half_links(reader *in, void *context) {
    const built_network *built = context;
    const sim_network *network = built->network;
    const setting *nodes = setting_at(built->root, "nodes");
    for (size_t i = 0; i < network->link_count; i++) {
        const sim_link *link = &network->links[i];
        const setting *entry = setting_child(setting_at(built->root, "network.links"), link->name);
        if (entry == NULL || link->is_wireless || link->ends[0] >= network->host_count ||
            link->ends[1] < network->host_count) {
            continue;
        }
        const tree *ends = setting_get(entry, "between", built->view)->spelling;
        const char *own = ends->items[0].value->text, *other = ends->items[1].value->text;
        if (setting_child(nodes, own) != NULL && setting_child(nodes, other) != NULL) {
            reader_warn(in, ends->at, entry->path,
                        "no cable joins the two, so this sets the link of \"%s\" for all its "
                        "traffic, and has no effect on that of \"%s\"; write between: [%s, %s]",
                        own, other, own,
                        network->switch_list[link->ends[1] - network->host_count].name);
        }
    }
}

void check_network(reader *in, point_view *view, void *root) {
    const key_value *engine = setting_get(root, "engine", view);
    scenario_point point = {.engine = engine->spelling->text};
    filling f = {in, root, view, .point = &point};
    fill_network(&f);
    const setting *nodes = setting_at(root, "nodes");
    topology_problem problem = {0};
    sim_network *network = topology_build_checked(&point.network, tree_keys(in, nodes->written),
                                                  (uint32_t)nodes->child_count, &problem);
    if (network == NULL) {
        refuse(&f, &problem);
    }
    const char *refusal = sim_engine_refusal(scenario_point_engine(&point), network);
    bool is_done = reader_try(in, warn_of_half_links, &(built_network){root, view, network});
    free(network);
    if (!is_done) {
        reader_fail_again(in);
    }
    if (refusal != NULL) {
        bool is_fast = scenario_point_engine(&point) == &sim_fast_engine;
        const char *advice = SIM_HAS_NS3 ? "; use ns3" : ". It needs ns3, but " SCENARIO_NS3_ADVICE;
        reader_fail(in, engine->spelling->at, "engine", "%s cannot model this network, since %s%s",
                    point.engine, refusal, is_fast ? advice : "");
    }
}
