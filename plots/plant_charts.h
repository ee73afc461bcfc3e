/* The charts of whole plants. Each adds nothing if the study gives it nothing to show. */
#ifndef PLOTS_PLANT_CHARTS_H
#define PLOTS_PLANT_CHARTS_H

#include "gallery.h"

/* One that reads views of its own. */
typedef bool plots_view_chart(plots_pool *pool, const plots_summary *summary, results_db *db,
                              plots_gallery *gallery, results_error *error);

plots_view_chart plots_add_trip_causes, plots_add_round_trip_parts, plots_add_series_times,
    plots_add_partner_changes, plots_add_partner_joins, plots_add_disturbances;

void plots_add_ranking(plots_pool *pool, const plots_summary *summary, plots_gallery *gallery);
void plots_add_topologies(plots_pool *pool, const plots_summary *summary, plots_gallery *gallery);
void plots_add_verdict_charts(plots_pool *pool, const plots_summary *summary,
                              plots_gallery *gallery);

#endif
