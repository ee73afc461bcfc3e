/* The plots of saws and of methods. Each reads its own views, adds nothing for a study without
 * them, and fails only if a query does. */
#ifndef PLOTS_APPLICATION_CHARTS_H
#define PLOTS_APPLICATION_CHARTS_H

#include "gallery.h"

bool plots_add_saw_timelines(plots_pool *pool, const plots_summary *summary, results_db *db,
                             plots_gallery *gallery, results_error *error);
bool plots_add_saw_stops(plots_pool *pool, const plots_summary *summary, results_db *db,
                         plots_gallery *gallery, results_error *error);
bool plots_add_method_latency(plots_pool *pool, const plots_summary *summary, results_db *db,
                              plots_gallery *gallery, results_error *error);

#endif
