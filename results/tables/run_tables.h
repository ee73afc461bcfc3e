/* The rows of connections and of the faults that were injected into them. */
#pragma once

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

/* One for each connection whose answered calls did not all leave TCP at once. The `waited_` figures
 * are those of all its round trips, each with its wait. */
typedef struct {
    const char *connection;
    uint64_t calls_held;
    double wait_max_ms;
    double waited_rtt_min_ms, waited_rtt_mean_ms, waited_rtt_p99_ms, waited_rtt_max_ms;
} results_send_wait;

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

/* A connection in a run in which the monitor found something: a count is above 0, or a response
 * time is above its bound. */
typedef struct {
    const char *connection;
    uint64_t undetected, overdue;
    double response_max_ms, sfrt_bound_ms;
    /* When the first stored incident of each kind was, or NAN. */
    double wrong_s, foreign_s, old_s, overdue_s;
} results_finding;

/* An error that a consumer detected, with what a timeline needs of its run. */
typedef struct {
    double time_s;
    bool tripped;
    int64_t run_id;
    double first_enable_s, duration_s;
    /* The connection's errors in that run, stored or not. */
    uint64_t run_errors;
    const char *connection;
} results_detected;

/* Round trips, or response times, from `low_ms` up to, but not including, `high_ms`. */
typedef struct {
    const char *connection;
    double low_ms, high_ms;
    uint64_t count;
} results_bin;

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

extern const results_table results_connection_table, results_send_wait_table, results_bin_table,
    results_waited_bin_table, results_response_bin_table, results_fault_table,
    results_incident_table, results_diagnostic_table, results_trace_table;

/* These can only be read. The first two give every connection's round trips as its consumer feels
 * them, with their waits in the client's TCP. */
extern const results_table results_waited_connection_table, results_all_waited_bin_table,
    results_finding_table, results_detected_table;
