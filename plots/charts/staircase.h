/* The share of values that are longer than each time, as a curve. */
#ifndef PLOTS_CHARTS_STAIRCASE_H
#define PLOTS_CHARTS_STAIRCASE_H

#include "plots/canvas/figure.h"
#include "plots/summary/summary.h"

/* Returns the curve's end. One that `has_endless` values goes on to the right edge. */
plots_xy plots_draw_tail(plots_figure *figure, const plots_tail_step *steps, size_t step_count,
                         bool has_endless, plots_style style);

#endif
