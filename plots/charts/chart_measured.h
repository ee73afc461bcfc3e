/* What the plots of measured times share. */
#ifndef PLOTS_CHARTS_CHART_MEASURED_H
#define PLOTS_CHARTS_CHART_MEASURED_H

#include "plots/charts/gallery.h"
#include "plots/charts/measured.h"

/* Sets the axes for the shares of `count` distributions, and begins the figure and its panel. */
void plots_times_begin(plots_figure *figure, const plots_times *times, size_t count);

void plots_times_draw(plots_figure *figure, const plots_times *times, const char *label,
                      plots_style style);

/* Plots for the references, which come with the largest distance first. */
void plots_add_references(base_arena *arena, const plots_summary *summary,
                          const plots_reference *references, size_t count, plots_gallery *gallery);

#endif
