/* `load`. rules/event_rates.c checks its rates, before the cells are written out. */
#include "experiments/input/key_path.h"
#include "experiments/scenario/sections/section.h"
#include "models/load/pubsub_method/config.h"

static bool provides(const setting *nodes, int64_t node, point_view *point) {
    return check_user_of_node(nodes, node, "connections.*.provider", NULL, point) != NULL ||
           check_user_of_node(nodes, node, "partners.*.node", NULL, point) != NULL;
}

static void check_load_ends(reader *in, point_view *point, void *load) {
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

static void check_load_start(reader *in, point_view *point, void *load) {
    const setting *start = setting_at(load, "start");
    if (setting_value(start, point)->as.integer >=
        setting_value(setting_top(load, "duration"), point)->as.integer) {
        reader_warn(in, start->at, start->path, "a run ends before this load starts");
    }
}

static const section_check checks[] = {
    {"load", check_load_ends},
    {"load", check_load_start},
    {.path = NULL},
};

static bool has_duplicates(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) && key_beside(key, "duplication", point)->as.real > 0;
}

static bool is_block(reader *in, const setting *key, point_view *point) {
    return kind_takes_key(in, key, point) &&
           key_beside(key, "block", point)->as.integer != BLOCK_NONE;
}

static const char needs_block[] = UNLESS_KIND " and there is a block";

static const unused_rule unused[] = {
    {"load", OTHER_KIND_KEYS},
    {"load", "method", .answer = UNUSED_LEAVE_TO_CHECK},
    {"load", "duplicate_delay", has_duplicates, UNUSED_WARN, "without duplication"},
    {"load", "executes_for", is_block, UNUSED_REFUSE, needs_block},
    {"load", "abort_after", is_block, UNUSED_REFUSE, needs_block},
    {"load", "ask_state", is_block, UNUSED_REFUSE, needs_block},
    {"load", "class", has_classes, UNUSED_WARN, "while all ports are fifo"},
    {.section = NULL},
};

static void finish_load(const filling *f, const setting *entry, void *config) {
    load_config *load = config;
    load->kind = load_kind_of(entry, f->view);
    void *settings = reader_alloc(f->in, 1, load->kind->settings_bytes);
    fill_kind_fields(f, entry, settings);
    load->settings = settings;
    if (load->kind->frames_hz != NULL) {
        load->rate_bps = load->rate_hz;
        load->rate_hz = 0;
    }
}

static void fill_loads(const filling *f) {
    plant_config *plant = &f->point->plant;
    plant->loads = fill_entries(f, "load", sizeof(load_config), finish_load, &plant->load_count);
}

const scenario_section load_section = {checks, unused, fill_loads, "load"};
