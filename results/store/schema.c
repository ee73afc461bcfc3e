/* The stored_ tables are private. The views are public: docs/results.md describes them, and a
 * view may gain columns at its end but never lose one. A `position` counts from 0. These describe
 * the study and its runs; the tables of results are listed in tables.def. */
#include "results/store/connection.h"

#include <stddef.h>

#define SETTING_COLUMNS                                                                            \
    "(point INTEGER NOT NULL REFERENCES stored_points, position INTEGER NOT NULL,"                 \
    " name TEXT NOT NULL, value TEXT NOT NULL, number REAL, unit TEXT NOT NULL,"                   \
    " PRIMARY KEY (point, position)) WITHOUT ROWID"

static const char *const schema[] = {
    "CREATE TABLE stored_study (id INTEGER PRIMARY KEY CHECK (id = 1), name TEXT NOT NULL,"
    " description TEXT NOT NULL, scenario TEXT NOT NULL, sclsim_version TEXT NOT NULL,"
    " ns3_version TEXT NOT NULL, confidence REAL NOT NULL, point_count INTEGER NOT NULL,"
    " traced INTEGER NOT NULL, diagnostics_cap INTEGER NOT NULL,"
    " errors_cap INTEGER NOT NULL, findings_cap INTEGER NOT NULL)",

    "CREATE TABLE stored_warnings (position INTEGER PRIMARY KEY, warning TEXT NOT NULL)",

    "CREATE TABLE stored_points (point INTEGER PRIMARY KEY, replications INTEGER NOT NULL)",
    "CREATE TABLE stored_parameters " SETTING_COLUMNS,
    "CREATE TABLE stored_fitted " SETTING_COLUMNS,

    "CREATE TABLE stored_bands (point INTEGER NOT NULL REFERENCES stored_points,"
    " position INTEGER NOT NULL, name TEXT NOT NULL, connection TEXT NOT NULL,"
    " figure TEXT NOT NULL, low REAL, high REAL, reported TEXT,"
    " PRIMARY KEY (point, position)) WITHOUT ROWID",

    "CREATE TABLE stored_runs (run_id INTEGER PRIMARY KEY,"
    " point INTEGER NOT NULL REFERENCES stored_points, replication INTEGER NOT NULL,"
    " seed INTEGER NOT NULL, engine TEXT NOT NULL, duration_s REAL NOT NULL,"
    " fingerprint TEXT NOT NULL, diagnostics_total INTEGER NOT NULL, UNIQUE (point, replication))",

    "CREATE VIEW study AS SELECT name AS study, description, scenario, sclsim_version,"
    " ns3_version, confidence, point_count, traced, diagnostics_cap, errors_cap, findings_cap"
    " FROM stored_study",

    "CREATE VIEW warnings AS SELECT (SELECT name FROM stored_study) AS study, warning, position"
    " FROM stored_warnings",

    "CREATE VIEW points AS SELECT point, replications,"
    " (SELECT count(*) FROM stored_runs r WHERE r.point = p.point) AS runs_finished"
    " FROM stored_points p",

    "CREATE VIEW missing_runs AS WITH RECURSIVE planned (run_id, point, replication, replications)"
    " AS (SELECT sum(replications) OVER (ORDER BY point) - replications + 1, point, 0, replications"
    " FROM stored_points UNION ALL SELECT run_id + 1, point, replication + 1, replications"
    " FROM planned WHERE replication + 1 < replications)"
    " SELECT run_id, point, replication FROM planned p WHERE NOT EXISTS"
    " (SELECT * FROM stored_runs r WHERE r.point = p.point AND r.replication = p.replication)",

    "CREATE VIEW point_parameters AS SELECT point, name, value, number, unit, position"
    " FROM stored_parameters",

    "CREATE VIEW fitted_settings AS SELECT point, name, value, number, unit, position"
    " FROM stored_fitted",

    "CREATE VIEW measured_bands AS SELECT point, name, connection, figure, low, high, reported,"
    " position FROM stored_bands",

    "CREATE VIEW runs AS SELECT run_id, (SELECT name FROM stored_study) AS study, point,"
    " replication, seed, engine, duration_s, fingerprint, diagnostics_total,"
    " (SELECT diagnostics_cap FROM stored_study) AS diagnostics_cap,"
    " (SELECT errors_cap FROM stored_study) AS errors_cap,"
    " (SELECT findings_cap FROM stored_study) AS findings_cap FROM stored_runs",

    "CREATE VIEW run_parameters AS SELECT run_id, name, value, number, unit, position"
    " FROM stored_runs JOIN stored_parameters USING (point)",
};

const char *const results_study_tables[] = {"stored_study",
                                            "stored_warnings",
                                            "stored_points",
                                            "stored_parameters",
                                            "stored_fitted",
                                            "stored_bands",
                                            NULL};

bool results_create_schema(results_db *db, base_error *error) {
    for (size_t i = 0; i < sizeof schema / sizeof schema[0]; i++) {
        if (!results_execute(db, schema[i], error)) {
            return false;
        }
    }
    return results_create_tables(db, error);
}
