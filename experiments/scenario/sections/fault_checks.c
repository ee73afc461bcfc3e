#include "experiments/input/words.h"
#include "experiments/scenario/sections/consumers.h"
#include "experiments/scenario/sections/entry_checks.h"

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

void check_fault_keys(reader *in, point_view *point, void *fault) {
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

void check_fault_target(reader *in, point_view *point, void *fault) {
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

bool fault_has_trigger(const setting *fault, point_view *point) {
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

void check_fault_timing(reader *in, point_view *point, void *fault) {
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
