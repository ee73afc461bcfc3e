/* A study as plots and tables show it: a plain value with its statistics already worked out.
 * Replications are pooled; points never are. NAN stands for a figure that the runs do not give. */
#pragma once

#include "plots/summary/argument.h"
#include "results/read/read.h"
#include "results/tables/run_tables.h"
#include "results/tables/study_tables.h"
#include "sim_core/base/text.h"

/* The plots show this many connections or loads at most: the first of their group. */
enum { PLOTS_SUBJECT_CAP = 12 };

typedef struct {
    double value, low, high;
} plots_estimate;

/* The share of requests or demands that took longer than `time_ms`, or never got through. */
typedef struct {
    double time_ms, share;
} plots_tail_step;

/* A distribution, as the share that is longer than each of its times. */
typedef struct {
    /* By rising time. */
    const plots_tail_step *steps;
    size_t step_count;
    /* All that were counted, and those of them that never ended. */
    uint64_t count, endless;
} plots_times;

/* One connection, load or fault at one point of the sweep. */
typedef struct {
    /* Its name. */
    const char *subject;
    uint32_t point;
    /* With 0, nothing below was measured. */
    uint32_t runs;
    /* Orders results from good to bad, and means nothing else. */
    double severity;

    uint64_t rtt_count, unanswered;
    double rtt_min_ms, rtt_max_ms;
    plots_estimate rtt_mean_ms;
    /* By rising time. Given only for the connections that are plotted. */
    plots_tail_step *tail;
    size_t tail_count;

    /* Of a connection. */
    double timeout_ms;
    uint64_t requests, timeouts, trips;
    uint32_t runs_never_enabled, runs_past_bound;
    /* With requests but no timeouts, `high` is a one-sided upper bound. */
    plots_estimate timeout_share;
    plots_estimate availability;
    /* The runs saw no trip or timeout, so they cannot give availability an interval. */
    bool no_outage_seen;

    uint64_t responses_ok, undetected, overdue;
    uint64_t errors_tolerated, errors_tripped;
    /* Of those errors. */
    plots_estimate tripping_share;
    double error_interval_limit_min;
    /* The Poisson rates, as set, of the faults that led to such errors. */
    double error_rate_hz;
    /* Summed over the runs. */
    double enabled_s;

    uint64_t demands, demands_missed, demands_in_safe_state;
    /* Twice the timeout plus the scan, without jitter, drift or stalls. */
    double nominal_bound_ms;
    /* The largest of the runs. Each run is judged by its own bound. */
    double response_max_ms, sfrt_bound_ms;
    /* As `tail`, of the demands that were seen or missed. */
    plots_tail_step *response_tail;
    size_t response_tail_count;

    /* Of a load. */
    uint64_t sent, refused, unsent;

    /* Of a fault, with its counts summed. */
    results_fault fault;
} plots_result;

/* All connections, all loads or all faults. */
typedef struct {
    /* Worst first. */
    const char **names;
    size_t count;
    /* That of subject s at point p is results[s * point_count + p]. */
    plots_result *results;
} plots_group;

typedef struct {
    /* Every point has the same keys, in the same order. */
    results_parameter *parameters, *fitted;
    size_t parameter_count, fitted_count;
    results_band *bands;
    size_t band_count;
    uint32_t runs_planned, runs_stored;
} plots_point;

typedef struct {
    const char *text;
    /* For each point, whether it concerns that one. */
    const bool *is_at_point;
} plots_alarm;

/* A run in which the monitor found something. */
typedef struct {
    uint32_t point;
    /* Which run it is, and a sentence for each thing found. */
    const char *run;
    text_list found;
    /* The shell command that repeats it; NULL if there is none. */
    const char *command;
} plots_finding;

/* The errors that a connection detected in one run. */
typedef struct {
    const plots_result *result;
    /* In order of time; at least one. */
    results_detected *errors;
    size_t error_count;
} plots_timeline;

typedef struct {
    /* Its point_count is at least 1. */
    results_study study;
    plots_point *points;
    plots_group connections, loads, faults;
    results_run_group *run_groups;
    size_t run_group_count;
    /* Whole sentences on what limits the evidence. */
    text_list notices;
    /* Those of them that tell of harm, or of a gap, that a verdict may pass over. */
    plots_alarm *alarms;
    size_t alarm_count;
    /* What was said of the scenario when it was read. */
    text_list warnings;
    /* One sentence on what the monitor found, if there are connections; and every such run. */
    const char *monitor_verdict;
    plots_finding *findings;
    size_t finding_count;
    /* By rising limit, then from many errors to few; PLOTS_SUBJECT_CAP at most for a limit. */
    plots_timeline *timelines;
    size_t timeline_count;
    /* See plots/charts/measured.h. The largest distance comes first. */
    struct plots_reference *references;
    size_t reference_count;
    plots_argument argument;
    /* For the charts and tables that read rows of their own, within the snapshot that the rest was
     * read in. They are left out if it is NULL. */
    results_db *db;
} plots_summary;

void plots_add_fault_counts(results_fault *sum, const results_fault *more);

/* The injections that another one, or the end of the run, overtook. */
uint64_t plots_without_verdict(const results_fault *fault);

bool plots_has_finding(const plots_result *result);

/* It detected errors, in runs that outlast its error interval: a shorter run tolerates none. */
bool plots_tests_error_interval(const plots_result *result);

/* The swept values of a point, such as "loss 0.1, timeout 50ms"; "" without a sweep. */
const char *plots_point_label(base_arena *arena, const plots_point *point);

/* A connection's or fault's name in quotation marks, on one line. */
const char *plots_quoted_name(base_arena *arena, const char *name);
