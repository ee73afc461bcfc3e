/* A set of plots while it is laid out, drawn and written, and what all plots of a study share. */
#pragma once

#include "plots/canvas/gnuplot.h"
#include "plots/summary/summary.h"

/* Where the report shows a plot. */
typedef enum { AMONG_PLOTS, WITH_VERDICTS, WITH_TRIPS, WITH_ROUND_TRIPS } plots_section;

typedef struct {
    base_arena *arena;
    /* NULL for plots that are of no study. */
    const plots_summary *summary;
    /* Of the plots that are added next. */
    plots_section section;

    plots_picture *pictures;
    /* One for each picture. */
    plots_section *sections;
    size_t count;
    /* What was left out. */
    text_list notices;
    /* Once it is rendered: IMAGE_FORMATS for each picture. */
    const plots_file *files;
} plots_gallery;

/* Both end `figure` and add its picture. The second is for plot `number`, from 1, of the `total`
 * that share `name`. */
void plots_gallery_add(plots_gallery *gallery, plots_figure *figure, const char *name);
void plots_gallery_add_nth(plots_gallery *gallery, plots_figure *figure, const char *name,
                           size_t number, size_t total);

void plots_gallery_notice(plots_gallery *gallery, const char *format, ...) BASE_PRINTF(2, 3);

/* Adds a notice if fewer than `total` plots of the kind `name` are drawn. */
void plots_gallery_note_cut(plots_gallery *gallery, const char *name, size_t drawn, size_t total);

/* Reads the study's database. If that fails, it adds a notice that a plot is missing. */
bool plots_gallery_read(plots_gallery *gallery, results_query query, results_taker *take,
                        void *context);

/* Runs gnuplot, and writes no file. */
bool plots_gallery_render(plots_gallery *gallery, base_error *error);

/* Replaces the plots in `folder` by those of a rendered gallery. */
bool plots_gallery_write(const plots_gallery *gallery, const char *folder, base_error *error);

/* A figure of the whole study, with its subtitle, and a note if runs are missing. */
plots_figure plots_study_figure(const plots_gallery *gallery, const char *title);
extern const char plots_incomplete_note[];
