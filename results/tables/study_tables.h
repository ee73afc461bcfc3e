/* The rows that describe a study, its points and its runs. */
#pragma once

#include "results/tables/table.h"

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

/* What was said of the scenario when it was read. */
typedef struct {
    const char *warning;
} results_warning;

/* A swept or fitted setting. */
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

/* The row of a point itself; its settings and bands have tables of their own. */
typedef struct {
    uint32_t point, replications;
    /* Computed: its stored runs, and one more than the highest replication among them. */
    uint32_t finished, reached;
} results_point_runs;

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

/* The finished runs that share an engine, a seed and a duration, if it is read pooled. */
typedef struct {
    const char *engine;
    uint64_t seed;
    double duration_s;
    uint64_t runs;
} results_run_group;

/* A run that is planned but not stored. */
typedef struct {
    int64_t run_id;
} results_missing_run;

/* A view whose rows are unknown, because the version that made the runs did not record them. Only
 * migrations add to this table. */
typedef struct {
    const char *name;
} results_unrecorded;

extern const results_table results_study_table, results_warning_table, results_point_table,
    results_parameter_table, results_fitted_table, results_band_table, results_run_table,
    results_run_group_table, results_run_parameter_table, results_missing_run_table,
    results_unrecorded_table;
