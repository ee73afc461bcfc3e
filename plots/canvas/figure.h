/* One picture: a title, a grid of panels with the same axes, a legend and notes.
 *
 * The layout is worked out here, in pixels, and handed to gnuplot as fixed positions. That keeps
 * the legend outside the data and makes all formats alike. The picture grows to fit its text.
 * All text is shown as it is: none of it is read as markup, a format or a command.
 *
 * Life cycle: begin; the marks; end. With a `panel_count`, begin_panel comes before the marks of
 * each panel. Legend entries and notes may be added at any time before the end, and repeats are
 * dropped. */
#pragma once

#include "plots/canvas/axis.h"
#include "plots/canvas/page.h"

enum { FIGURE_PANEL_CAP = 6 };

/* In the units of the axes. */
typedef struct {
    double x, y;
} plots_xy;

typedef struct {
    /* The start of its files' names: lower-case letters, digits and hyphens. */
    const char *name;
    const char *title, *subtitle, *caption;
    text_list notes;
    int height_px;
    /* Draws the picture, on a terminal that is already set. */
    const char *script;
} plots_picture;

typedef struct {
    /* Set these, then call plots_figure_begin(). */
    base_arena *arena;
    const char *title, *subtitle;
    /* What the report says about how to read it. */
    const char *caption;
    plots_axis x, y;
    /* Optional: how many panels there are, and if they are several, a title for each. */
    size_t panel_count;
    const char *const *panel_titles;
    /* Optional: a panel's height, and room above its frame, which may be set until the first
     * begins. */
    double panel_height_px, headroom_px;
    bool gridless;
    /* A drawing across the page, without frame, ticks or axis titles. */
    bool bare;

    /* Set by plots_figure_begin(). */
    double panel_width_px;

    /* Private. */
    plots_page page;
    text_stream script;
    size_t columns, panels_begun;
    double left_px, top_px, tick_depth_px;
    int tick_angle;
    size_t panel_title_lines;
    text_list notes;
    plots_legend legend;
    text_stream curves;
    size_t curve_count;
} plots_figure;

void plots_figure_begin(plots_figure *figure);
plots_picture plots_figure_end(plots_figure *figure, const char *name);

void plots_figure_begin_panel(plots_figure *figure);

/* Marks in the current panel. The caller keeps them within the axes. */
void plots_figure_mark(plots_figure *figure, plots_xy at, plots_style style);
void plots_figure_text(plots_figure *figure, plots_xy at, const char *text, plots_font font);
void plots_figure_segment(plots_figure *figure, plots_xy from, plots_xy to, plots_style style);
void plots_figure_box(plots_figure *figure, plots_xy from, plots_xy to, plots_style style);

/* Lines across the whole panel, at one y or at one x, with a legend entry unless `label` is NULL.
 */
void plots_figure_horizontal(plots_figure *figure, double y, const char *label, plots_style style);
void plots_figure_vertical(plots_figure *figure, double x, const char *label, plots_style style);

/* A point with a NAN leaves a gap. */
void plots_figure_curve(plots_figure *figure, const plots_xy *points, size_t count,
                        plots_style style);

/* Filled marks of `scale` times the usual size; for more of them than plots_figure_mark() suits. */
void plots_figure_dots(plots_figure *figure, const plots_xy *points, size_t count,
                       plots_style style, double scale);

/* `at`, moved right and up. */
plots_xy plots_figure_shift(const plots_figure *figure, plots_xy at, double right_px, double up_px);

/* A style without line, mark or shape makes `label` a heading that starts a new row. An empty label
 * only ends the row. Boxes come last. */
void plots_figure_legend(plots_figure *figure, const char *label, plots_style style);
void plots_figure_note(plots_figure *figure, const char *format, ...) BASE_PRINTF(2, 3);
