#include "results/tables/plant_tables.h"

#include "results/tables/columns.h"

#define ROW results_trip_cause
const results_table results_trip_cause_table = {.view = "trip_causes",
                                                COLUMNS(KEY(connection), KEY(cause), SUM(trips)),
                                                .keys = "connection, cause"};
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
    " FROM (SELECT run_id, connection, part, total_ms, 0 AS rtt_count"                             \
    " FROM stored_round_trip_parts UNION ALL"                                                      \
    " SELECT run_id, connection, NULL, NULL, rtt_count FROM stored_connections) p"                 \
    " JOIN stored_runs USING (run_id)) WHERE part IS NOT NULL)"

const results_table results_mean_part_table = {
    .view = "round_trip_parts",
    RESULTS_ROWS(results_round_trip_part, round_trip_part_columns),
    .keys = "connection, part",
    .source = PARTS_WITH_ROUND_TRIPS};

#define PARTS(member, names)                                                                       \
    POOLED(member, "total(iif(part IN (" names "), total_ms, 0)) / max(round_trips)")
#define ROW results_mean_round_trip
const results_table results_mean_round_trip_table = {
    .view = "round_trip_parts",
    COLUMNS(KEY(connection), POOLED(whole_ms, "sum(total_ms) / max(round_trips)"),
            PARTS(network_ms, "'send_wait', 'network_out', 'network_back'"),
            PARTS(stack_ms, "'stack'"), PARTS(queues_ms, "'server_queue', 'method_queue'"),
            PARTS(scan_wait_ms, "'scan_wait'"), PARTS(method_ms, "'method'"),
            PARTS(stall_ms, "'stall'"), PARTS(other_ms, "'reconnect', 'unknown'")),
    .keys = "connection",
    .source = PARTS_WITH_ROUND_TRIPS};
#undef ROW

#define ROW results_chain
const results_table results_chain_table = {
    .view = "chain_results",
    COLUMNS(KEY(chain), KEY(path), KEY(first_connection), KEY(last_connection), SUM(demands),
            SUM(demands_missed), SUM(long_demands_missed), SUM(demands_in_safe_state),
            SUM(response_count), MIN(response_min_ms), MEAN(response_mean_ms, response_count),
            COLUMN(response_p99_ms), MAX(response_max_ms), MAX(sfrt_bound_ms),
            COMPUTED_SUM(runs_past_bound, "response_max_ms > sfrt_bound_ms"),
            {RESULTS_MEMBER(ROW, share_of_bound), .formula = "response_max_ms / sfrt_bound_ms",
             .pooled = "max(response_max_ms / sfrt_bound_ms)"}),
    .keys = "chain, path"};
#undef ROW

#define ROW results_chain_bin
const results_table results_chain_bin_table = {
    .view = "chain_histogram",
    COLUMNS(COLUMN(chain), COLUMN(path), COLUMN(low_ms), COLUMN(high_ms), COLUMN(count))};
#undef ROW

#define ROW results_feed
const results_table results_feed_table = {.view = "feed_results",
                                          COLUMNS(COLUMN(connection), COLUMN(fed_by),
                                                  COLUMN(fail_safe_spells),
                                                  COLUMN(fail_safe_spells_lost))};
#undef ROW

#define ROW results_partner
const results_table results_partner_table = {
    .view = "partner_results",
    COLUMNS(KEY(connection), SUM(visits), SUM(visits_failed), SUM(changes), MIN(change_min_ms),
            MEAN(change_mean_ms, changes), MAX(change_max_ms), COLUMN(join_mean_ms),
            MAX(join_max_ms)),
    .keys = "connection"};
#undef ROW

#define ROW results_visit
const results_table results_visit_table = {
    .view = "partner_visits",
    COLUMNS(COLUMN(connection), COLUMN(partner), COLUMN(reached), COLUMN(outcome), COLUMN(began_s),
            COLUMN(join_ms), COLUMN(change_ms))};
#undef ROW

#define ROW results_joins
const results_table results_joins_table = {
    .view = "partner_visits",
    COLUMNS(KEY(connection), POOLED(joined, "count(join_ms)"),
            POOLED(failed, "total(outcome = 'failed')"), POOLED(min_ms, "min(join_ms)"),
            POOLED(mean_ms, "avg(join_ms)"), POOLED(max_ms, "max(join_ms)")),
    .keys = "connection",
    .source = "stored_partner_visits"};
#undef ROW

#define ROW results_disturbance
const results_table results_disturbance_table = {
    .view = "disturbance_results",
    COLUMNS(KEY(disturbance), KEY(kind), KEY(node), SUM(strikes), SUM(total_s), MAX(longest_ms),
            {RESULTS_MEMBER(ROW, mean_ms), .formula = "1000 * total_s / strikes",
             .pooled = "1000 * sum(total_s) / sum(strikes)"}),
    .keys = "disturbance, kind"};
#undef ROW
