/* The plots of saws and of methods. Each reads its own views, adds nothing for a study without
 * them, and fails only if a query does. */
#ifndef PLOTS_CHARTS_APPLICATION_CHARTS_H
#define PLOTS_CHARTS_APPLICATION_CHARTS_H

#include "plots/charts/gallery.h"

/* For FROM. The LIMIT makes SQLite build an index, where it would go through a run's rows once for
 * each load. */
#define CALLS_WITH_METHODS                                                                         \
    "call_results JOIN runs USING (run_id)"                                                        \
    " LEFT JOIN (SELECT * FROM pubsub_method_results LIMIT -1) USING (run_id, load)"               \
    " WHERE EXISTS (SELECT 1 FROM pubsub_method_results)"

bool plots_add_saw_timelines(base_arena *arena, const plots_summary *summary, results_db *db,
                             plots_gallery *gallery, base_error *error);
bool plots_add_saw_stops(base_arena *arena, const plots_summary *summary, results_db *db,
                         plots_gallery *gallery, base_error *error);
bool plots_add_method_latency(base_arena *arena, const plots_summary *summary, results_db *db,
                              plots_gallery *gallery, base_error *error);

#endif
