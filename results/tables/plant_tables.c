#include "results/tables/plant_tables.h"

#include "results/tables/columns.h"

#define ROW results_trip_cause
static const results_column trip_cause_columns[] = {KEY(connection), KEY(cause), SUM(trips)};
const results_table results_trip_cause_table = {
    .view = "trip_causes", RESULTS_ROWS(ROW, trip_cause_columns), .keys = "connection, cause"};
#undef ROW

#define ROW results_round_trip_part
static const results_column round_trip_part_columns[] = {
    KEY(connection), KEY(part), POOLED(mean_ms, "sum(total_ms) / max(round_trips)"), SUM(total_ms)};
const results_table results_round_trip_part_table = {.view = "round_trip_parts",
                                                     RESULTS_ROWS(ROW, round_trip_part_columns)};
#undef ROW

/* A run has no row for a part that took no time, so the point's round trips are counted apart. A
 * join would go through a run's rows once for each connection. */
#define PARTS_WITH_ROUND_TRIPS                                                                     \
    "(SELECT * FROM (SELECT p.*,"                                                                  \
    " sum(rtt_count) OVER (PARTITION BY point, connection) AS round_trips"                         \
    " FROM (SELECT *, 0 AS rtt_count FROM stored_round_trip_parts UNION ALL"                       \
    " SELECT run_id, 0, connection, NULL, NULL, NULL, rtt_count FROM stored_connections) p"        \
    " JOIN stored_runs USING (run_id)) WHERE part IS NOT NULL)"

const results_table results_mean_part_table = {
    .view = "round_trip_parts",
    RESULTS_ROWS(results_round_trip_part, round_trip_part_columns),
    .keys = "connection, part",
    .source = PARTS_WITH_ROUND_TRIPS};

#define PARTS(member, names)                                                                       \
    POOLED(member, "total(iif(part IN (" names "), total_ms, 0)) / max(round_trips)")
#define ROW results_mean_round_trip
static const results_column mean_round_trip_columns[] = {
    KEY(connection),
    POOLED(whole_ms, "sum(total_ms) / max(round_trips)"),
    PARTS(network_ms, "'send_wait', 'network_out', 'network_back'"),
    PARTS(stack_ms, "'stack'"),
    PARTS(queues_ms, "'server_queue', 'method_queue'"),
    PARTS(scan_wait_ms, "'scan_wait'"),
    PARTS(method_ms, "'method'"),
    PARTS(stall_ms, "'stall'"),
    PARTS(other_ms, "'reconnect', 'unknown'")};
const results_table results_mean_round_trip_table = {.view = "round_trip_parts",
                                                     RESULTS_ROWS(ROW, mean_round_trip_columns),
                                                     .keys = "connection",
                                                     .source = PARTS_WITH_ROUND_TRIPS};
#undef ROW

#define ROW results_chain
static const results_column chain_columns[] = {
    KEY(chain),
    KEY(path),
    KEY(first_connection),
    KEY(last_connection),
    SUM(demands),
    SUM(demands_missed),
    SUM(long_demands_missed),
    SUM(demands_in_safe_state),
    SUM(response_count),
    MIN(response_min_ms),
    MEAN(response_mean_ms, response_count),
    COLUMN(response_p99_ms),
    MAX(response_max_ms),
    MAX(sfrt_bound_ms),
    COMPUTED_SUM(runs_past_bound, "response_max_ms > sfrt_bound_ms"),
    {RESULTS_MEMBER(ROW, share_of_bound), .formula = "response_max_ms / sfrt_bound_ms",
     .pooled = "max(response_max_ms / sfrt_bound_ms)"}};
const results_table results_chain_table = {
    .view = "chain_results", RESULTS_ROWS(ROW, chain_columns), .keys = "chain, path"};
#undef ROW

#define ROW results_chain_bin
static const results_column chain_bin_columns[] = {COLUMN(chain), COLUMN(path), COLUMN(low_ms),
                                                   COLUMN(high_ms), COLUMN(count)};
const results_table results_chain_bin_table = {.view = "chain_histogram",
                                               RESULTS_ROWS(ROW, chain_bin_columns)};
#undef ROW

#define ROW results_feed
static const results_column feed_columns[] = {
    COLUMN(connection), COLUMN(fed_by), COLUMN(fail_safe_spells), COLUMN(fail_safe_spells_lost)};
const results_table results_feed_table = {.view = "feed_results", RESULTS_ROWS(ROW, feed_columns)};
#undef ROW

#define ROW results_partner
static const results_column partner_columns[] = {
    KEY(connection),    SUM(visits),          SUM(visits_failed),
    SUM(changes),       MIN(change_min_ms),   MEAN(change_mean_ms, changes),
    MAX(change_max_ms), COLUMN(join_mean_ms), MAX(join_max_ms)};
const results_table results_partner_table = {
    .view = "partner_results", RESULTS_ROWS(ROW, partner_columns), .keys = "connection"};
#undef ROW

#define ROW results_visit
static const results_column visit_columns[] = {COLUMN(connection), COLUMN(partner), COLUMN(reached),
                                               COLUMN(outcome),    COLUMN(began_s), COLUMN(join_ms),
                                               COLUMN(change_ms)};
const results_table results_visit_table = {.view = "partner_visits",
                                           RESULTS_ROWS(ROW, visit_columns)};
#undef ROW

#define ROW results_joins
static const results_column joins_columns[] = {KEY(connection),
                                               POOLED(joined, "count(join_ms)"),
                                               POOLED(failed, "total(outcome = 'failed')"),
                                               POOLED(min_ms, "min(join_ms)"),
                                               POOLED(mean_ms, "avg(join_ms)"),
                                               POOLED(max_ms, "max(join_ms)")};
const results_table results_joins_table = {.view = "partner_visits",
                                           RESULTS_ROWS(ROW, joins_columns),
                                           .keys = "connection",
                                           .source = "stored_partner_visits"};
#undef ROW

#define ROW results_disturbance
static const results_column disturbance_columns[] = {
    KEY(disturbance),
    KEY(kind),
    KEY(node),
    SUM(strikes),
    SUM(total_s),
    MAX(longest_ms),
    {RESULTS_MEMBER(ROW, mean_ms), .formula = "1000 * total_s / strikes",
     .pooled = "1000 * sum(total_s) / sum(strikes)"}};
const results_table results_disturbance_table = {.view = "disturbance_results",
                                                 RESULTS_ROWS(ROW, disturbance_columns),
                                                 .keys = "disturbance, kind"};
#undef ROW
