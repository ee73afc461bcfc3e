#include "scenario/consumers.h"
#include "scenario/entry_checks.h"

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

void check_fault_target(reader *in, point_view *point, void *fault) {
    const setting *entry = fault;
    const setting *connection = consumers_find(in, setting_at(entry, "connection"), point).entry;
    const key_value *kind = setting_get(entry, "kind", point);
    const key_value *direction = setting_get(entry, "direction", point);
    if (kind->as.integer == FAULT_UNDETECTABLE && direction->as.integer == FAULT_ON_REQUESTS) {
        reader_fail(
            in, check_blame(direction, kind), entry->path,
            "undetectable is for responses only, since a request has neither data nor a CRC");
    }
    if (kind->as.integer == FAULT_CORRUPTION) {
        check_field(in, entry, connection, point);
    }
}

bool fault_has_trigger(const setting *fault, point_view *point) {
    return value_is_given(setting_get(fault, "at", point)) ||
           value_is_given(setting_get(fault, "rate", point)) ||
           value_is_given(setting_get(fault, "probability", point));
}

void check_fault_timing(reader *in, point_view *point, void *fault) {
    const setting *entry = fault;
    const key_value *kind = setting_get(entry, "kind", point);
    bool has_ber =
        kind->as.integer == FAULT_CORRUPTION && value_is_given(setting_get(entry, "ber", point));
    if (!has_ber && !fault_has_trigger(entry, point)) {
        reader_fail(in, entry->at, entry->path,
                    "%s needs at, rate or probability, to say when it strikes",
                    kind->spelling->text);
    }
    if (kind->as.integer == FAULT_DELAY && !value_is_given(setting_get(entry, "lasts", point))) {
        reader_fail(in, kind->spelling->at, entry->path,
                    "missing key \"lasts\", which a delay needs");
    }
    check_times_are_reached(in, setting_at(entry, "at"), point);
}
