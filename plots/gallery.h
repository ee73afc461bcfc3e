/* All the plots of a study. */
#ifndef PLOTS_GALLERY_H
#define PLOTS_GALLERY_H

#include "gnuplot.h"
#include "plots/summary.h"

typedef struct {
    plots_picture picture;
    const char *caption;
    /* Empty until the gallery is rendered. */
    plots_bytes images[IMAGE_FORMATS];
} plots_exhibit;

typedef struct {
    plots_exhibit *exhibits;
    size_t count;
    /* What was left out. */
    plots_strings notices;
} plots_gallery;

/* `exhibit` is number `number`, from 1, of `total` plots of the kind `name`. */
void plots_gallery_add(plots_pool *pool, plots_gallery *gallery, plots_exhibit exhibit,
                       const char *name, size_t number, size_t total);

/* Of the connections, or of the loads in a study without any. It needs no gnuplot. */
plots_gallery plots_gallery_plan(plots_pool *pool, const plots_summary *summary);

/* Renders every plot and only then replaces those in `folder`, so a failing gnuplot loses none. */
bool plots_gallery_render(plots_pool *pool, plots_gallery *gallery, const char *folder,
                          results_error *error);

#endif
