#include "experiments/scenario/sections/sections.h"

#include "experiments/scenario/sections/section.h"

#define SECTION(name) &name##_section,
const scenario_section *const scenario_sections[] = {SECTIONS(SECTION) NULL};

void sections_check_unused(reader *in, setting *root, const sweep *points,
                           const tree *before_overrides) {
    for (const scenario_section *const *section = scenario_sections; *section != NULL; section++) {
        if ((*section)->unused != NULL) {
            unused_keys_check(in, (*section)->unused, root, points, before_overrides);
        }
    }
}

static void apply_checks(reader *in, const section_check *checks, const layout *plant) {
    for (const section_check *one = checks; one != NULL && one->path != NULL; one++) {
        setting *section = setting_section(plant->root, one->path);
        for (size_t i = 0; i < setting_scope_count(section); i++) {
            in->busy_at = setting_scope(section, i)->at;
            sweep_check(in, &plant->points, one->check, setting_scope(section, i));
        }
    }
}

void sections_check_layout(reader *in, const layout *plant) {
    for (const scenario_section *const *section = scenario_sections; *section != NULL; section++) {
        apply_checks(in, (*section)->checks, plant);
    }
    for (const scenario_section *const *section = scenario_sections; *section != NULL; section++) {
        if ((*section)->unused != NULL) {
            unused_keys_check_layout(in, (*section)->unused, plant);
        }
    }
    const setting *connections = setting_at(plant->root, "connections");
    for (size_t i = 0; i < connections->child_count; i++) {
        warn_of_empty_sections(in, &connections->children[i]);
    }
}

void sections_fill(reader *in, const setting *root, const sweep *points, point_view *view,
                   scenario_point *point) {
    filling f = {in, root, view, consumers_number(in, setting_at(root, "connections"), view),
                 point};
    for (const scenario_section *const *section = scenario_sections; *section != NULL; section++) {
        if ((*section)->fill != NULL) {
            (*section)->fill(&f);
        }
    }
    results_parameter *parameters = reader_alloc(in, points->axis_count, sizeof *parameters);
    for (uint32_t i = 0; i < points->axis_count; i++) {
        parameters[i] = points->axes[i].labels[sweep_axis_index(&points->axes[i], view)];
    }
    point->description.point = view->index;
    point->description.parameters = parameters;
    point->description.parameter_count = points->axis_count;
}
