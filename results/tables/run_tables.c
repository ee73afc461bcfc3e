/* The tables that every run has. */
#include "results/tables/run_tables.h"

#define COLUMN(member) RESULTS_COLUMN(results_connection, member)
static const results_column connection_columns[] = {
    COLUMN(connection),
    COLUMN(timeout_ms),
    COLUMN(requests),
    COLUMN(responses_ok),
    COLUMN(timeouts),
    COLUMN(errors_tolerated),
    COLUMN(errors_tripped),
    COLUMN(trips),
    COLUMN(availability),
    COLUMN(enabled_s),
    COLUMN(process_values_s),
    COLUMN(rtt_count),
    COLUMN(rtt_min_ms),
    COLUMN(rtt_mean_ms),
    COLUMN(rtt_p99_ms),
    COLUMN(rtt_max_ms),
    COLUMN(calls_unanswered),
    COLUMN(reconnects),
    COLUMN(sfrt_bound_ms),
    COLUMN(undetected),
    COLUMN(demands),
    COLUMN(demands_missed),
    COLUMN(response_max_ms),
    COLUMN(response_mean_ms),
    COLUMN(overdue),
    COLUMN(error_interval_limit_min),
    COLUMN(demands_in_safe_state),
    COLUMN(scan_ms),
};
#undef COLUMN

const results_table results_connection_table = {
    .view = "connection_results",
    RESULTS_ROWS(results_connection, connection_columns),
    .view_columns =
        "run_id, connection, requests, responses_ok, timeouts, errors_tolerated, errors_tripped, "
        "trips, undetected, availability, rtt_count, rtt_min_ms, rtt_mean_ms, rtt_p99_ms, "
        "rtt_max_ms, demands, demands_missed, response_max_ms, sfrt_bound_ms, timeout_ms, "
        "enabled_s, process_values_s, calls_unanswered, reconnects, position, overdue, "
        "response_mean_ms, error_interval_limit_min, demands_in_safe_state, scan_ms",
    .stored_as = "stored_connections"};

#define COLUMN(member) RESULTS_COLUMN(results_bin, member)
static const results_column bin_columns[] = {
    COLUMN(connection),
    COLUMN(low_ms),
    COLUMN(high_ms),
    COLUMN(count),
};
#undef COLUMN

const results_table results_bin_table = {.view = "rtt_histogram",
                                         RESULTS_ROWS(results_bin, bin_columns),
                                         .view_columns =
                                             "run_id, connection, low_ms, high_ms, count",
                                         .export_order = "v.connection, v.low_ms"};

const results_table results_waited_bin_table = {.view = "waited_rtt_histogram",
                                                RESULTS_ROWS(results_bin, bin_columns),
                                                .view_columns =
                                                    "run_id, connection, low_ms, high_ms, count",
                                                .export_order = "v.connection, v.low_ms",
                                                .may_be_absent = true};

const results_table results_response_bin_table = {.view = "response_histogram",
                                                  RESULTS_ROWS(results_bin, bin_columns),
                                                  .view_columns =
                                                      "run_id, connection, low_ms, high_ms, count",
                                                  .export_order = "v.connection, v.low_ms"};

#define COLUMN(member) RESULTS_COLUMN(results_fault, member)
static const results_column fault_columns[] = {
    COLUMN(fault),         COLUMN(connection),        COLUMN(kind),          COLUMN(direction),
    COLUMN(rate_hz),       COLUMN(injected),          COLUMN(caught_by_crc), COLUMN(caught_by_mnr),
    COLUMN(caught_by_ids), COLUMN(caught_by_timeout), COLUMN(harmless),      COLUMN(undetected),
};
#undef COLUMN

const results_table results_fault_table = {
    .view = "fault_results",
    RESULTS_ROWS(results_fault, fault_columns),
    .view_columns = "run_id, fault, connection, kind, direction, rate_hz, injected, caught_by_crc, "
                    "caught_by_mnr, caught_by_ids, caught_by_timeout, harmless, undetected, "
                    "injected - caught_by_crc - caught_by_mnr - caught_by_ids - caught_by_timeout "
                    "- harmless - undetected AS no_verdict, position"};

#define COLUMN(member) RESULTS_COLUMN(results_incident, member)
static const results_column incident_columns[] = {
    COLUMN(connection),
    COLUMN(time_s),
    COLUMN(event),
};
#undef COLUMN

const results_table results_incident_table = {.view = "incidents",
                                              RESULTS_ROWS(results_incident, incident_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_load, member)
static const results_column load_columns[] = {
    COLUMN(load),       COLUMN(sent),    COLUMN(answered), COLUMN(rtt_mean_ms),
    COLUMN(rtt_max_ms), COLUMN(refused), COLUMN(unsent),   COLUMN(delivered),
};
#undef COLUMN

const results_table results_load_table = {
    .view = "load_results", RESULTS_ROWS(results_load, load_columns), .stored_as = "stored_loads"};

#define COLUMN(member) RESULTS_COLUMN(results_diagnostic, member)
static const results_column diagnostic_columns[] = {
    COLUMN(connection),
    COLUMN(time_s),
    COLUMN(code),
    COLUMN(name),
};
#undef COLUMN

const results_table results_diagnostic_table = {
    .view = "diagnostics", RESULTS_ROWS(results_diagnostic, diagnostic_columns)};

#define COLUMN(member) RESULTS_COLUMN(results_trace, member)
static const results_column trace_columns[] = {
    COLUMN(connection),
    COLUMN(time_s),
    COLUMN(event),
    RESULTS_COLUMN_AS(results_trace, monitoring_number, RESULTS_UINT32_UNLESS_ZERO),
    RESULTS_COLUMN_AS(results_trace, consumer_state, RESULTS_UINT32_UNLESS_ZERO),
    COLUMN(rtt_ms),
};
#undef COLUMN

const results_table results_trace_table = {.view = "trace",
                                           RESULTS_ROWS(results_trace, trace_columns)};
