/* All the plots of a study. */
#ifndef PLOTS_GALLERY_H
#define PLOTS_GALLERY_H

#include "gnuplot.h"
#include "plots/summary.h"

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
    plots_strings notices;
    /* Once it is rendered: IMAGE_FORMATS for each exhibit. */
    const plots_file *files;
} plots_gallery;

/* `exhibit` is number `number`, from 1, of `total` plots of the kind `name`. */
void plots_gallery_add(plots_pool *pool, plots_gallery *gallery, plots_exhibit exhibit,
                       const char *name, size_t number, size_t total);

/* Adds a notice if fewer than `total` plots of the kind `name` are drawn. */
void plots_gallery_note_cut(plots_pool *pool, plots_gallery *gallery, const char *name,
                            size_t drawn, size_t total);

/* Of the connections, or of the loads in a study without any. It needs no gnuplot. */
plots_gallery plots_gallery_plan(plots_pool *pool, const plots_summary *summary);

/* Runs gnuplot, and writes no file. */
bool plots_gallery_render(plots_pool *pool, plots_gallery *gallery, results_error *error);

/* Replaces the plots in `folder` by those of a rendered gallery. */
bool plots_gallery_write(plots_pool *pool, const plots_gallery *gallery, const char *folder,
                         results_error *error);

#endif
