/* The stored_ tables are private. The views are public: docs/results.md describes them, and a
 * view may gain columns at its end but never lose one. A `position` counts from 0. */
#include "connection.h"

#include <stddef.h>

#define SETTING_COLUMNS                                                                            \
    "(point INTEGER NOT NULL REFERENCES stored_points, position INTEGER NOT NULL,"                 \
    " name TEXT NOT NULL, value TEXT NOT NULL, number REAL, unit TEXT NOT NULL,"                   \
    " PRIMARY KEY (point, position)) WITHOUT ROWID"

#define RUN_ROW_KEY "run_id INTEGER NOT NULL REFERENCES stored_runs, position INTEGER NOT NULL,"

#define BIN_COLUMNS                                                                                \
    "(" RUN_ROW_KEY " connection TEXT NOT NULL, low_ms REAL NOT NULL, high_ms REAL NOT NULL,"      \
    " count INTEGER NOT NULL, PRIMARY KEY (run_id, position)) WITHOUT ROWID"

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

    "CREATE TABLE stored_connections (" RUN_ROW_KEY " connection TEXT NOT NULL, timeout_ms REAL,"
    " requests INTEGER NOT NULL, responses_ok INTEGER NOT NULL, timeouts INTEGER NOT NULL,"
    " errors_tolerated INTEGER NOT NULL, errors_tripped INTEGER NOT NULL, trips INTEGER NOT NULL,"
    " availability REAL, enabled_s REAL, process_values_s REAL, rtt_count INTEGER NOT NULL,"
    " rtt_min_ms REAL, rtt_mean_ms REAL, rtt_p99_ms REAL, rtt_max_ms REAL,"
    " calls_unanswered INTEGER NOT NULL, reconnects INTEGER NOT NULL, sfrt_bound_ms REAL,"
    " undetected INTEGER NOT NULL, demands INTEGER NOT NULL, demands_missed INTEGER NOT NULL,"
    " response_max_ms REAL, response_mean_ms REAL, overdue INTEGER NOT NULL,"
    " error_interval_limit_min REAL, demands_in_safe_state INTEGER NOT NULL, scan_ms REAL,"
    " PRIMARY KEY (run_id, position)) WITHOUT ROWID",

    "CREATE TABLE stored_bins " BIN_COLUMNS,
    "CREATE TABLE stored_response_bins " BIN_COLUMNS,

    "CREATE TABLE stored_faults (" RUN_ROW_KEY " fault TEXT NOT NULL, connection TEXT NOT NULL,"
    " kind TEXT NOT NULL, direction TEXT NOT NULL, rate_hz REAL, injected INTEGER NOT NULL,"
    " caught_by_crc INTEGER NOT NULL, caught_by_mnr INTEGER NOT NULL,"
    " caught_by_ids INTEGER NOT NULL, caught_by_timeout INTEGER NOT NULL,"
    " harmless INTEGER NOT NULL, undetected INTEGER NOT NULL,"
    " PRIMARY KEY (run_id, position)) WITHOUT ROWID",

    "CREATE TABLE stored_incidents (" RUN_ROW_KEY " connection TEXT NOT NULL,"
    " time_s REAL NOT NULL, event TEXT NOT NULL, PRIMARY KEY (run_id, position)) WITHOUT ROWID",

    "CREATE TABLE stored_loads (" RUN_ROW_KEY " load TEXT NOT NULL, sent INTEGER NOT NULL,"
    " answered INTEGER NOT NULL, refused INTEGER NOT NULL, unsent INTEGER NOT NULL,"
    " rtt_mean_ms REAL, rtt_max_ms REAL, PRIMARY KEY (run_id, position)) WITHOUT ROWID",

    "CREATE TABLE stored_diagnostics (" RUN_ROW_KEY " connection TEXT NOT NULL,"
    " time_s REAL NOT NULL, code INTEGER NOT NULL, name TEXT NOT NULL,"
    " PRIMARY KEY (run_id, position)) WITHOUT ROWID",

    "CREATE TABLE stored_trace (" RUN_ROW_KEY " connection TEXT NOT NULL, time_s REAL NOT NULL,"
    " event TEXT NOT NULL, monitoring_number INTEGER, consumer_state INTEGER, rtt_ms REAL,"
    " PRIMARY KEY (run_id, position)) WITHOUT ROWID",

    "CREATE TABLE stored_verdicts (point INTEGER NOT NULL REFERENCES stored_points,"
    " function TEXT NOT NULL, requirement TEXT NOT NULL, target REAL, estimate REAL, bound REAL,"
    " verdict TEXT NOT NULL, PRIMARY KEY (point, function, requirement)) WITHOUT ROWID",

    "CREATE VIEW study AS SELECT name AS study, description, scenario, sclsim_version,"
    " ns3_version, confidence, point_count, traced, diagnostics_cap, errors_cap, findings_cap"
    " FROM stored_study",

    "CREATE VIEW warnings AS SELECT (SELECT name FROM stored_study) AS study, warning, position"
    " FROM stored_warnings",

    "CREATE VIEW points AS SELECT point, replications,"
    " (SELECT count(*) FROM stored_runs r WHERE r.point = p.point) AS runs_finished"
    " FROM stored_points p",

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

    "CREATE VIEW connection_results AS SELECT run_id, connection, requests, responses_ok,"
    " timeouts, errors_tolerated, errors_tripped, trips, undetected, availability, rtt_count,"
    " rtt_min_ms, rtt_mean_ms, rtt_p99_ms, rtt_max_ms, demands, demands_missed, response_max_ms,"
    " sfrt_bound_ms, timeout_ms, enabled_s, process_values_s, calls_unanswered, reconnects,"
    " position, overdue, response_mean_ms, error_interval_limit_min, demands_in_safe_state,"
    " scan_ms FROM stored_connections",

    "CREATE VIEW fault_results AS SELECT run_id, fault, connection, kind, direction, rate_hz,"
    " injected, caught_by_crc, caught_by_mnr, caught_by_ids, caught_by_timeout, harmless,"
    " undetected, injected - caught_by_crc - caught_by_mnr - caught_by_ids - caught_by_timeout"
    " - harmless - undetected AS no_verdict, position FROM stored_faults",

    "CREATE VIEW response_histogram AS SELECT run_id, connection, low_ms, high_ms, count"
    " FROM stored_response_bins",

    "CREATE VIEW incidents AS SELECT run_id, connection, time_s, event, position"
    " FROM stored_incidents",

    "CREATE VIEW rtt_histogram AS SELECT run_id, connection, low_ms, high_ms, count"
    " FROM stored_bins",

    "CREATE VIEW load_results AS SELECT run_id, load, sent, answered, rtt_mean_ms, rtt_max_ms,"
    " refused, unsent, position FROM stored_loads",

    "CREATE VIEW diagnostics AS SELECT run_id, connection, time_s, code, name, position"
    " FROM stored_diagnostics",

    "CREATE VIEW trace AS SELECT run_id, connection, time_s, event, monitoring_number,"
    " consumer_state, rtt_ms, position FROM stored_trace",

    "CREATE VIEW verdicts AS SELECT (SELECT name FROM stored_study) AS study, point, function,"
    " requirement, target, estimate, bound, verdict FROM stored_verdicts",
};

bool results_create_schema(results_db *db, results_error *error) {
    for (size_t i = 0; i < sizeof schema / sizeof schema[0]; i++) {
        if (!results_execute(db, schema[i], error)) {
            return false;
        }
    }
    return true;
}
