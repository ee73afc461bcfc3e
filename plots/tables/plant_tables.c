/* The tables of trips' causes, round trips' parts, series, changing partners and disturbances. */
#include "plots/charts/plant_charts.h"
#include "plots/tables/view_table.h"

const plots_view_table plots_trip_cause_table = {
    "Why connections tripped",
    "Each trip has one cause: the largest part of the story, not all of it. The counts are those "
    "of the plain runs, summed over a point's replications.",
    "trip_causes JOIN runs USING (run_id) GROUP BY point, connection, cause",
    "sum(trips) DESC",
    {{"Connection", "connection", AS_IT_IS},
     {"Cause", "replace(cause, '_', ' ')", AS_IT_IS},
     {"Trips", "sum(trips)", AS_IT_IS}}};

/* A run has no row for a part that took no time, so the round trips are counted apart. */
#define PARTS(names) "total(iif(part IN (" names "), total_ms, 0)) / max(round_trips)"

const plots_view_table plots_round_trip_part_table = {
    "Where a round trip's time goes",
    "Means in ms over all round trips, which sum to the mean round trip. Queues are the server's "
    "and the method's. The wait for the consumer's next scan comes afterwards, and is in none.",
    ROUND_TRIP_PARTS_BY_POINT " GROUP BY point, connection",
    "sum(total_ms) / max(round_trips) DESC",
    {{"Connection", "connection", AS_IT_IS},
     {"Round trip", "sum(total_ms) / max(round_trips)", MEAN_MS},
     {"Network", PARTS("'send_wait', 'network_out', 'network_back'"), MEAN_MS},
     {"Stack", PARTS("'stack'"), MEAN_MS},
     {"Queues", PARTS("'server_queue', 'method_queue'"), MEAN_MS},
     {"Wait for a scan", PARTS("'scan_wait'"), MEAN_MS},
     {"Method", PARTS("'method'"), MEAN_MS},
     {"Stall", PARTS("'stall'"), MEAN_MS},
     {"Reconnect or unknown", PARTS("'reconnect', 'unknown'"), MEAN_MS}}};

const plots_view_table plots_pattern_tables[] = {
    {"Connections in series",
     "The time from a demand at the first provider until the last consumer's application sees it, "
     "against the sum of the connections' bounds. A demand in the safe state found a 0 from before "
     "its start, and tested nothing.",
     "chain_results JOIN runs USING (run_id) GROUP BY point, chain, path",
     "max(response_max_ms > sfrt_bound_ms) DESC, sum(demands_missed) DESC,"
     " max(response_max_ms / sfrt_bound_ms) DESC",
     {{"Chain", "chain", AS_IT_IS},
      {"In series",
       "iif(length(path) > 60, first_connection || ' > … > ' || last_connection, path)", AS_IT_IS},
      {"Demands", "sum(demands)", AS_IT_IS},
      {"In safe state", "sum(demands_in_safe_state)", AS_IT_IS},
      {"Missed", "sum(demands_missed)", AS_IT_IS},
      {"Mean ms", "sum(response_mean_ms * response_count) / sum(response_count)", MEAN_MS},
      {"Max ms", "max(response_max_ms)", MAX_MS},
      {"Bound ms", "max(sfrt_bound_ms)", MAX_MS},
      {"Runs past it", "sum(response_max_ms > sfrt_bound_ms)", AS_IT_IS}}},
    {"Changing partners",
     "A change is the time without process values between two partners, the way included. Joining "
     "is the part from the visit's start. A failed visit never got any, and lengthens the next "
     "change.",
     "partner_results JOIN runs USING (run_id) GROUP BY point, connection",
     "sum(visits_failed) DESC, max(change_max_ms) DESC",
     {{"Mobile", "connection", AS_IT_IS},
      {"Visits", "sum(visits)", AS_IT_IS},
      {"Failed", "sum(visits_failed)", AS_IT_IS},
      {"Change: mean ms", "sum(change_mean_ms * changes) / sum(changes)", MEAN_MS},
      {"Change: max ms", "max(change_max_ms)", MAX_MS},
      {"Joining: max ms", "max(join_max_ms)", MAX_MS}}},
    {"Disturbances",
     "Stalls and restarts, summed over a point's runs. Lengths count in full, even where they "
     "overlap or outlast a run. One that never struck tested nothing.",
     "disturbance_results JOIN runs USING (run_id) GROUP BY point, disturbance",
     "sum(total_s) DESC",
     {{"Disturbance", "disturbance", AS_IT_IS},
      {"Kind", "replace(kind, '_', ' ')", AS_IT_IS},
      {"Node", "node", AS_IT_IS},
      {"Strikes", "sum(strikes)", AS_IT_IS},
      {"Mean ms", "1000 * sum(total_s) / sum(strikes)", MEAN_MS},
      {"Max ms", "max(longest_ms)", MAX_MS}}},
    {0},
};
