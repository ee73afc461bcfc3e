/* `faults`. Those that take a link down are filled in as the network's outages, in network.c. */
#include "experiments/input/hints.h"
#include "experiments/scenario/sections/section.h"

#include <string.h>

static bool request_has(spdu_field field) {
    return field == FIELD_ANY || field == FIELD_FLAGS || field == FIELD_CONSUMER_ID ||
           field == FIELD_MNR;
}

static void check_field(reader *in, const setting *fault, const setting *connection,
                        point_view *point) {
    const char *path = setting_at(fault, "field")->path;
    const key_value *field = setting_get(fault, "field", point);
    const key_value *direction = setting_get(fault, "direction", point);
    if (direction->as.integer == FAULT_ON_REQUESTS && !request_has((spdu_field)field->as.integer)) {
        reader_fail(in, check_blame(field, direction), path,
                    "a request has no %s; use any, flags, consumer_id or mnr",
                    field->spelling->text);
    }
    if (field->as.integer != FIELD_NON_SAFETY_DATA) {
        return;
    }
    const setting *routed = consumers_find(in, setting_at(connection, "routed_to"), point).entry;
    const setting *size = setting_at(routed != NULL ? routed : connection, "non_safety_data");
    if (setting_value(size, point)->as.integer == 0) {
        reader_fail(in, field->spelling->at, path, "there is none to corrupt, since %s is 0",
                    size->path);
    }
}

static void check_fault_keys(reader *in, point_view *point, void *fault) {
    const setting *entry = fault;
    const key_value *kind = setting_get(entry, "kind", point);
    const char *const *target = WORDS("connection", "link", "node");
    while (!kind_takes(&fault_kind_of(entry, point)->info, *target)) {
        target++;
    }
    if (!value_is_given(setting_get(entry, *target, point))) {
        reader_fail(in, entry->at, entry->path, "missing key \"%s\", to say where %s strikes",
                    *target, kind->spelling->text);
    }
}

static void check_fault_target(reader *in, point_view *point, void *fault) {
    const setting *entry = fault;
    const key_value *kind = setting_get(entry, "kind", point);
    const fault_kind *traits = fault_kind_of(entry, point);
    if (!kind_takes(&traits->info, "connection")) {
        return;
    }
    const setting *connection = consumers_find(in, setting_at(entry, "connection"), point).entry;
    const key_value *direction = setting_get(entry, "direction", point);
    if (traits->why_not_on_requests != NULL && direction->as.integer == FAULT_ON_REQUESTS) {
        reader_fail(in, check_blame(direction, kind), entry->path,
                    "%s is for responses only, since %s", traits->info.name,
                    traits->why_not_on_requests);
    }
    if (traits->flips_field) {
        check_field(in, entry, connection, point);
    }
}

/* The keys that say when a fault of its kind strikes. */
typedef struct {
    const char *keys[5];
} trigger_keys;

static trigger_keys triggers_of(const setting *fault, point_view *point) {
    trigger_keys triggers = {{"at", "rate"}};
    size_t count = 2;
    for (const char *const *key = WORDS("probability", "every"); *key != NULL; key++) {
        if (kind_takes(&fault_kind_of(fault, point)->info, *key)) {
            triggers.keys[count++] = *key;
        }
    }
    return triggers;
}

static bool fault_has_trigger(const setting *fault, point_view *point) {
    trigger_keys triggers = triggers_of(fault, point);
    for (const char *const *key = triggers.keys; *key != NULL; key++) {
        if (value_is_given(setting_get(fault, *key, point))) {
            return true;
        }
    }
    return false;
}

static void check_length(reader *in, const setting *fault, const key_value *kind,
                         point_view *point) {
    const setting *lasts = setting_at(fault, "lasts");
    const key_value *value = setting_value(lasts, point);
    if (!value_is_given(value)) {
        reader_fail(in, kind->spelling->at, fault->path, "missing key \"lasts\", which a %s needs",
                    kind->spelling->text);
    }
    bool holds_spdus = fault_kind_of(fault, point)->fate == SPDU_HELD;
    if (holds_spdus && value->as.delay.kind != SIM_CONSTANT) {
        reader_fail(in, value->spelling->at, lasts->path,
                    "a %s lasts for one time, not a distribution", kind->spelling->text);
    }
    if (holds_spdus && value->as.delay.constant_ns < SIM_US) {
        reader_fail(in, value->spelling->at, lasts->path, "\"%s\" is out of range: use 1us to 50y",
                    value->spelling->text);
    }
}

static void check_fault_timing(reader *in, point_view *point, void *fault) {
    const setting *entry = fault;
    const key_value *kind = setting_get(entry, "kind", point);
    const fault_kind *traits = fault_kind_of(entry, point);
    bool has_ber = traits->flips_field && value_is_given(setting_get(entry, "ber", point));
    if (!has_ber && !fault_has_trigger(entry, point)) {
        reader_fail(in, entry->at, entry->path, "%s needs %s, to say when it strikes",
                    kind->spelling->text, words_list(in, triggers_of(entry, point).keys));
    }
    if (traits->needs_length) {
        check_length(in, entry, kind, point);
    }
    check_times_are_reached(in, setting_at(entry, "at"), point);
}

static const section_check checks[] = {
    {"faults", check_fault_keys},
    {"faults", check_fault_target},
    {"faults", check_fault_timing},
    {"faults", check_phase},
    {.path = NULL},
};

static bool counts_bits(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) && !value_is_given(key_beside(key, "ber", point));
}

/* Whether the fault can ever strike. `key` is its kind. */
static bool strikes(reader *in, const setting *key, point_view *point) {
    (void)in;
    const key_value *ber = key_beside(key, "ber", point);
    if (fault_kind_of(key->parent, point)->flips_field && value_is_given(ber) &&
        ber->as.real == 0) {
        return false;
    }
    return !fault_has_trigger(key->parent, point) || value_is_given(key_beside(key, "at", point)) ||
           value_is_given(key_beside(key, "every", point)) ||
           key_beside(key, "rate", point)->as.real > 0 ||
           key_beside(key, "probability", point)->as.real > 0;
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

static bool is_periodic(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) && value_is_given(key_beside(key, "every", point));
}

static const char needs_spdus[] = "on a link or a node";

static const unused_rule unused[] = {
    {"faults", "kind", strikes, UNUSED_WARN, "with a rate, probability or ber of 0"},
    {"faults", "lasts", kind_takes_key, UNUSED_REFUSE, UNLESS_KIND},
    {"faults", "field", kind_takes_key, UNUSED_REFUSE, UNLESS_KIND},
    {"faults", "ber", kind_takes_key, UNUSED_REFUSE, UNLESS_KIND},
    {"faults", "bits", counts_bits, UNUSED_REFUSE, UNLESS_KIND " and there is no ber"},
    {"faults", "connection", kind_takes_key, UNUSED_REFUSE, needs_spdus},
    {"faults", "direction", kind_takes_key, UNUSED_REFUSE, needs_spdus},
    {"faults", "probability", kind_takes_key, UNUSED_REFUSE, needs_spdus},
    {"faults", "link", kind_takes_key, UNUSED_REFUSE, UNLESS_KIND},
    {"faults", "node", kind_takes_key, UNUSED_REFUSE, UNLESS_KIND},
    {"faults", "every", kind_takes_key, UNUSED_REFUSE, UNLESS_KIND},
    {"faults", "phase", is_periodic, UNUSED_REFUSE, "without \"every\""},
    {"faults", "node", stalls_a_server_in_use, UNUSED_WARN_IN_LAYOUT,
     "for a server_stall, as no client uses this node's server"},
    {"faults", OTHER_KIND_KEYS},
    {.section = NULL},
};

static fault_config read_fault(const filling *f, const setting *entry) {
    fault_config fault = {.name = entry->name, .kind = fault_kind_of(entry, f->view)};
    fill_section(f, entry, &fault);
    fill_kind_fields(f, entry, &fault);
    if (kind_takes(&fault.kind->info, "connection")) {
        fault.connection = fill_reference(f, entry, "connection").index;
    }
    fault.random_phase =
        kind_takes(&fault.kind->info, "phase") && setting_get(entry, "phase", f->view)->is_word;
    if (fault.kind->flips_field && value_is_given(setting_get(entry, "ber", f->view))) {
        fault.bits = 0;
        fault.probability = fault_has_trigger(entry, f->view) ? fault.probability : 1;
    }
    return fault;
}

static void fill_faults(const filling *f) {
    const setting *entries = setting_at(f->root, "faults");
    plant_config *plant = &f->point->plant;
    fault_config *faults = reader_alloc(f->in, entries->child_count, sizeof *faults);
    fault_config *disturbances = reader_alloc(f->in, entries->child_count, sizeof *disturbances);
    for (size_t i = 0; i < entries->child_count; i++) {
        const setting *entry = &entries->children[i];
        fault_mechanism mechanism = fault_kind_of(entry, f->view)->mechanism;
        if (mechanism == FAULT_BY_INJECTOR) {
            faults[plant->fault_count++] = read_fault(f, entry);
        } else if (mechanism == FAULT_BY_DISTURBANCE) {
            disturbances[plant->disturbance_count++] = read_fault(f, entry);
        }
    }
    plant->faults = faults;
    plant->disturbances = disturbances;
}

const scenario_section fault_section = {checks, unused, .fill = fill_faults};
