/* Charts of connections or loads across the sweep. Such a chart draws one sheet (see sheet.h), and
 * is repeated until every result has its place. */
#pragma once

#include "plots/templates/gallery.h"
#include "plots/templates/sheet.h"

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
} plots_sweep_chart;

/* Each of its plots gets notes on what limits the evidence. */
void plots_add_sweep_chart(plots_gallery *gallery, const plots_sweep *sweep,
                           const plots_sweep_chart *chart);

/* At some point, round trips differ by more than 1 %, or a request has none. */
bool plots_round_trips_vary(const plots_sheet *sheet);

/* Gives the figure a panel for each minor level. */
void plots_chart_panels(const plots_sheet *sheet, plots_figure *figure);

void plots_series_legend(plots_figure *figure, const plots_span *series);

/* Draws a published range as a box around `x`, cut to the axis, with its legend entry and notes. */
void plots_chart_band(const plots_sheet *sheet, plots_figure *figure, const results_band *band,
                      double x, double half_width_px, plots_style style);
void plots_chart_band_notes(const plots_sheet *sheet, plots_figure *figure);

/* Such as "95 %". */
const char *plots_chart_confidence(const plots_sheet *sheet, const plots_figure *figure);
