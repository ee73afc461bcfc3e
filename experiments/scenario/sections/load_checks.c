#include "experiments/input/words.h"
#include "experiments/scenario/sections/entry_checks.h"

static bool provides(const setting *nodes, int64_t node, point_view *point) {
    return check_user_of_node(nodes, node, "connections.*.provider", NULL, point) != NULL ||
           check_user_of_node(nodes, node, "partners.*.node", NULL, point) != NULL;
}

void check_load_ends(reader *in, point_view *point, void *load) {
    const setting *entry = load;
    const key_value *to = setting_get(entry, "to", point);
    const key_value *from = setting_get(entry, "from", point);
    const key_value *kind = setting_get(entry, "kind", point);
    if (from->as.integer == to->as.integer) {
        reader_fail(in, check_blame(to, from), entry->path,
                    "\"%s\" is both from and to; they must be two nodes", to->spelling->text);
    }
    if (!load_kind_of(entry, point)->calls_provider) {
        const setting *method = setting_at(entry, "method");
        if (setting_value(method, point)->as.integer != METHOD_READ_SAFETY_DATA) {
            reader_warn(in, method->at, method->path, "has no effect %s", kinds_unless(in, method));
        }
    } else if (!provides(setting_top(entry, "nodes"), to->as.integer, point)) {
        reader_fail(in, check_blame(to, kind), path_join(in, entry->path, "to"),
                    "\"%s\" provides no connection, so it has no method to call",
                    to->spelling->text);
    }
}

void check_load_start(reader *in, point_view *point, void *load) {
    const setting *start = setting_at(load, "start");
    if (setting_value(start, point)->as.integer >=
        setting_value(setting_top(load, "duration"), point)->as.integer) {
        reader_warn(in, start->at, start->path, "a run ends before this load starts");
    }
}

void check_load_rate(reader *in, point_view *point, void *load) {
    const key_value *kind = setting_get(load, "kind", point);
    const setting *rate = setting_at(load, "rate");
    const key_value *value = setting_value(rate, point);
    bool needs_bit_rate = load_kind_of(load, point)->frames_hz != NULL;
    if (value_is_bit_rate(value) != needs_bit_rate) {
        reader_fail(in, check_blame(value, kind), rate->path, "%s needs %s, not %s",
                    kind->spelling->text,
                    needs_bit_rate ? "a bit rate such as 70Mbps" : "a rate such as 10Hz",
                    value->spelling->text);
    }
}
