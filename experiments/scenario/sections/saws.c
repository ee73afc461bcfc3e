/* `saws` and their `script`. */
#include "experiments/scenario/sections/section.h"
#include "models/applications/saw/config.h"

static const char saw_nodes[] = "saws.*.node";

static void check_remote_stop(reader *in, const setting *saw, point_view *point) {
    const setting *reference = setting_at(saw, "remote_stop");
    connection_leg leg = consumers_find(in, reference, point);
    if (leg.entry == NULL) {
        return;
    }
    const tree *name = setting_value(reference, point)->spelling;
    const key_value *node = setting_get(saw, "node", point);
    const key_value *provider = setting_get(leg.entry, "provider", point);
    if (consumers_of(leg.entry, point)->as.nodes[leg.place] != node->as.integer) {
        reader_fail(in, name->at, reference->path,
                    "the consumer of \"%s\" is not on this saw's node, \"%s\"", name->text,
                    node->spelling->text);
    }
    if (!value_is_given(provider) ||
        check_user_of_node(setting_top(saw, "nodes"), provider->as.integer, saw_nodes, NULL,
                           point) == NULL) {
        reader_fail(in, name->at, reference->path,
                    "the provider of \"%s\" is not on another saw's node", name->text);
    }
    if (value_is_given(setting_get(leg.entry, "demand.every", point))) {
        reader_fail(
            in, name->at, reference->path,
            "\"%s\" carries the other saw's stop, so it cannot have a demand; use the script",
            name->text);
    }
}

static void check_saw(reader *in, point_view *point, void *saw) {
    const setting *entry = saw;
    const key_value *node = setting_get(entry, "node", point);
    const setting *other =
        check_user_of_node(setting_top(entry, "nodes"), node->as.integer, saw_nodes, entry, point);
    if (other != NULL) {
        reader_fail(in, node->spelling->at, setting_at(entry, "node")->path,
                    "\"%s\" also has the saw \"%s\", and can run only one", node->spelling->text,
                    other->name);
    }
    check_remote_stop(in, entry, point);
}

static void check_script_action(reader *in, point_view *point, void *action) {
    const setting *entry = action;
    const key_value *every = setting_get(entry, "every", point);
    const key_value *lasts = setting_get(entry, "lasts", point);
    if (!every->is_word && (lasts->is_word || lasts->as.integer >= every->as.integer)) {
        reader_fail(in, every->spelling->at, entry->path,
                    "lasts (%s) must be shorter than every (%s)", lasts->spelling->text,
                    every->spelling->text);
    }
    check_times_are_reached(in, setting_at(entry, "at"), point);
}

static const section_check checks[] = {
    {"saws", check_saw},
    {"saws", check_phase},
    {"script", check_script_action},
    {.path = NULL},
};

static void finish_saw(const filling *f, const setting *entry, void *config) {
    saw_config *saw = config;
    connection_reference remote_stop = fill_reference(f, entry, "remote_stop");
    saw->has_remote_stop = remote_stop.is_set;
    saw->remote_stop = remote_stop.index;
    saw->random_phase = setting_get(entry, "phase", f->view)->is_word;
}

static void fill_saws(const filling *f) {
    saw_settings *settings = reader_alloc(f->in, 1, sizeof *settings);
    settings->saws = fill_entries(f, "saws", sizeof(saw_config), finish_saw, &settings->saw_count);
    settings->script = fill_entries(f, "script", sizeof(saw_action), NULL, &settings->script_count);
    if (settings->saw_count > 0) {
        fill_application(f, &saw_application, settings);
    }
}

const scenario_section saw_section = {checks, .fill = fill_saws, .subjects = "saws"};
