/* The plots of injected faults and detected errors. Each spans the whole study, and is added only
 * if the study has something for it to show. */
#ifndef PLOTS_ERROR_CHARTS_H
#define PLOTS_ERROR_CHARTS_H

#include "gallery.h"

void plots_add_error_coverage(plots_pool *pool, const plots_summary *summary,
                              plots_gallery *gallery);
void plots_add_error_share(plots_pool *pool, const plots_summary *summary, plots_gallery *gallery);
void plots_add_error_timelines(plots_pool *pool, const plots_summary *summary,
                               plots_gallery *gallery);

#endif
