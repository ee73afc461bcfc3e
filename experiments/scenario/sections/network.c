/* `network`, with its single switches and links, and the outages of those. */
#include "experiments/scenario/sections/section.h"

static bool is_given(const filling *f, const setting *section, const char *path) {
    return value_is_given(setting_get(section, path, f->view));
}

static const char *const *names_in(const filling *f, const key_value *value, size_t *count) {
    *count = value_is_given(value) ? tree_length(value->spelling) : 0;
    const char **names = reader_alloc(f->in, *count, sizeof(const char *));
    for (size_t i = 0; i < *count; i++) {
        names[i] = tree_element(value->spelling, i)->text;
    }
    return *count != 0 ? names : NULL;
}

static void read_ends(const key_value *value, const char *ends[2]) {
    for (size_t i = 0; i < tree_length(value->spelling); i++) {
        ends[i] = tree_element(value->spelling, i)->text;
    }
}

/* One way of giving bursts replaces the other where that is inherited. */
static void finish_burst(const filling *f, const setting *link, sim_burst_settings *burst) {
    if (is_given(f, link, "burst.every")) {
        burst->enter = 0;
    } else if (is_given(f, link, "burst.enter")) {
        burst->mean_gap_ns = 0;
    }
    burst->mean_length_ns = burst->mean_gap_ns != 0 ? burst->mean_length_ns : 0;
    burst->leave = burst->enter != 0 ? burst->leave : 0;
}

/* Likewise a window replaces an inherited list. */
static void finish_gates(const filling *f, const setting *port, sim_gate_settings *gates) {
    const key_value *list = setting_get(port, "gates.list", f->view);
    if (value_is_given(list)) {
        gates->entries = list->as.gates;
        gates->entry_count = list->spelling->count;
    } else if (is_given(f, port, "gates.cycle") || is_given(f, port, "gates.safety_window")) {
        gates->entries = NULL;
        gates->entry_count = 0;
    }
    if (setting_get(port, "gates.guard_band", f->view)->is_word) {
        gates->guard_band_ns = SIM_FULL_FRAME_GUARD;
    }
}

static void finish_switch(const filling *f, const setting *entry, void *config) {
    topology_switch *self = config;
    self->settings = f->point->network.switches;
    self->window = f->point->network.window;
    fill_section(f, entry, self);
    finish_gates(f, entry, &self->settings.gates);
    self->settings.clears_priority = setting_get(entry, "keep_priority", f->view)->as.integer == 0;
    self->nodes = names_in(f, setting_get(entry, "nodes", f->view), &self->node_count);
}

static void finish_link(const filling *f, const setting *entry, void *config) {
    topology_link *self = config;
    self->settings = f->point->network.link;
    fill_section(f, entry, self);
    finish_burst(f, entry, &self->settings.burst);
    read_ends(setting_get(entry, "between", f->view), self->ends);
}

/* The entries of `faults` that take a link down, in the order of their outages. Ends with NULL. */
static const setting *const *link_faults(const filling *f) {
    const setting *faults = setting_at(f->root, "faults");
    const setting **found = reader_alloc(f->in, faults->child_count + 1, sizeof(const setting *));
    size_t count = 0;
    for (size_t i = 0; i < faults->child_count; i++) {
        if (fault_kind_of(&faults->children[i], f->view)->mechanism == FAULT_BY_NETWORK) {
            found[count++] = &faults->children[i];
        }
    }
    return found;
}

static topology_outage read_outage(const filling *f, const setting *fault) {
    const sim_delay for_good = {.kind = SIM_CONSTANT, .constant_ns = SIM_LONGEST_NS};
    const key_value *lasts = setting_get(fault, "lasts", f->view);
    time_list times = setting_get(fault, "at", f->view)->as.times;
    topology_outage outage = {.name = fault->name,
                              .at_ns = times.times_ns,
                              .at_count = times.count,
                              .rate_hz = setting_get(fault, "rate", f->view)->as.real,
                              .lasts = value_is_given(lasts) ? lasts->as.delay : for_good};
    read_ends(setting_get(fault, "link", f->view), outage.link);
    return outage;
}

static void fill_outages(const filling *f, topology_config *network) {
    topology_outage *outages = NULL;
    for (const setting *const *fault = link_faults(f); *fault != NULL; fault++) {
        outages = reader_grow(f->in, outages, network->outage_count, sizeof *outages);
        outages[network->outage_count++] = read_outage(f, *fault);
    }
    network->outages = outages;
}

static void fill_network(const filling *f) {
    const setting *section = setting_at(f->root, "network");
    topology_config *network = &f->point->network;
    fill_section(f, section, f->point);
    finish_gates(f, setting_at(section, "switch"), &network->switches.gates);
    network->hosts_ignore_priority =
        setting_get(section, "host_priority", f->view)->as.integer == 0;
    if (network->kind == TOPOLOGY_WIFI) {
        network->stations =
            names_in(f, setting_get(section, "wifi.stations", f->view), &network->station_count);
    }
    uint32_t count = 0;
    network->switch_list =
        fill_entries(f, "network.switches", sizeof(topology_switch), finish_switch, &count);
    network->switch_count = count;
    network->links = fill_entries(f, "network.links", sizeof(topology_link), finish_link, &count);
    network->link_count = count;
    /* Last, since a link may inherit a length of bursts that the network itself has no use for. */
    finish_burst(f, section, &network->link.burst);
    fill_outages(f, network);
}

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

static void check_burst(reader *in, point_view *point, void *link) {
    const key_value *every = setting_get(link, "burst.every", point);
    const key_value *enter = setting_get(link, "burst.enter", point);
    if (value_is_given(every) && value_is_given(enter)) {
        reader_fail(in, check_blame(enter, every), setting_at(link, "burst")->path,
                    "give every and lasts, or enter and leave, but not both");
    }
    check_burst_pair(in, link, "burst.every", "burst.lasts", point);
    check_burst_pair(in, link, "burst.enter", "burst.leave", point);
}

static void check_gates(reader *in, point_view *point, void *port) {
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

static void check_nagle(reader *in, point_view *point, void *tcp) {
    const setting *nagle = setting_at(tcp, "nagle");
    if (setting_value(nagle, point)->as.integer != 0 &&
        !setting_is_stated(setting_at(tcp, "split_writes"))) {
        reader_warn(
            in, setting_value(nagle, point)->spelling->at, nagle->path,
            "stalls a single call only where a message is written in parts; see split_writes");
    }
}

static void check_handover(reader *in, point_view *point, void *wifi) {
    const setting *every = setting_at(wifi, "handover.every");
    const key_value *value = setting_value(every, point);
    if (check_both_are_given(in, every->parent, "every", "lasts", point) &&
        delay_is_zero(&value->as.delay)) {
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
            ? setting_at(link_faults(f)[problem->index], "link")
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

/* Fails where the network cannot be built, or the engine cannot model it. */
static void check_network(reader *in, point_view *view, void *root) {
    const key_value *engine = setting_get(root, "engine", view);
    scenario_point point = {.engine = engine->spelling->text};
    filling f = {in, root, view, .point = &point};
    fill_network(&f);
    const setting *nodes = setting_at(root, "nodes");
    topology_problem problem = {0};
    base_arena scratch = {0};
    sim_network *network = topology_build(&scratch, &point.network, tree_keys(in, nodes->written),
                                          (uint32_t)nodes->child_count, &problem);
    if (network == NULL) {
        arena_clear(&scratch);
        refuse(&f, &problem);
    }
    const char *refusal = sim_engine_refusal(scenario_point_engine(&point), network);
    bool is_done = reader_try(in, warn_of_half_links, &(built_network){root, view, network});
    arena_clear(&scratch);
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

static const section_check checks[] = {
    {"network", check_burst},
    {"network.links", check_burst},
    {"network.switch", check_gates},
    {"network.switches", check_gates},
    {"network.tcp", check_nagle},
    {"network.wifi", check_handover},
    {"", check_network},
    {.path = NULL},
};

static int64_t topology_of(const setting *key, point_view *point) {
    return setting_value(setting_top(key, "network.topology"), point)->as.integer;
}

/* Whether any entry under `section`, shared or in a cell, has one of the choices from `least` on
 * for the key at `path`. */
static bool any_has(const setting *key, const char *section, const char *path, int64_t least,
                    point_view *point) {
    const setting *cells = setting_top(key, "cells");
    for (size_t c = 0; c <= cells->child_count; c++) {
        const setting *entries =
            setting_at(c != 0 ? &cells->children[c - 1] : cells->parent, section);
        for (size_t i = 0; i < entries->child_count; i++) {
            const key_value *value = setting_get(&entries->children[i], path, point);
            if (value_is_given(value) && (least == 0 || value->as.integer >= least)) {
                return true;
            }
        }
    }
    return false;
}

static bool has_standby_links(reader *in, const setting *key, point_view *point) {
    (void)in;
    return topology_of(key, point) == TOPOLOGY_RING ||
           any_has(key, "network.links", "standby", true, point);
}

static bool has_switches(reader *in, const setting *key, point_view *point) {
    (void)in;
    return topology_of(key, point) != TOPOLOGY_DIRECT;
}

static bool is_wifi(reader *in, const setting *key, point_view *point) {
    (void)in;
    return topology_of(key, point) == TOPOLOGY_WIFI;
}

static bool has_radio(reader *in, const setting *key, point_view *point) {
    return is_wifi(in, key, point) ||
           any_has(key, "network.switches", "kind", SIM_ACCESS_POINT, point);
}

static bool any_port_is(const setting *key, sim_scheduling least, point_view *point) {
    return setting_value(setting_top(key, "network.switch.scheduling"), point)->as.integer >=
               least ||
           any_has(key, "network.switches", "scheduling", least, point);
}

static bool has_gated_ports(reader *in, const setting *key, point_view *point) {
    (void)in;
    return any_port_is(key, SIM_GATED, point);
}

bool has_classes(reader *in, const setting *key, point_view *point) {
    (void)in;
    return any_port_is(key, SIM_PRIORITY, point);
}

static bool is_gated(reader *in, const setting *key, point_view *point) {
    (void)in;
    const key_value *own = setting_get(setting_entry(key), "scheduling", point);
    const key_value *usual = setting_value(setting_top(key, "network.switch.scheduling"), point);
    return (value_is_given(own) ? own : usual)->as.integer == SIM_GATED;
}

static bool has_bursts(reader *in, const setting *key, point_view *point) {
    (void)in;
    const setting *usual = setting_top(key, "network.burst");
    return value_is_given(key_beside(key, "every", point)) ||
           value_is_given(key_beside(key, "enter", point)) ||
           value_is_given(setting_get(usual, "every", point)) ||
           value_is_given(setting_get(usual, "enter", point)) ||
           (key->parent == usual && (any_has(key, "network.links", "burst.every", 0, point) ||
                                     any_has(key, "network.links", "burst.enter", 0, point)));
}

static const char needs_standby[] = "without a ring or a standby link";
static const char needs_wifi[] = "unless topology is wifi";
static const char needs_gated[] = "unless scheduling is gated";
static const char needs_bursts[] = "without every or enter";

static const unused_rule unused[] = {
    {"network", "recovery", has_standby_links, UNUSED_WARN, needs_standby},
    {"network", "switch_back", has_standby_links, UNUSED_WARN, needs_standby},
    {"network", "host_priority", has_classes, UNUSED_WARN, "while all ports are fifo"},
    {"network", "switch.forwarding_delay", has_switches, UNUSED_WARN, "while topology is direct"},
    {"network", "switch.gates", has_gated_ports, UNUSED_WARN, needs_gated},
    {"network", "burst.loss", has_bursts, UNUSED_WARN, needs_bursts},
    {"network", "wifi.stations", is_wifi, UNUSED_WARN, needs_wifi},
    {"network", "wifi.access_points", is_wifi, UNUSED_WARN, needs_wifi},
    {"network", "wifi", has_radio, UNUSED_WARN, needs_wifi},
    {"network.switches", "gates", is_gated, UNUSED_WARN, needs_gated},
    {"network.links", "burst.loss", has_bursts, UNUSED_WARN, needs_bursts},
    {.section = NULL},
};

const scenario_section network_section = {checks, unused, .fill = fill_network};
