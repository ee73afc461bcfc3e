/* Gate control lists: made from a window where there is none, and checked against the links. */
#include "sim_core/kernel/engine.h"
#include "sim_core/switching/gates.h"
#include "topologies/draft.h"

enum { FULL_FRAMES_PER_CYCLE = 8, WINDOWS_PER_CYCLE = 4 };

#define LONGEST_CYCLE_NS SIM_H

static int64_t usual_cycle_ns(const sim_network *network) {
    int64_t cycle_ms = 1;
    for (size_t i = 0; i < network->link_count; i++) {
        int64_t frame_ns = sim_wire_time_ns(&network->links[i].settings, SIM_ETHERNET_MTU_BYTES);
        int64_t needed_ms = 1 + (frame_ns - 1) / (SIM_MS / FULL_FRAMES_PER_CYCLE);
        if (!network->links[i].is_wireless && needed_ms > cycle_ms) {
            cycle_ms = needed_ms;
        }
    }
    return cycle_ms < LONGEST_CYCLE_NS / SIM_MS ? cycle_ms * SIM_MS : LONGEST_CYCLE_NS;
}

static bool list_window(draft *self, topology_window window, int64_t default_cycle_ns, origin where,
                        sim_gate_settings *gates) {
    int64_t cycle_ns = window.cycle_ns > 0 ? window.cycle_ns : default_cycle_ns;
    int64_t safety_ns =
        window.safety_window_ns > 0 ? window.safety_window_ns : cycle_ns / WINDOWS_PER_CYCLE;
    if (safety_ns >= cycle_ns) {
        return refuse(self->problem, where,
                      "the safety window must be shorter than the gates' cycle of %lld us",
                      (long long)(cycle_ns / SIM_US));
    }
    sim_gate_entry *entries = arena_alloc(self->arena, 2, sizeof *entries);

    entries[0] = (sim_gate_entry){safety_ns, .is_open[SIM_SAFETY_TRAFFIC] = true};
    entries[1] = (sim_gate_entry){cycle_ns - safety_ns, .is_open[SIM_BEST_EFFORT] = true};
    gates->entries = entries;
    gates->entry_count = 2;
    return true;
}

static bool check_list(draft *self, const sim_gate_settings *gates, origin where) {
    int64_t cycle_ns = 0;
    for (size_t i = 0; i < gates->entry_count; i++) {
        cycle_ns += gates->entries[i].duration_ns;
        if (gates->entries[i].duration_ns <= 0 || cycle_ns > LONGEST_CYCLE_NS) {
            return refuse(self->problem, where,
                          "each gate entry must last some time, and the cycle at most 1 h");
        }
    }
    return true;
}

/* A safety window may be cut to fit small frames, but the other traffic has frames of any size. */
static bool check_port(draft *self, const sim_gate_settings *gates, const sim_link *link,
                       origin where) {
    const uint32_t needed_bytes[SIM_TRAFFIC_CLASSES] = {[SIM_BEST_EFFORT] = SIM_ETHERNET_MTU_BYTES,
                                                        [SIM_SAFETY_TRAFFIC] =
                                                            SIM_ETHERNET_MIN_PAYLOAD_BYTES};
    for (sim_traffic_class kind = 0; kind <= SIM_SAFETY_TRAFFIC; kind++) {
        if (sim_gate_start_ns(gates, &link->settings, kind, needed_bytes[kind], 0) == SIM_NEVER) {
            int64_t frame_ns = sim_wire_time_ns(&link->settings, needed_bytes[kind]);
            return refuse(self->problem, where,
                          "on the link \"%s\" the gate is never open long enough for %s, which "
                          "takes %lld us",
                          link->name,
                          kind == SIM_SAFETY_TRAFFIC
                              ? "the smallest safety frame"
                              : "the guard band or a best-effort frame of full size",
                          (long long)((frame_ns + SIM_US - 1) / SIM_US));
        }
    }
    return true;
}

/* The settings whose gates the ports of a place have. Nodes have them only on a direct cable. */
static sim_switch_settings *gated_settings(draft *self, uint32_t place, origin *where) {
    uint32_t host_count = self->network.host_count;
    *where = (origin){TOPOLOGY_IN_GATES, 0};
    if (place < host_count && self->network.switch_count > 0) {
        return NULL;
    }
    sim_switch_settings *settings = &self->network.switches;
    if (place >= host_count) {
        settings = &self->switches[place - host_count].settings;
        origin own = self->switch_origins[place - host_count];
        *where = own.part == TOPOLOGY_IN_SWITCH ? own : *where;
    }
    return settings->scheduling == SIM_GATED ? settings : NULL;
}

static bool set_port_gates(draft *self, const sim_link *link, uint32_t place,
                           int64_t default_cycle_ns) {
    origin where;
    sim_switch_settings *settings = gated_settings(self, place, &where);
    if (settings == NULL || link->is_wireless) {
        return true;
    }
    topology_window window = where.part == TOPOLOGY_IN_SWITCH
                                 ? self->config->switch_list[where.index].window
                                 : self->config->window;
    sim_gate_settings *gates = &settings->gates;
    return (gates->entry_count > 0 || list_window(self, window, default_cycle_ns, where, gates)) &&
           check_list(self, gates, where) && check_port(self, gates, link, where);
}

bool draft_set_gates(draft *self) {
    int64_t default_cycle_ns = usual_cycle_ns(&self->network);
    for (size_t i = 0; i < 2 * self->network.link_count; i++) {
        const sim_link *link = &self->links[i / 2];
        if (!set_port_gates(self, link, link->ends[i % 2], default_cycle_ns)) {
            return false;
        }
    }
    return true;
}
