/* The charts of a study. A new one is a file in this folder and a line in charts.def; see
 * plots/templates for the kinds that need only be filled in. */
#pragma once

#include "plots/templates/ranges.h"
#include "plots/templates/sweep_chart.h"

/* Adds its plots, or nothing if the study gives it nothing to show. */
typedef void plots_chart_adder(plots_gallery *gallery);

#define CHART(add, section) plots_chart_adder add;
#define RANGE_CHART(chart) extern const plots_range_chart chart;
#define SWEEP_CHART(chart) extern const plots_sweep_chart chart;
#include "plots/charts/charts.def"
#undef CHART
#undef RANGE_CHART
#undef SWEEP_CHART

/* Lays out all of them. It needs no gnuplot. */
plots_gallery plots_gallery_plan(base_arena *arena, const plots_summary *summary);
