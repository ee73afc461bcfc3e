/* The share of values that are longer than each time, as a curve. */
#pragma once

#include "plots/canvas/figure.h"
#include "plots/summary/summary.h"

/* A logarithmic axis on which one of `most_count` values still shows. */
plots_axis plots_tail_axis(base_arena *arena, const char *title, double most_count);

/* Returns the curve's end. If some values never ended, it goes on to the right edge. */
plots_xy plots_draw_tail(plots_figure *figure, const plots_times *times, plots_style style);
