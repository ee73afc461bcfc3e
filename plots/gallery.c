#include "gallery.h"

#include "chart.h"

static void add_chart(plots_pool *pool, const plots_sweep *sweep, const plots_chart *chart,
                      plots_gallery *gallery) {
    plots_sheets sheets = plots_cut_sheets(pool, sweep, &chart->major, &chart->minor);
    if (sheets.count < sheets.total) {
        plots_strings_add(
            pool, &gallery->notices,
            plots_printf(pool, "Of %zu %s plots, only the %zu with the worst results are drawn.",
                         sheets.total, chart->name, sheets.count));
    }
    int digits = snprintf(NULL, 0, "%zu", sheets.total);
    for (size_t i = 0; i < sheets.count; i++) {
        const plots_sheet *sheet = &sheets.items[i];
        plots_picture picture = plots_chart_draw(pool, chart, sheet);
        /* A number, not the settings: users' text stays out of file names. */
        picture.name = sheets.total == 1
                           ? chart->name
                           : plots_printf(pool, "%s-%0*zu", chart->name, digits, sheet->number);
        gallery->exhibits =
            plots_grow(pool, gallery->exhibits, gallery->count, sizeof(plots_exhibit));
        gallery->exhibits[gallery->count++] =
            (plots_exhibit){.picture = picture, .caption = chart->caption};
    }
}

plots_gallery plots_gallery_plan(plots_pool *pool, const plots_summary *summary) {
    static const plots_chart *const charts[] = {
        &plots_round_trip_chart,   &plots_round_trip_zoom_chart,
        &plots_timeout_rate_chart, &plots_availability_chart,
        &plots_tail_chart,         NULL};
    plots_gallery gallery = {0};
    bool loads = summary->connections.count == 0;
    const plots_group *group = loads ? &summary->loads : &summary->connections;
    if (group->count == 0) {
        return gallery;
    }
    if (group->count > PLOTS_SUBJECT_CAP) {
        plots_strings_add(pool, &gallery.notices,
                          plots_printf(pool, "The plots show the worst %d of %zu %s.",
                                       PLOTS_SUBJECT_CAP, group->count,
                                       loads ? "loads" : "connections"));
    }
    plots_sweep sweep = plots_sweep_of(pool, summary, group, loads ? "Load" : "Connection");
    for (size_t i = 0; charts[i] != NULL; i++) {
        if (!loads || charts[i]->for_loads) {
            add_chart(pool, &sweep, charts[i], &gallery);
        }
    }
    return gallery;
}

bool plots_gallery_render(plots_pool *pool, plots_gallery *gallery, const char *folder,
                          results_error *error) {
    plots_file *files = plots_alloc(pool, gallery->count * IMAGE_FORMATS, sizeof *files);
    size_t count = 0;
    for (size_t i = 0; i < gallery->count; i++) {
        plots_exhibit *exhibit = &gallery->exhibits[i];
        for (plots_image_format format = 0; format < IMAGE_FORMATS; format++) {
            if (!plots_gnuplot_render(pool, &exhibit->picture, format, &exhibit->images[format],
                                      error)) {
                return false;
            }
            files[count++] = (plots_file){
                plots_join(pool, exhibit->picture.name, ".", plots_image_extension(format)),
                exhibit->images[format]};
        }
    }
    return plots_replace_files(pool, folder, files, count, error);
}
