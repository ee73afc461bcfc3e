#include "experiments/scenario/rules/checks.h"

#include <string.h>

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

void check_phase(reader *in, point_view *point, void *entry) {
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
