#include "experiments/scenario/sections/idle_rules.h"

#include "experiments/scenario/sections/entry_checks.h"
#include "experiments/scenario/sections/ids.h"
#include "models/load/pubsub_method/config.h"

#include <string.h>

static const key_value *beside(const setting *key, const char *name, point_view *point) {
    return setting_get(key->parent, name, point);
}

static const key_value *of_entry(const setting *key, const char *name, point_view *point) {
    return setting_get(setting_entry(key), name, point);
}

bool kind_takes_key(reader *in, const setting *key, point_view *point) {
    (void)in;
    return kinds_entry_takes(key, point);
}

static bool has_times(reader *in, const setting *key, point_view *point) {
    (void)in;
    return value_is_given(beside(key, "at", point));
}

static bool counts_bits(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) && !value_is_given(beside(key, "ber", point));
}

/* In a pair, the other connection's operator presses the same buttons. */
static bool has_operator(reader *in, const setting *key, point_view *point) {
    const setting *entry = key->parent;
    const setting *partner = consumers_find(in, setting_at(entry, "pair"), point).entry;
    partner = partner != NULL ? partner : consumers_named_by(in, entry, "pair", NULL, point);
    return !beside(key, "operator", point)->is_word ||
           (partner != NULL && !setting_get(partner, "operator", point)->is_word);
}

static bool is_mistaken(reader *in, const setting *key, point_view *point) {
    (void)in;
    const setting *entry = setting_entry(key);
    const key_value *expected = setting_value(key, point);
    if (!value_is_given(expected) || expected->is_word) {
        return false;
    }
    const key_value *own = setting_get(entry, key->name, point);
    if (key->key->type == KEY_GUID) {
        scl_guid id = ids_base(entry, point);
        scl_guid expected_id = ids_in_copy(entry, expected->as.guid);
        return memcmp(&id, &expected_id, sizeof id) != 0;
    }
    if (key->key->type == KEY_ID && consumers_count(consumers_of(entry, point)) == 1) {
        return expected->as.integer != ids_number((connection_leg){entry, 0}, key->name, point);
    }
    return !value_equal(key->key, expected, own);
}

/* `key` is the fault's kind. */
static bool strikes(reader *in, const setting *key, point_view *point) {
    const key_value *ber = beside(key, "ber", point);
    if (fault_kind_of(key->parent, point)->flips_field && value_is_given(ber) &&
        ber->as.real == 0) {
        return false;
    }
    return !fault_has_trigger(key->parent, point) || has_times(in, key, point) ||
           value_is_given(beside(key, "every", point)) || beside(key, "rate", point)->as.real > 0 ||
           beside(key, "probability", point)->as.real > 0;
}

static bool has_clients(const setting *node, point_view *point) {
    for (size_t i = 0; i < node->referrer_count; i++) {
        const setting *reference = node->referrers[i];
        const char *row = reference->key->path;
        if (strcmp(row, "partners.*.node") == 0 ||
            (strcmp(row, "connections.*.provider") == 0 &&
             mapper_of(reference->parent, point)->uses_server) ||
            (strcmp(row, "load.*.to") == 0 &&
             load_kind_of(reference->parent, point)->uses_server)) {
            return true;
        }
    }
    return false;
}

static bool stalls_a_server_in_use(reader *in, const setting *key, point_view *point) {
    (void)in;
    const key_value *node = setting_value(key, point);
    return !fault_kind_of(key->parent, point)->stalls_only_server ||
           has_clients(&setting_top(key, "nodes")->children[node->as.integer], point);
}

static bool has_visits(reader *in, const setting *key, point_view *point) {
    (void)in;
    return value_is_given(beside(key, "visits", point));
}

static bool is_periodic(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) && value_is_given(beside(key, "every", point));
}

static bool has_duplicates(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) && beside(key, "duplication", point)->as.real > 0;
}

static bool is_block(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) && beside(key, "block", point)->as.integer != BLOCK_NONE;
}

static bool is_splitting(reader *in, const setting *key, point_view *point) {
    (void)in;
    return setting_value(setting_top(key, "estimator"), point)->as.integer == ESTIMATOR_SPLITTING;
}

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

static bool has_classes(reader *in, const setting *key, point_view *point) {
    (void)in;
    return any_port_is(key, SIM_PRIORITY, point);
}

static bool is_gated(reader *in, const setting *key, point_view *point) {
    (void)in;
    const key_value *own = of_entry(key, "scheduling", point);
    const key_value *usual = setting_value(setting_top(key, "network.switch.scheduling"), point);
    return (value_is_given(own) ? own : usual)->as.integer == SIM_GATED;
}

static bool has_bursts(reader *in, const setting *key, point_view *point) {
    (void)in;
    const setting *usual = setting_top(key, "network.burst");
    return value_is_given(beside(key, "every", point)) ||
           value_is_given(beside(key, "enter", point)) ||
           value_is_given(setting_get(usual, "every", point)) ||
           value_is_given(setting_get(usual, "enter", point)) ||
           (key->parent == usual && (any_has(key, "network.links", "burst.every", 0, point) ||
                                     any_has(key, "network.links", "burst.enter", 0, point)));
}

static const char needs_spdus[] = "on a link or a node";
static const char needs_visits[] = "without visits";
static const char needs_block[] = UNLESS_KIND " and there is a block";
static const char needs_standby[] = "without a ring or a standby link";
static const char needs_wifi[] = "unless topology is wifi";
static const char needs_classes[] = "while all ports are fifo";
static const char needs_gated[] = "unless scheduling is gated";
static const char needs_bursts[] = "without every or enter";
static const char needs_times[] = "without \"at\"";
static const char no_mistake[] = "while it is what the provider has";

const idle_rule idle_rules[] = {
    {"connections", OTHER_KIND_KEYS},
    {"connections", "client", kind_takes_key, IDLE_WARN_UNLESS_DEFAULT, UNLESS_KIND},
    {"connections", "round_trip", .answer = IDLE_LEAVE_TO_CHECK},
    {"connections", "acknowledge_at", has_operator, IDLE_WARN_IN_LAYOUT, "while operator is never"},
    {"connections", "activate_fsv.lasts", has_times, IDLE_REFUSE, needs_times},
    {"connections", "test_mode.lasts", has_times, IDLE_REFUSE, needs_times},
    {"connections", "disable.lasts", has_times, IDLE_REFUSE, needs_times},
    {"connections", "expects.base_id", is_mistaken, IDLE_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.provider_id", is_mistaken, IDLE_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.provider_level", is_mistaken, IDLE_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.data", is_mistaken, IDLE_WARN_IN_LAYOUT, no_mistake},
    {"connections", "expects.structure_identifier", is_mistaken, IDLE_WARN_IN_LAYOUT, no_mistake},
    {"connections", "repeat", has_visits, IDLE_REFUSE, needs_visits},
    {"connections", "stagger", has_visits, IDLE_REFUSE, needs_visits},
    {"faults", "kind", strikes, IDLE_WARN_UNLESS_DEFAULT, "with a rate, probability or ber of 0"},
    {"faults", "lasts", kind_takes_key, IDLE_REFUSE, UNLESS_KIND},
    {"faults", "field", kind_takes_key, IDLE_REFUSE, UNLESS_KIND},
    {"faults", "ber", kind_takes_key, IDLE_REFUSE, UNLESS_KIND},
    {"faults", "bits", counts_bits, IDLE_REFUSE, UNLESS_KIND " and there is no ber"},
    {"faults", "connection", kind_takes_key, IDLE_REFUSE, needs_spdus},
    {"faults", "direction", kind_takes_key, IDLE_REFUSE, needs_spdus},
    {"faults", "probability", kind_takes_key, IDLE_REFUSE, needs_spdus},
    {"faults", "link", kind_takes_key, IDLE_REFUSE, UNLESS_KIND},
    {"faults", "node", kind_takes_key, IDLE_REFUSE, UNLESS_KIND},
    {"faults", "every", kind_takes_key, IDLE_REFUSE, UNLESS_KIND},
    {"faults", "phase", is_periodic, IDLE_REFUSE, "without \"every\""},
    {"faults", "node", stalls_a_server_in_use, IDLE_WARN_IN_LAYOUT,
     "for a server_stall, as no client uses this node's server"},
    {"faults", OTHER_KIND_KEYS},
    {"load", OTHER_KIND_KEYS},
    {"load", "method", .answer = IDLE_LEAVE_TO_CHECK},
    {"load", "duplicate_delay", has_duplicates, IDLE_WARN_UNLESS_DEFAULT, "without duplication"},
    {"load", "executes_for", is_block, IDLE_REFUSE, needs_block},
    {"load", "abort_after", is_block, IDLE_REFUSE, needs_block},
    {"load", "ask_state", is_block, IDLE_REFUSE, needs_block},
    {"load", "class", has_classes, IDLE_WARN_UNLESS_DEFAULT, needs_classes},
    {"network", "recovery", has_standby_links, IDLE_WARN_UNLESS_DEFAULT, needs_standby},
    {"network", "switch_back", has_standby_links, IDLE_WARN_UNLESS_DEFAULT, needs_standby},
    {"network", "host_priority", has_classes, IDLE_WARN_UNLESS_DEFAULT, needs_classes},
    {"network", "switch.forwarding_delay", has_switches, IDLE_WARN_UNLESS_DEFAULT,
     "while topology is direct"},
    {"network", "switch.gates", has_gated_ports, IDLE_WARN_UNLESS_DEFAULT, needs_gated},
    {"network", "burst.loss", has_bursts, IDLE_WARN_UNLESS_DEFAULT, needs_bursts},
    {"network", "wifi.stations", is_wifi, IDLE_WARN_UNLESS_DEFAULT, needs_wifi},
    {"network", "wifi.access_points", is_wifi, IDLE_WARN_UNLESS_DEFAULT, needs_wifi},
    {"network", "wifi", has_radio, IDLE_WARN_UNLESS_DEFAULT, needs_wifi},
    {"network.switches", "gates", is_gated, IDLE_WARN_UNLESS_DEFAULT, needs_gated},
    {"network.links", "burst.loss", has_bursts, IDLE_WARN_UNLESS_DEFAULT, needs_bursts},
    {"", "splitting", is_splitting, IDLE_WARN_UNLESS_DEFAULT, "unless estimator is splitting"},
    {.section = NULL},
};
