/* Storing a study and its runs. A run is one transaction: it is there whole or not at all.
 * Rows and their strings are copied. NAN stands for a figure that was not measured, and is
 * stored as NULL. */
#ifndef RESULTS_STORE_WRITER_H
#define RESULTS_STORE_WRITER_H

#include "results/tables/table.h"

#include <stddef.h>
#include <stdint.h>

/* What is needed to repeat the study. */
typedef struct {
    const char *name;
    /* May be empty. */
    const char *description;
    /* One file that needs no other: `extends` and --set applied, the defaults written out. */
    const char *scenario_yaml;
    const char *sclsim_version, *ns3_version;
    double confidence;
    uint32_t point_count;
    bool traced;
    /* Diagnostics kept per run. */
    uint32_t diagnostics_cap;
    /* Incidents kept per run and connection: errors, and apart from them the monitor's findings. */
    uint32_t errors_cap, findings_cap;
} results_study;

typedef struct {
    /* The key's path, such as "connections.estop.timeout", and its value as text. */
    const char *name, *value;
    /* In `unit`; NAN for a value that is not a number. */
    double number;
    /* "s", "Hz", "bit/s", "ppm", "B" or "". */
    const char *unit;
} results_parameter;

/* A published figure that the plots set beside the model's. */
typedef struct {
    const char *name, *connection;
    /* rtt_min, rtt_mean or rtt_max (ms), or timeout_share or availability (0 to 1). */
    const char *figure;
    /* NAN for an open end. */
    double low, high;
    /* What the source says, such as "about 51 ms". */
    const char *reported;
} results_band;

typedef struct {
    uint32_t point;
    /* The runs that are planned for it. */
    uint32_t replications;
    /* The swept keys, in the sweep's order. */
    const results_parameter *parameters;
    size_t parameter_count;
    const results_band *bands;
    size_t band_count;
    /* The settings that the scenario marks as fitted. */
    const results_parameter *fitted;
    size_t fitted_count;
} results_point;

/* A study is described once, in one transaction: begin, each point and warning, commit. */
bool results_begin_study(results_db *db, const results_study *study, base_error *error);
/* The same within a transaction that is open already. */
bool results_add_study(results_db *db, const results_study *study, base_error *error);
bool results_add_point(results_db *db, const results_point *point, base_error *error);
/* Warnings name files, so they play no part in results_match_study(). */
bool results_add_warning(results_db *db, const char *warning, base_error *error);

typedef enum {
    RESULTS_EMPTY,
    RESULTS_SAME_STUDY,
    RESULTS_OTHER_STUDY,
    RESULTS_FAILED
} results_match;

/* Whether runs of `study` may join those stored. For RESULTS_OTHER_STUDY, `error` says what
 * differs: the first differing line of the scenario, a version, or tracing. */
results_match results_match_study(results_db *db, const results_study *study, base_error *error);

/* If two resolved scenarios differ, `difference` names the first key at which they do, and quotes
 * both. It is to follow a database's path. */
bool results_scenarios_differ(const char *stored, const char *given, base_error *difference);

bool results_has_run(results_db *db, uint32_t point, uint32_t replication, bool *found,
                     base_error *error);

typedef struct {
    /* Chosen by the caller, so that it does not depend on the order in which runs end. */
    int64_t run_id;
    /* Both count from 0. */
    uint32_t point, replication;
    /* At most INT64_MAX. */
    uint64_t seed;
    const char *engine;
    double duration_s;
    /* Stored as 16 hexadecimal digits. */
    uint64_t fingerprint;
    /* All that were reported, kept or not. */
    uint64_t diagnostics_total;
} results_run;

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

/* A run is stored as: begin, its rows in any order, commit. */
bool results_begin_run(results_db *db, const results_run *run, base_error *error);
bool results_add_connection(results_db *db, const results_connection *row, base_error *error);
bool results_add_bin(results_db *db, const results_bin *row, base_error *error);
bool results_add_response_bin(results_db *db, const results_bin *row, base_error *error);
bool results_add_fault(results_db *db, const results_fault *row, base_error *error);
bool results_add_incident(results_db *db, const results_incident *row, base_error *error);
bool results_add_load(results_db *db, const results_load *row, base_error *error);
bool results_add_diagnostic(results_db *db, const results_diagnostic *row, base_error *error);
bool results_add_trace(results_db *db, const results_trace *row, base_error *error);

bool results_commit(results_db *db, base_error *error);
void results_roll_back(results_db *db);

/* Copies what is committed from the log into the file itself and onto the disk, as far as readers
 * allow. It waits for none of them, and a failure loses nothing. */
void results_checkpoint(results_db *db);

#endif
