/* The rows of connections, faults and loads, which any run may have. */
#ifndef RESULTS_TABLES_RUN_TABLES_H
#define RESULTS_TABLES_RUN_TABLES_H

#include "results/tables/table.h"

typedef struct {
    const char *connection;
    double timeout_ms;
    uint64_t requests, responses_ok, timeouts, errors_tolerated, errors_tripped, trips;
    double availability, enabled_s, process_values_s;
    uint64_t rtt_count;
    double rtt_min_ms, rtt_mean_ms, rtt_p99_ms, rtt_max_ms;
    uint64_t calls_unanswered, reconnects;
    double sfrt_bound_ms;
    double error_interval_limit_min;
    /* The monitor's findings. */
    uint64_t undetected, overdue;
    uint64_t demands, demands_missed, demands_in_safe_state;
    /* The consumer's nominal cycle. */
    double scan_ms;
    double response_mean_ms, response_max_ms;
} results_connection;

typedef struct {
    const char *fault, *connection;
    /* As the scenario spells them, such as "corruption" and "response". */
    const char *kind, *direction;
    /* The Poisson rate that was set; NAN without one. */
    double rate_hz;
    uint64_t injected;
    uint64_t caught_by_crc, caught_by_mnr, caught_by_ids, caught_by_timeout, harmless, undetected;
} results_fault;

/* An error that the consumer detected, or a finding of the monitor. */
typedef struct {
    const char *connection;
    double time_s;
    /* error_tolerated, error_tripped; wrong_accepted, foreign_accepted, old_accepted or
     * value_overdue. */
    const char *event;
} results_incident;

/* Round trips, or response times, from `low_ms` up to, but not including, `high_ms`. */
typedef struct {
    const char *connection;
    double low_ms, high_ms;
    uint64_t count;
} results_bin;

typedef struct {
    const char *load;
    uint64_t sent, answered, refused, unsent;
    double rtt_mean_ms, rtt_max_ms;
    /* Of traffic only. */
    uint64_t delivered;
} results_load;

typedef struct {
    const char *connection;
    double time_s;
    uint32_t code;
    const char *name;
} results_diagnostic;

typedef struct {
    const char *connection;
    double time_s;
    const char *event;
    /* 0 is stored as NULL in these two. */
    uint32_t monitoring_number, consumer_state;
    double rtt_ms;
} results_trace;

extern const results_table results_connection_table, results_bin_table, results_response_bin_table,
    results_fault_table, results_incident_table, results_load_table, results_diagnostic_table,
    results_trace_table, results_waited_bin_table;

#endif
