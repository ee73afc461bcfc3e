/* The charts of whole plants. Each adds nothing if the study gives it nothing to show. */
#ifndef PLOTS_CHARTS_PLANT_CHARTS_H
#define PLOTS_CHARTS_PLANT_CHARTS_H

#include "plots/charts/gallery.h"

/* For FROM: the rows of round_trip_parts, with their point and all its round_trips of that
 * connection. A join would go through a run's rows once for each connection. */
#define ROUND_TRIP_PARTS_BY_POINT                                                                  \
    "(SELECT * FROM (SELECT point, connection, part, total_ms,"                                    \
    " sum(rtt_count) OVER (PARTITION BY point, connection) AS round_trips"                         \
    " FROM (SELECT run_id, connection, part, total_ms, 0 AS rtt_count FROM round_trip_parts"       \
    "  UNION ALL SELECT run_id, connection, NULL, NULL, rtt_count FROM connection_results)"        \
    " JOIN runs USING (run_id)) WHERE part IS NOT NULL)"

/* One that reads views of its own. */
typedef bool plots_view_chart(base_arena *arena, const plots_summary *summary, results_db *db,
                              plots_gallery *gallery, base_error *error);

plots_view_chart plots_add_trip_causes, plots_add_round_trip_parts, plots_add_series_times,
    plots_add_partner_changes, plots_add_partner_joins, plots_add_disturbances;

void plots_add_ranking(base_arena *arena, const plots_summary *summary, plots_gallery *gallery);
void plots_add_topologies(base_arena *arena, const plots_summary *summary, plots_gallery *gallery);
void plots_add_verdict_charts(base_arena *arena, const plots_summary *summary,
                              plots_gallery *gallery);

#endif
