#include "scenario/idle.h"

#include "scenario/entry_checks.h"
#include "scenario/ids.h"
#include "scenario/words.h"

#include <string.h>

/* Whether the key has an effect at that point. */
typedef bool use_test(reader *in, const setting *key, point_view *point);

static const key_value *beside(const setting *key, const char *name, point_view *point) {
    return setting_get(key->parent, name, point);
}

static const key_value *of_entry(const setting *key, const char *name, point_view *point) {
    return setting_get(setting_entry(key), name, point);
}

static bool is_pubsub(reader *in, const setting *key, point_view *point) {
    (void)in;
    return of_entry(key, "mapper", point)->as.integer == MAPPER_PUBSUB;
}

static bool is_client_server(reader *in, const setting *key, point_view *point) {
    return !is_pubsub(in, key, point);
}

static bool has_times(reader *in, const setting *key, point_view *point) {
    (void)in;
    return value_is_given(beside(key, "at", point));
}

static bool is_delay(reader *in, const setting *key, point_view *point) {
    (void)in;
    return beside(key, "kind", point)->as.integer == FAULT_DELAY;
}

static bool is_corruption(reader *in, const setting *key, point_view *point) {
    (void)in;
    return beside(key, "kind", point)->as.integer == FAULT_CORRUPTION;
}

static bool counts_bits(reader *in, const setting *key, point_view *point) {
    return is_corruption(in, key, point) && !value_is_given(beside(key, "ber", point));
}

/* In a pair, the other connection's operator presses the same buttons. */
static bool has_operator(reader *in, const setting *key, point_view *point) {
    const setting *entry = key->parent;
    bool is_pressed = !beside(key, "operator", point)->is_word;
    for (size_t i = 0; !is_pressed && i < entry->parent->child_count; i++) {
        const setting *other = &entry->parent->children[i];
        const setting *named = consumers_find(in, setting_at(other, "pair"), point).entry;
        const setting *partner = other == entry ? named : NULL;
        partner = named == entry ? other : partner;
        is_pressed = partner != NULL && !setting_get(partner, "operator", point)->is_word;
    }
    return is_pressed;
}

static bool have_same_fields(const scl_structure *a, const scl_structure *b) {
    return a->field_count == b->field_count &&
           memcmp(a->fields, b->fields, a->field_count * sizeof *a->fields) == 0;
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
        return memcmp(&id, &expected->as.guid, sizeof id) != 0;
    }
    if (key->key->type == KEY_ID && consumers_count(consumers_of(entry, point)) == 1) {
        return expected->as.integer != ids_number((connection_leg){entry, 0}, key->name, point);
    }
    if (key->key->type == KEY_DATA) {
        return !have_same_fields(&expected->as.structure, &own->as.structure);
    }
    return !tree_equal(expected->spelling, own->spelling);
}

/* `key` is the fault's kind. */
static bool strikes(reader *in, const setting *key, point_view *point) {
    const key_value *ber = beside(key, "ber", point);
    if (is_corruption(in, key, point) && value_is_given(ber) && ber->as.real == 0) {
        return false;
    }
    return !fault_has_trigger(key->parent, point) || has_times(in, key, point) ||
           beside(key, "rate", point)->as.real > 0 ||
           beside(key, "probability", point)->as.real > 0;
}

typedef enum { REFUSE, WARN_UNLESS_DEFAULT } idle_answer;

typedef struct {
    const char *section, *path;
    use_test *is_used;
    idle_answer answer;
    /* Follows "has no effect". */
    const char *why;
} idle_rule;

static const char needs_client[] = "unless mapper is client_server";
static const char needs_times[] = "without \"at\"";
static const char no_mistake[] = "while it is what the provider has";
static const char needs_corruption[] = "unless kind is corruption";

static const idle_rule rules[] = {
    {"connections", "publish_interval", is_pubsub, REFUSE, "unless mapper is pubsub"},
    {"connections", "client.call_timeout", is_client_server, WARN_UNLESS_DEFAULT, needs_client},
    {"connections", "client.reconnect_after", is_client_server, WARN_UNLESS_DEFAULT, needs_client},
    {"connections", "client.reconnect_time", is_client_server, WARN_UNLESS_DEFAULT, needs_client},
    {"connections", "acknowledge_at", has_operator, WARN_UNLESS_DEFAULT, "while operator is never"},
    {"connections", "activate_fsv.lasts", has_times, REFUSE, needs_times},
    {"connections", "test_mode.lasts", has_times, REFUSE, needs_times},
    {"connections", "disable.lasts", has_times, REFUSE, needs_times},
    {"connections", "expects.base_id", is_mistaken, WARN_UNLESS_DEFAULT, no_mistake},
    {"connections", "expects.provider_id", is_mistaken, WARN_UNLESS_DEFAULT, no_mistake},
    {"connections", "expects.provider_level", is_mistaken, WARN_UNLESS_DEFAULT, no_mistake},
    {"connections", "expects.data", is_mistaken, WARN_UNLESS_DEFAULT, no_mistake},
    {"connections", "expects.structure_identifier", is_mistaken, WARN_UNLESS_DEFAULT, no_mistake},
    {"faults", "kind", strikes, WARN_UNLESS_DEFAULT, "with a rate, probability or ber of 0"},
    {"faults", "lasts", is_delay, REFUSE, "unless kind is delay"},
    {"faults", "field", is_corruption, REFUSE, needs_corruption},
    {"faults", "ber", is_corruption, REFUSE, needs_corruption},
    {"faults", "bits", counts_bits, REFUSE, "unless kind is corruption and there is no ber"},
};

typedef struct {
    const idle_rule *rule;
    setting *key;
    bool is_used;
    /* One for each of the key's variants. */
    bool *is_variant_used;
} use_search;

static void note_use(reader *in, point_view *point, void *context) {
    use_search *search = context;
    const key_value *value = setting_own_value(search->key, point);
    if (search->rule->is_used(in, search->key, point)) {
        search->is_used = true;
        if (search->key->variant_count != 0) {
            search->is_variant_used[value - search->key->variants] = true;
        }
    }
}

/* A sweep over a whole entry can give a value to just the points that have no use for it. */
static void warn_of_idle_variants(reader *in, const use_search *search) {
    const setting *key = search->key;
    for (size_t i = 0; i < key->variant_count; i++) {
        const tree *written = key->changes->written[i];
        if (written != NULL && !search->is_variant_used[i]) {
            reader_warn(in, written->at, key->path, "this value has no effect %s",
                        search->rule->why);
        }
    }
}

/* Whether --set has ended or replaced a sweep within the entry. */
static bool is_narrowed(const setting *entry, const tree *before_overrides) {
    if (before_overrides == NULL) {
        return true;
    }
    const tree *before = tree_get(before_overrides, "sweep");
    const tree *after = setting_top(entry, "sweep")->written;
    for (size_t i = 0; before != NULL && i < before->count; i++) {
        const tree_item *axis = &before->items[i];
        if (path_within(axis->key, entry->path) != NULL &&
            tree_get(after, axis->key) != axis->value) {
            return true;
        }
    }
    return false;
}

static void answer_idle_key(reader *in, const idle_rule *rule, setting *key,
                            const tree *before_overrides) {
    bool is_swept = key->change_count != 0;
    position at = is_swept ? key->changes->axis->at : key->at;
    if (rule->answer == REFUSE && setting_is_stated(key) &&
        (is_swept || !is_narrowed(setting_entry(key), before_overrides))) {
        reader_fail(in, at, key->path, "has no effect %s; remove it, or drop it with null",
                    rule->why);
    }
    const tree *fallback = key_default(in, key->key, key->at);
    key_value usual = fallback != NULL ? setting_read(in, key, fallback) : (key_value){0};
    if (is_swept || !(key->base.is_word || tree_equal(key->base.spelling, usual.spelling))) {
        reader_warn(in, at, key->path, "has no effect %s", rule->why);
    }
    if (rule->answer == REFUSE) {
        key->is_idle = true;
        key->base = usual;
    }
}

static void apply_rule(reader *in, const idle_rule *rule, setting *key, const sweep *points,
                       const tree *before_overrides) {
    if (rule->answer == WARN_UNLESS_DEFAULT && !setting_is_stated(key)) {
        return;
    }
    use_search search = {rule, key, false, reader_alloc(in, key->variant_count, sizeof(bool))};
    sweep_visit(in, points, note_use, &search);
    if (!search.is_used) {
        answer_idle_key(in, rule, key, before_overrides);
    } else if (rule->answer == REFUSE) {
        warn_of_idle_variants(in, &search);
    }
}

static void warn_of_empty_sections(reader *in, const setting *connection) {
    const char *const *names = WORDS("demand", "activate_fsv", "test_mode", "disable", "expects");
    for (; *names != NULL; names++) {
        const setting *section = setting_at(connection, *names);
        bool is_empty = setting_is_stated(section);
        for (size_t i = 0; i < section->child_count; i++) {
            is_empty = is_empty && !setting_is_stated(&section->children[i]);
        }
        if (is_empty) {
            reader_warn(in, section->at, section->path, "has no effect while it is empty");
        }
    }
}

void idle_keys_check(reader *in, setting *root, const sweep *points, const tree *before_overrides) {
    for (const idle_rule *rule = rules; rule < rules + sizeof rules / sizeof *rules; rule++) {
        const setting *entries = setting_at(root, rule->section);
        for (size_t i = 0; i < entries->child_count; i++) {
            apply_rule(in, rule, setting_at(&entries->children[i], rule->path), points,
                       before_overrides);
        }
    }
    const setting *connections = setting_at(root, "connections");
    for (size_t i = 0; i < connections->child_count; i++) {
        warn_of_empty_sections(in, &connections->children[i]);
    }
}
