/* `nodes`: the PLCs and their servers. */
#include "experiments/scenario/sections/section.h"

static void check_jitter(reader *in, point_view *point, void *node) {
    const setting *jitter = setting_at(node, "jitter");
    const key_value *value = setting_value(jitter, point);
    if (value->as.delay.kind == SIM_CONSTANT && value->as.delay.constant_ns != 0) {
        reader_warn(in, value->spelling->at, jitter->path,
                    "a constant only shifts the scans; to vary them, write {uniform: [0ms, %s]}",
                    value->spelling->text);
    }
}

static const section_check checks[] = {
    {"nodes", check_jitter},
    {"nodes", check_phase},
    {.path = NULL},
};

static void finish_node(const filling *f, const setting *entry, void *config) {
    node_config *node = config;
    node->random_phase = setting_get(entry, "phase", f->view)->is_word;
}

static void fill_nodes(const filling *f) {
    plant_config *plant = &f->point->plant;
    plant->nodes = fill_entries(f, "nodes", sizeof(node_config), finish_node, &plant->node_count);
}

const scenario_section node_section = {checks, .fill = fill_nodes};
