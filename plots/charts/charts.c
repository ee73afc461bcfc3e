#include "plots/charts/charts.h"

static const struct {
    plots_chart_adder *add;
    const plots_range_chart *of_ranges;
    const plots_sweep_chart *of_sweep;
    plots_section section;
} charts[] = {
#define CHART(add, section) {add, NULL, NULL, section},
#define RANGE_CHART(chart) {NULL, &(chart), NULL, AMONG_PLOTS},
#define SWEEP_CHART(chart) {NULL, NULL, &(chart), AMONG_PLOTS},
#include "plots/charts/charts.def"
};

plots_gallery plots_gallery_plan(base_arena *arena, const plots_summary *summary) {
    plots_gallery gallery = {.arena = arena, .summary = summary};
    /* The sweep's charts show the connections, or the loads in a study without any. */
    bool loads = summary->connections.count == 0;
    const plots_group *group = loads ? &summary->loads : &summary->connections;
    plots_sweep sweep = {0};
    if (group->count > 0) {
        sweep = plots_sweep_of(arena, summary, group, loads ? "Load" : "Connection");
    }
    if (group->count > PLOTS_SUBJECT_CAP) {
        plots_gallery_notice(&gallery, "The plots show the worst %d of %zu %s.", PLOTS_SUBJECT_CAP,
                             group->count, loads ? "loads" : "connections");
    }
    for (size_t i = 0; i < sizeof charts / sizeof charts[0]; i++) {
        gallery.section = charts[i].section;
        if (charts[i].add != NULL) {
            charts[i].add(&gallery);
        } else if (charts[i].of_ranges != NULL) {
            plots_add_range_chart(&gallery, charts[i].of_ranges);
        } else if (group->count > 0 && (!loads || charts[i].of_sweep->for_loads)) {
            plots_add_sweep_chart(&gallery, &sweep, charts[i].of_sweep);
        }
    }
    return gallery;
}
