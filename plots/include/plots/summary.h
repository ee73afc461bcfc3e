/* A study as plots and tables show it: a plain value with its statistics already worked out.
 * Replications are pooled; points never are. NAN stands for a figure that the runs do not give. */
#ifndef PLOTS_SUMMARY_H
#define PLOTS_SUMMARY_H

#include "plots/pool.h"
#include "results/query.h"

/* The plots show this many connections or loads at most: the first of their group. */
enum { PLOTS_SUBJECT_CAP = 12 };

typedef struct {
    double value, low, high;
} plots_estimate;

/* The share of calls that took longer than `rtt_ms`, or were never answered. */
typedef struct {
    double rtt_ms, share;
} plots_tail_step;

/* One connection or load at one point of the sweep. */
typedef struct {
    uint32_t point;
    /* The connection's or load's name. */
    const char *subject;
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
    uint64_t requests, timeouts, trips, reconnects;
    uint32_t runs_never_enabled;
    /* With requests but no timeouts, `high` is a one-sided upper bound. */
    plots_estimate timeout_share;
    plots_estimate availability;
    /* The runs saw start-up and no outage, so they cannot give availability an interval. */
    bool no_outage_seen;

    /* Of a load. */
    uint64_t sent, refused, unsent;
} plots_result;

/* All connections, or all loads. */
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
    /* Its point_count is at least 1. */
    results_study study;
    plots_point *points;
    plots_group connections, loads;
    results_run_group *run_groups;
    size_t run_group_count;
    /* Whole sentences on what limits the evidence. */
    plots_strings notices;
} plots_summary;

#endif
