/* All the plots of a study. */
#ifndef PLOTS_CHARTS_GALLERY_H
#define PLOTS_CHARTS_GALLERY_H

#include "plots/canvas/gnuplot.h"
#include "plots/summary/summary.h"

/* Where the report shows a plot. */
typedef enum { AMONG_PLOTS, WITH_VERDICTS, WITH_TRIPS, WITH_ROUND_TRIPS } plots_section;

typedef struct {
    plots_picture picture;
    const char *caption;
    plots_section section;
} plots_exhibit;

typedef struct {
    plots_exhibit *exhibits;
    size_t count;
    /* What was left out. */
    text_list notices;
    /* Once it is rendered: IMAGE_FORMATS for each exhibit. */
    const plots_file *files;
} plots_gallery;

/* `exhibit` is number `number`, from 1, of `total` plots of the kind `name`. */
void plots_gallery_add(base_arena *arena, plots_gallery *gallery, plots_exhibit exhibit,
                       const char *name, size_t number, size_t total);

/* Adds a notice if fewer than `total` plots of the kind `name` are drawn. */
void plots_gallery_note_cut(base_arena *arena, plots_gallery *gallery, const char *name,
                            size_t drawn, size_t total);

/* Of the connections, or of the loads in a study without any. It needs no gnuplot. */
plots_gallery plots_gallery_plan(base_arena *arena, const plots_summary *summary);

/* Runs gnuplot, and writes no file. */
bool plots_gallery_render(base_arena *arena, plots_gallery *gallery, base_error *error);

/* Replaces the plots in `folder` by those of a rendered gallery. */
bool plots_gallery_write(base_arena *arena, const plots_gallery *gallery, const char *folder,
                         base_error *error);

#endif
