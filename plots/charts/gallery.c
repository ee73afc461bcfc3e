#include "plots/charts/gallery.h"

#include "plots/charts/application_charts.h"
#include "plots/charts/chart.h"
#include "plots/charts/chart_measured.h"
#include "plots/charts/error_charts.h"
#include "plots/charts/plant_charts.h"

void plots_gallery_add(base_arena *arena, plots_gallery *gallery, plots_exhibit exhibit,
                       const char *name, size_t number, size_t total) {
    /* A number, not the settings: users' text stays out of file names. */
    int digits = snprintf(NULL, 0, "%zu", total);
    exhibit.picture.name = total == 1 ? name : text_format(arena, "%s-%0*zu", name, digits, number);
    gallery->exhibits = arena_grow(arena, gallery->exhibits, gallery->count, sizeof exhibit);
    gallery->exhibits[gallery->count++] = exhibit;
}

void plots_gallery_note_cut(base_arena *arena, plots_gallery *gallery, const char *name,
                            size_t drawn, size_t total) {
    if (drawn < total) {
        text_list_add(arena, &gallery->notices,
                      text_format(arena,
                                  "Of %zu %s plots, only the %zu with the worst results are drawn.",
                                  total, name, drawn));
    }
}

static void add_chart(base_arena *arena, const plots_sweep *sweep, const plots_chart *chart,
                      plots_gallery *gallery) {
    plots_sheets sheets = plots_cut_sheets(arena, sweep, &chart->major, &chart->minor);
    size_t before = gallery->count;
    for (size_t i = 0; i < sheets.count; i++) {
        const plots_sheet *sheet = &sheets.items[i];
        if (chart->shows == NULL || chart->shows(sheet)) {
            plots_exhibit exhibit = {.picture = plots_chart_draw(arena, chart, sheet),
                                     .caption = chart->caption};
            plots_gallery_add(arena, gallery, exhibit, chart->name, sheet->number, sheets.total);
        }
    }
    if (sheets.count < sheets.total && gallery->count > before) {
        plots_gallery_note_cut(arena, gallery, chart->name, gallery->count - before, sheets.total);
    }
}

static void move_to(plots_gallery *gallery, size_t first, plots_section section) {
    for (size_t i = first; i < gallery->count; i++) {
        gallery->exhibits[i].section = section;
    }
}

static void add_view_charts(base_arena *arena, const plots_summary *summary,
                            plots_gallery *gallery) {
    static const struct {
        plots_view_chart *add;
        plots_section section;
    } charts[] = {
        {plots_add_trip_causes, WITH_TRIPS},     {plots_add_round_trip_parts, WITH_ROUND_TRIPS},
        {plots_add_series_times, AMONG_PLOTS},   {plots_add_partner_changes, AMONG_PLOTS},
        {plots_add_partner_joins, AMONG_PLOTS},  {plots_add_disturbances, AMONG_PLOTS},
        {plots_add_saw_stops, AMONG_PLOTS},      {plots_add_saw_timelines, AMONG_PLOTS},
        {plots_add_method_latency, AMONG_PLOTS},
    };
    for (size_t i = 0; summary->db != NULL && i < sizeof charts / sizeof charts[0]; i++) {
        base_error error;
        size_t first = gallery->count;
        if (!charts[i].add(arena, summary, summary->db, gallery, &error)) {
            text_list_add(arena, &gallery->notices,
                          text_format(arena, "A plot is missing: %s.", error.text));
        }
        move_to(gallery, first, charts[i].section);
    }
}

plots_gallery plots_gallery_plan(base_arena *arena, const plots_summary *summary) {
    static const plots_chart *const charts[] = {&plots_response_time_chart,
                                                &plots_round_trip_chart,
                                                &plots_round_trip_zoom_chart,
                                                &plots_timeout_rate_chart,
                                                &plots_availability_chart,
                                                &plots_tail_chart,
                                                NULL};
    plots_gallery gallery = {0};
    plots_add_verdict_charts(arena, summary, &gallery);
    move_to(&gallery, 0, WITH_VERDICTS);
    plots_add_topologies(arena, summary, &gallery);
    plots_add_ranking(arena, summary, &gallery);
    add_view_charts(arena, summary, &gallery);
    bool loads = summary->connections.count == 0;
    const plots_group *group = loads ? &summary->loads : &summary->connections;
    if (group->count == 0) {
        return gallery;
    }
    if (group->count > PLOTS_SUBJECT_CAP) {
        text_list_add(arena, &gallery.notices,
                      text_format(arena, "The plots show the worst %d of %zu %s.",
                                  PLOTS_SUBJECT_CAP, group->count,
                                  loads ? "loads" : "connections"));
    }
    plots_add_references(arena, summary, summary->references, summary->reference_count, &gallery);
    plots_add_error_share(arena, summary, &gallery);
    plots_add_error_timelines(arena, summary, &gallery);
    plots_add_error_coverage(arena, summary, &gallery);
    plots_sweep sweep = plots_sweep_of(arena, summary, group, loads ? "Load" : "Connection");
    for (size_t i = 0; charts[i] != NULL; i++) {
        if (!loads || charts[i]->for_loads) {
            add_chart(arena, &sweep, charts[i], &gallery);
        }
    }
    return gallery;
}

bool plots_gallery_render(base_arena *arena, plots_gallery *gallery, base_error *error) {
    plots_picture *pictures = arena_alloc(arena, gallery->count, sizeof *pictures);
    for (size_t i = 0; i < gallery->count; i++) {
        pictures[i] = gallery->exhibits[i].picture;
    }
    gallery->files = plots_gnuplot_render(arena, pictures, gallery->count, error);
    return gallery->files != NULL;
}

bool plots_gallery_write(base_arena *arena, const plots_gallery *gallery, const char *folder,
                         base_error *error) {
    return plots_replace_files(arena, folder, gallery->files, gallery->count * IMAGE_FORMATS,
                               error);
}
