/* The checks of mobile consumers: their `visits`, and the `partners` that they visit. */
#include "experiments/scenario/sections/section.h"
#include "sim_core/base/words.h"

static void check_is_elsewhere(reader *in, const setting *entry, uint32_t partner_index,
                               position at, point_view *point) {
    const setting *partner = &setting_top(entry, "partners")->children[partner_index];
    const key_value *node = setting_get(partner, "node", point);
    const key_value *consumers = consumers_of(entry, point);
    for (size_t i = 0; i < consumers_count(consumers); i++) {
        if (consumers->as.nodes[i] == node->as.integer) {
            reader_fail(in, at, setting_at(entry, "visits")->path,
                        "\"%s\" is on \"%s\", as this consumer is; they must be two nodes",
                        partner->name, node->spelling->text);
        }
    }
}

void check_visits(reader *in, point_view *point, void *connection) {
    const key_value *written = setting_get(connection, "visits", point);
    if (!value_is_given(written)) {
        return;
    }
    const visit_config *visits = written->as.visits;
    size_t count = written->spelling->count;
    bool is_reached = true;
    for (size_t i = 0; i < count; i++) {
        const tree *visit = written->spelling->items[i].value;
        position at = visit->at;
        is_reached =
            is_reached && check_time_is_reached(in, setting_at(connection, "visits"),
                                                tree_get(visit, "at"), visits[i].at_ns, point);
        check_is_elsewhere(in, connection, visits[i].partner, at, point);
        check_is_elsewhere(in, connection, visits[i].reached, at, point);
    }
    const setting *repeat = setting_at(connection, "repeat");
    const key_value *period = setting_value(repeat, point);
    if (!period->is_word && period->as.integer < visits[count - 1].at_ns +
                                                     visits[count - 1].lasts_ns - visits[0].at_ns) {
        reader_fail(in, check_blame(period, written), repeat->path,
                    "%s is shorter than the visits take from first to last",
                    period->spelling->text);
    }
    const setting *stagger = setting_at(connection, "stagger");
    connection_leg last = {connection, consumers_count(consumers_of(connection, point)) - 1};
    int64_t turn = consumers_turn(last, point);
    if (turn != 0 && setting_value(stagger, point)->as.integer >
                         (SIM_LONGEST_NS - visits[count - 1].at_ns) / turn) {
        reader_fail(in, stagger->at, stagger->path, "puts a visit later than 50y");
    }
}

void check_visitor_wiring(reader *in, point_view *point, void *connection) {
    const setting *entry = connection;
    if (!value_is_given(setting_get(entry, "visits", point))) {
        return;
    }
    const char *const *keys =
        WORDS("base_id", "provider_id", "pair", "routed_to", "fed_by", "activate_fsv.at",
              "test_mode.at", "expects.base_id", "expects.provider_id", "round_trip");
    for (; *keys != NULL; keys++) {
        const key_value *value = setting_get(entry, *keys, point);
        if (value_is_given(value) && !value->is_word) {
            reader_fail(in, value->spelling->at, setting_at(entry, *keys)->path,
                        "is not for a connection with visits, which has no provider of its own");
        }
    }
    const setting *button = setting_at(entry, "acknowledge_at");
    if (setting_value(button, point)->as.integer != ACKNOWLEDGE_AT_CONSUMER) {
        reader_fail(in, button->at, button->path, "must be consumer for a connection with visits");
    }
    for (keys = WORDS("pair", "routed_to"); *keys != NULL; keys++) {
        const setting *other = consumers_named_by(in, entry, *keys, NULL, point);
        if (other != NULL) {
            const setting *reference = setting_at(other, *keys);
            reader_fail(in, reference->at, reference->path,
                        "\"%s\" has visits, and so no provider of its own", entry->name);
        }
    }
}

static bool comes_to(const key_value *visits, uint32_t partner) {
    for (size_t i = 0; value_is_given(visits) && i < visits->spelling->count; i++) {
        if (visits->as.visits[i].partner == partner || visits->as.visits[i].reached == partner) {
            return true;
        }
    }
    return false;
}

static void check_agreement(reader *in, const setting *partner, const setting *first,
                            const setting *other, point_view *point) {
    for (const char *const *key =
             WORDS("data", "structure_identifier", "provider_level", "non_safety_data");
         *key != NULL; key++) {
        const setting *own = setting_at(other, *key);
        if (!value_equal(own->key, setting_value(own, point), setting_get(first, *key, point))) {
            reader_fail(in, own->at, own->path,
                        "differs from that of \"%s\", though both visit the one provider \"%s\"",
                        first->name, partner->name);
        }
    }
}

/* A partner takes its settings from its visitors, so they must agree. */
void check_partner(reader *in, point_view *point, void *partner) {
    const setting *entry = partner;
    const setting *first = NULL;
    for (size_t i = 0; i < entry->referrer_count; i++) {
        const setting *visits = entry->referrers[i];
        if (comes_to(setting_value(visits, point), (uint32_t)(entry - entry->parent->children))) {
            first = first != NULL ? first : visits->parent;
            check_agreement(in, entry, first, visits->parent, point);
        }
    }
    if (entry->referrer_count == 0) {
        reader_warn(in, entry->at, entry->path, "has no effect, as no connection visits it");
    }
}
