#include "experiments/scenario/sections/filling.h"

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

const setting *const *fill_link_faults(const filling *f) {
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
    for (const setting *const *fault = fill_link_faults(f); *fault != NULL; fault++) {
        outages = reader_grow(f->in, outages, network->outage_count, sizeof *outages);
        outages[network->outage_count++] = read_outage(f, *fault);
    }
    network->outages = outages;
}

void fill_network(const filling *f) {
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
