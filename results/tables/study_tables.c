#include "results/tables/study_tables.h"

#include "results/tables/columns.h"

/* These tables have constraints and views of their own, so their schema is written out. */

#define ROW results_study
const results_table results_study_table = {
    .view = "study",
    COLUMNS(
        COLUMN(name), COLUMN(description),
        {.name = "scenario", .type = RESULTS_TEXT, .offset_bytes = offsetof(ROW, scenario_yaml)},
        COLUMN(sclsim_version), COLUMN(ns3_version), COLUMN(confidence), COLUMN(point_count),
        COLUMN(traced), COLUMN(diagnostics_cap), COLUMN(errors_cap), COLUMN(findings_cap)),
    .owner = RESULTS_OF_STUDY,
    .unordered = true,
    .schema =
        "CREATE TABLE stored_study (id INTEGER PRIMARY KEY CHECK (id = 1), name TEXT NOT NULL,"
        " description TEXT NOT NULL, scenario TEXT NOT NULL, sclsim_version TEXT NOT NULL,"
        " ns3_version TEXT NOT NULL, confidence REAL NOT NULL, point_count INTEGER NOT NULL,"
        " traced INTEGER NOT NULL, diagnostics_cap INTEGER NOT NULL,"
        " errors_cap INTEGER NOT NULL, findings_cap INTEGER NOT NULL);"
        "CREATE VIEW study AS SELECT name AS study, description, scenario, sclsim_version,"
        " ns3_version, confidence, point_count, traced, diagnostics_cap, errors_cap, findings_cap"
        " FROM stored_study"};
#undef ROW

#define ROW results_warning
const results_table results_warning_table = {
    .view = "warnings",
    COLUMNS(COLUMN(warning)),
    .owner = RESULTS_OF_STUDY,
    .schema =
        "CREATE TABLE stored_warnings (position INTEGER PRIMARY KEY, warning TEXT NOT NULL);"
        "CREATE VIEW warnings AS SELECT (SELECT name FROM stored_study) AS study, warning, position"
        " FROM stored_warnings"};
#undef ROW

#define OF_ITS_RUNS(aggregate) "(SELECT " aggregate " FROM stored_runs r WHERE r.point = t.point)"
#define ROW results_point_runs
const results_table results_point_table = {
    .view = "points",
    COLUMNS(COLUMN(point), COLUMN(replications), COMPUTED(finished, OF_ITS_RUNS("count(*)")),
            COMPUTED(reached, OF_ITS_RUNS("max(replication) + 1"))),
    .owner = RESULTS_OF_POINT,
    .unordered = true,
    .schema =
        "CREATE TABLE stored_points (point INTEGER PRIMARY KEY, replications INTEGER NOT NULL);"
        "CREATE VIEW points AS SELECT point, replications,"
        " (SELECT count(*) FROM stored_runs r WHERE r.point = p.point) AS runs_finished"
        " FROM stored_points p"};
#undef ROW

#define SETTING_COLUMNS                                                                            \
    "(point INTEGER NOT NULL REFERENCES stored_points, position INTEGER NOT NULL,"                 \
    " name TEXT NOT NULL, value TEXT NOT NULL, number REAL, unit TEXT NOT NULL,"                   \
    " PRIMARY KEY (point, position)) WITHOUT ROWID"

#define ROW results_parameter
static const results_column parameter_columns[] = {COLUMN(name), COLUMN(value), COLUMN(number),
                                                   COLUMN(unit)};
const results_table results_parameter_table = {
    .view = "point_parameters",
    RESULTS_ROWS(ROW, parameter_columns),
    .owner = RESULTS_OF_POINT,
    .stored_as = "stored_parameters",
    .schema = "CREATE TABLE stored_parameters " SETTING_COLUMNS
              ";CREATE VIEW point_parameters AS SELECT point, name, value, number, unit, position"
              " FROM stored_parameters"};
#undef ROW

const results_table results_fitted_table = {
    .view = "fitted_settings",
    RESULTS_ROWS(results_parameter, parameter_columns),
    .owner = RESULTS_OF_POINT,
    .stored_as = "stored_fitted",
    .schema = "CREATE TABLE stored_fitted " SETTING_COLUMNS
              ";CREATE VIEW fitted_settings AS SELECT point, name, value, number, unit, position"
              " FROM stored_fitted"};

const results_table results_run_parameter_table = {
    .view = "run_parameters",
    RESULTS_ROWS(results_parameter, parameter_columns),
    .source = "run_parameters",
    .schema = "CREATE VIEW run_parameters AS SELECT run_id, name, value, number, unit, position"
              " FROM stored_runs JOIN stored_parameters USING (point)"};

#define ROW results_band
const results_table results_band_table = {
    .view = "measured_bands",
    COLUMNS(COLUMN(name), COLUMN(connection), COLUMN(figure), COLUMN(low), COLUMN(high),
            COLUMN(reported)),
    .owner = RESULTS_OF_POINT,
    .stored_as = "stored_bands",
    .schema =
        "CREATE TABLE stored_bands (point INTEGER NOT NULL REFERENCES stored_points,"
        " position INTEGER NOT NULL, name TEXT NOT NULL, connection TEXT NOT NULL,"
        " figure TEXT NOT NULL, low REAL, high REAL, reported TEXT,"
        " PRIMARY KEY (point, position)) WITHOUT ROWID;"
        "CREATE VIEW measured_bands AS SELECT point, name, connection, figure, low, high, reported,"
        " position FROM stored_bands"};
#undef ROW

#define ROW results_run
const results_table results_run_table = {
    .view = "runs",
    COLUMNS(COLUMN(run_id), COLUMN(point), COLUMN(replication), COLUMN(seed), COLUMN(engine),
            COLUMN(duration_s), RESULTS_COLUMN_AS(ROW, fingerprint, RESULTS_HEXADECIMAL),
            COLUMN(diagnostics_total)),
    .unordered = true,
    .schema = "CREATE TABLE stored_runs (run_id INTEGER PRIMARY KEY,"
              " point INTEGER NOT NULL REFERENCES stored_points, replication INTEGER NOT NULL,"
              " seed INTEGER NOT NULL, engine TEXT NOT NULL, duration_s REAL NOT NULL,"
              " fingerprint TEXT NOT NULL, diagnostics_total INTEGER NOT NULL, UNIQUE (point, "
              "replication));"
              "CREATE VIEW runs AS SELECT run_id, (SELECT name FROM stored_study) AS study, point,"
              " replication, seed, engine, duration_s, fingerprint, diagnostics_total,"
              " (SELECT diagnostics_cap FROM stored_study) AS diagnostics_cap,"
              " (SELECT errors_cap FROM stored_study) AS errors_cap,"
              " (SELECT findings_cap FROM stored_study) AS findings_cap FROM stored_runs"};
#undef ROW

#define ROW results_run_group
const results_table results_run_group_table = {
    .view = "runs",
    COLUMNS(KEY(engine), KEY(seed), KEY(duration_s), COMPUTED_SUM(runs, "1")),
    .unordered = true,
    .keys = "engine, seed, duration_s",
    .source = "stored_runs"};
#undef ROW

#define ROW results_missing_run
const results_table results_missing_run_table = {
    .view = "missing_runs",
    COLUMNS(COLUMN(run_id)),
    .owner = RESULTS_OF_POINT,
    .export_order = "v.replication",
    .source = "(SELECT *, replication AS position FROM missing_runs)",
    .schema =
        "CREATE VIEW missing_runs AS WITH RECURSIVE planned (run_id, point, replication, "
        "replications)"
        " AS (SELECT sum(replications) OVER (ORDER BY point) - replications + 1, point, 0, "
        "replications"
        " FROM stored_points UNION ALL SELECT run_id + 1, point, replication + 1, replications"
        " FROM planned WHERE replication + 1 < replications)"
        " SELECT run_id, point, replication FROM planned p WHERE NOT EXISTS"
        " (SELECT * FROM stored_runs r WHERE r.point = p.point AND r.replication = p.replication)"};
#undef ROW

#define ROW results_unrecorded
const results_table results_unrecorded_table = {
    .view = "unrecorded_views",
    COLUMNS(COLUMN(name)),
    .owner = RESULTS_OF_STUDY,
    .unordered = true,
    .export_order = "v.name",
    .schema = "CREATE TABLE stored_unrecorded_views (name TEXT PRIMARY KEY ON CONFLICT IGNORE)"
              " WITHOUT ROWID;"
              "CREATE VIEW unrecorded_views AS SELECT (SELECT name FROM stored_study) AS study,"
              " name FROM stored_unrecorded_views"};
#undef ROW
