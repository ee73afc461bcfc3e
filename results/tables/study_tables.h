/* The rows that describe a study, its points and its runs. */
#ifndef RESULTS_TABLES_STUDY_TABLES_H
#define RESULTS_TABLES_STUDY_TABLES_H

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

extern const results_table results_study_table, results_run_table;

#endif
