/* The kinds of plot, and what they share. */
#ifndef PLOTS_CHARTS_CHART_H
#define PLOTS_CHARTS_CHART_H

#include "plots/charts/sheet.h"

enum { SERIES_CAP = 6 };

typedef struct {
    /* The start of its files' names. */
    const char *name;
    /* What the report says about how to read it. */
    const char *caption;
    plots_side major, minor;
    /* It suits loads as well as connections. */
    bool for_loads;
    /* Sets the title and axes of `figure`, begins it and draws its panels. */
    void (*draw)(const plots_sheet *sheet, plots_figure *figure);
    /* Whether a sheet gives it something to show; NULL if every sheet does. */
    bool (*shows)(const plots_sheet *sheet);
} plots_chart;

extern const plots_chart plots_round_trip_chart, plots_round_trip_zoom_chart,
    plots_timeout_rate_chart, plots_availability_chart, plots_tail_chart, plots_response_time_chart;

/* A chart's figure of one sheet, with notes on what limits its evidence. It has no name yet. */
plots_picture plots_chart_draw(base_arena *arena, const plots_chart *chart,
                               const plots_sheet *sheet);

/* A figure of the whole study, with its subtitle, one panel, and a note if runs are missing. */
plots_figure plots_study_figure(base_arena *arena, const plots_summary *summary, const char *title);

/* At some point, round trips differ by more than 1 %, or a request has none. */
bool plots_round_trips_vary(const plots_sheet *sheet);

/* Gives the figure a panel for each minor level. */
void plots_chart_panels(const plots_sheet *sheet, plots_figure *figure);

/* Series differ in colour, dashes and mark, so that they can be told apart in grey. */
plots_style plots_series_style(size_t series);
void plots_series_legend(plots_figure *figure, const plots_span *series);

extern const plots_style plots_timeout_style;

/* Draws a published range as a box around `x`, cut to the axis, with its legend entry and notes. */
void plots_chart_band(const plots_sheet *sheet, plots_figure *figure, const results_band *band,
                      double x, double half_width_px, plots_style style);
void plots_chart_band_notes(const plots_sheet *sheet, plots_figure *figure);

/* Such as "95 %". */
const char *plots_chart_confidence(const plots_sheet *sheet, const plots_figure *figure);

#endif
