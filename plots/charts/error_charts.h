/* The plots of injected faults and detected errors. Each spans the whole study, and is added only
 * if the study has something for it to show. */
#ifndef PLOTS_CHARTS_ERROR_CHARTS_H
#define PLOTS_CHARTS_ERROR_CHARTS_H

#include "plots/charts/gallery.h"

void plots_add_error_coverage(base_arena *arena, const plots_summary *summary,
                              plots_gallery *gallery);
void plots_add_error_share(base_arena *arena, const plots_summary *summary, plots_gallery *gallery);
void plots_add_error_timelines(base_arena *arena, const plots_summary *summary,
                               plots_gallery *gallery);

#endif
