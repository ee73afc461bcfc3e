#include "results/tables/run_tables.h"

#include "results/tables/columns.h"

#define ROW results_connection
#define CONNECTION_COLUMNS                                                                         \
    COLUMNS(KEY(connection), MAX(timeout_ms), SUM(requests), SUM(responses_ok), SUM(timeouts),     \
            SUM(errors_tolerated), SUM(errors_tripped), SUM(trips), COLUMN(availability),          \
            SUM(enabled_s), SUM(process_values_s), SUM(rtt_count), MIN(rtt_min_ms),                \
            MEAN(rtt_mean_ms, rtt_count), COLUMN(rtt_p99_ms), MAX(rtt_max_ms),                     \
            SUM(calls_unanswered), SUM(reconnects), MAX(sfrt_bound_ms), SUM(undetected),           \
            SUM(demands), SUM(demands_missed), MAX(response_max_ms), COLUMN(response_mean_ms),     \
            SUM(overdue), MAX(error_interval_limit_min), SUM(demands_in_safe_state), MAX(scan_ms))

const results_table results_connection_table = {
    .view = "connection_results",
    CONNECTION_COLUMNS,
    .keys = "connection",
    .view_columns =
        "run_id, connection, requests, responses_ok, timeouts, errors_tolerated, errors_tripped, "
        "trips, undetected, availability, rtt_count, rtt_min_ms, rtt_mean_ms, rtt_p99_ms, "
        "rtt_max_ms, demands, demands_missed, response_max_ms, sfrt_bound_ms, timeout_ms, "
        "enabled_s, process_values_s, calls_unanswered, reconnects, position, overdue, "
        "response_mean_ms, error_interval_limit_min, demands_in_safe_state, scan_ms",
    .stored_as = "stored_connections"};

/* Of two columns with one name, SQLite takes the first. Runs that did not record send_waits
 * counted the waits in their round trips, so this holds for them too. */
const results_table results_waited_connection_table = {
    .view = "connection_results",
    CONNECTION_COLUMNS,
    .source = "(SELECT ifnull(waited_rtt_min_ms, rtt_min_ms) AS rtt_min_ms,"
              " ifnull(waited_rtt_mean_ms, rtt_mean_ms) AS rtt_mean_ms,"
              " ifnull(waited_rtt_p99_ms, rtt_p99_ms) AS rtt_p99_ms,"
              " ifnull(waited_rtt_max_ms, rtt_max_ms) AS rtt_max_ms, c.*"
              " FROM stored_connections c LEFT JOIN stored_send_waits USING (run_id, connection))"};
#undef ROW

#define ROW results_send_wait
const results_table results_send_wait_table = {
    .view = "send_waits",
    COLUMNS(COLUMN(connection), COLUMN(calls_held), COLUMN(wait_max_ms), COLUMN(waited_rtt_min_ms),
            COLUMN(waited_rtt_mean_ms), COLUMN(waited_rtt_p99_ms), COLUMN(waited_rtt_max_ms))};
#undef ROW

#define ROW results_bin
static const results_column bin_columns[] = {KEY(connection), MIN(low_ms), KEY(high_ms),
                                             SUM(count)};
#undef ROW

#define HISTOGRAM                                                                                  \
    RESULTS_ROWS(results_bin, bin_columns),                                                        \
        .keys = "connection, high_ms",                                                             \
        .view_columns = "run_id, connection, low_ms, high_ms, count",                              \
        .export_order = "v.connection, v.low_ms"

const results_table results_bin_table = {.view = "rtt_histogram", HISTOGRAM};
const results_table results_waited_bin_table = {.view = "waited_rtt_histogram", HISTOGRAM};
const results_table results_response_bin_table = {.view = "response_histogram", HISTOGRAM};
const results_table results_all_waited_bin_table = {
    .view = "rtt_histogram",
    HISTOGRAM,
    .source = "(SELECT * FROM stored_waited_rtt_histogram UNION ALL"
              " SELECT * FROM stored_rtt_histogram h WHERE NOT EXISTS (SELECT * FROM"
              " stored_send_waits w WHERE w.run_id = h.run_id AND w.connection = h.connection))"};

#define ROW results_fault
const results_table results_fault_table = {
    .view = "fault_results",
    COLUMNS(COLUMN(fault), COLUMN(connection), COLUMN(kind), COLUMN(direction), COLUMN(rate_hz),
            COLUMN(injected), COLUMN(caught_by_crc), COLUMN(caught_by_mnr), COLUMN(caught_by_ids),
            COLUMN(caught_by_timeout), COLUMN(harmless), COLUMN(undetected)),
    .view_columns = "run_id, fault, connection, kind, direction, rate_hz, injected, caught_by_crc, "
                    "caught_by_mnr, caught_by_ids, caught_by_timeout, harmless, undetected, "
                    "injected - caught_by_crc - caught_by_mnr - caught_by_ids - caught_by_timeout "
                    "- harmless - undetected AS no_verdict, position"};
#undef ROW

#define ROW results_incident
const results_table results_incident_table = {
    .view = "incidents", COLUMNS(COLUMN(connection), COLUMN(time_s), COLUMN(event))};
#undef ROW

#define FIRST(member, event)                                                                       \
    COMPUTED(member, "(SELECT min(time_s) FROM stored_incidents i WHERE i.run_id = t.run_id"       \
                     " AND i.connection = t.connection AND event = '" event "')")
#define ROW results_finding
const results_table results_finding_table = {
    .view = "connection_results",
    COLUMNS(COLUMN(connection), COLUMN(undetected), COLUMN(overdue), COLUMN(response_max_ms),
            COLUMN(sfrt_bound_ms), FIRST(wrong_s, "wrong_accepted"),
            FIRST(foreign_s, "foreign_accepted"), FIRST(old_s, "old_accepted"),
            FIRST(overdue_s, "value_overdue")),
    .source = "(SELECT * FROM stored_connections"
              " WHERE undetected > 0 OR overdue > 0 OR response_max_ms > sfrt_bound_ms)"};
#undef ROW

#define ROW results_detected
const results_table results_detected_table = {
    .view = "incidents",
    COLUMNS(COLUMN(connection), COLUMN(time_s), COLUMN(tripped), COLUMN(run_id),
            COLUMN(first_enable_s), COLUMN(duration_s), COLUMN(run_errors)),
    .source =
        "(SELECT i.*, event = 'error_tripped' AS tripped, duration_s,"
        " duration_s - enabled_s AS first_enable_s, errors_tolerated + errors_tripped AS run_errors"
        " FROM stored_runs JOIN stored_connections USING (run_id)"
        " JOIN stored_incidents i USING (run_id, connection)"
        " WHERE event IN ('error_tolerated', 'error_tripped'))"};
#undef ROW

#define ROW results_diagnostic
const results_table results_diagnostic_table = {
    .view = "diagnostics", COLUMNS(COLUMN(connection), COLUMN(time_s), COLUMN(code), COLUMN(name))};
#undef ROW

#define ROW results_trace
const results_table results_trace_table = {
    .view = "trace",
    COLUMNS(COLUMN(connection), COLUMN(time_s), COLUMN(event),
            RESULTS_COLUMN_AS(ROW, monitoring_number, RESULTS_UINT32_UNLESS_ZERO),
            RESULTS_COLUMN_AS(ROW, consumer_state, RESULTS_UINT32_UNLESS_ZERO), COLUMN(rtt_ms))};
#undef ROW
