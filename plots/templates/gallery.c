#include "plots/templates/gallery.h"

const char plots_incomplete_note[] = "The batch is incomplete: runs are missing from this plot.";

void plots_gallery_add(plots_gallery *gallery, plots_figure *figure, const char *name) {
    base_arena *arena = gallery->arena;
    size_t index = gallery->count++;
    gallery->pictures = arena_grow(arena, gallery->pictures, index, sizeof *gallery->pictures);
    gallery->sections = arena_grow(arena, gallery->sections, index, sizeof *gallery->sections);
    gallery->pictures[index] = plots_figure_end(figure, name);
    gallery->sections[index] = gallery->section;
}

void plots_gallery_add_nth(plots_gallery *gallery, plots_figure *figure, const char *name,
                           size_t number, size_t total) {
    /* A number, not the settings: users' text stays out of file names. */
    int digits = snprintf(NULL, 0, "%zu", total);
    plots_gallery_add(gallery, figure,
                      total == 1 ? name
                                 : text_format(gallery->arena, "%s-%0*zu", name, digits, number));
}

void plots_gallery_notice(plots_gallery *gallery, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_list_add(gallery->arena, &gallery->notices,
                  text_vformat(gallery->arena, format, arguments));
    va_end(arguments);
}

void plots_gallery_note_cut(plots_gallery *gallery, const char *name, size_t drawn, size_t total) {
    if (drawn < total) {
        plots_gallery_notice(gallery,
                             "Of %zu %s plots, only the %zu with the worst results are drawn.",
                             total, name, drawn);
    }
}

bool plots_gallery_read(plots_gallery *gallery, results_query query, results_taker *take,
                        void *context) {
    base_error error;
    results_db *db = gallery->summary->db;
    if (db != NULL && !results_read(db, query, take, context, &error)) {
        plots_gallery_notice(gallery, "A plot is missing: %s.", error.text);
        return false;
    }
    return db != NULL;
}

bool plots_gallery_render(plots_gallery *gallery, base_error *error) {
    gallery->files = plots_gnuplot_render(gallery->arena, gallery->pictures, gallery->count, error);
    return gallery->files != NULL;
}

bool plots_gallery_write(const plots_gallery *gallery, const char *folder, base_error *error) {
    return plots_replace_files(gallery->arena, folder, gallery->files,
                               gallery->count * IMAGE_FORMATS, error);
}

plots_figure plots_study_figure(const plots_gallery *gallery, const char *title) {
    const plots_summary *summary = gallery->summary;
    base_arena *arena = gallery->arena;
    plots_figure figure = {
        .arena = arena,
        .title = title,
        .subtitle = text_join(arena, "Study", ": ", text_line(arena, summary->study.name))};
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        if (summary->points[point].runs_stored < summary->points[point].runs_planned) {
            plots_figure_note(&figure, "%s", plots_incomplete_note);
            break;
        }
    }
    return figure;
}
