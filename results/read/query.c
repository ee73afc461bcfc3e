#include "results/read/query.h"

#include "results/store/connection.h"

#include <math.h>

static double real_at(sqlite3_stmt *row, int column) {
    return sqlite3_column_type(row, column) == SQLITE_NULL ? (double)NAN
                                                           : sqlite3_column_double(row, column);
}

static uint64_t count_at(sqlite3_stmt *row, int column) {
    return (uint64_t)sqlite3_column_int64(row, column);
}

/* Every query that names a point does so first. */
static uint32_t point_of(sqlite3_stmt *row) {
    return (uint32_t)count_at(row, 0);
}

static void hand_study(sqlite3_stmt *row, const results_reader *reader) {
    reader->study(reader->context, &(results_study){
                                       .name = results_column_text(row, 0),
                                       .description = results_column_text(row, 1),
                                       .scenario_yaml = results_column_text(row, 2),
                                       .sclsim_version = results_column_text(row, 3),
                                       .ns3_version = results_column_text(row, 4),
                                       .confidence = real_at(row, 5),
                                       .point_count = (uint32_t)count_at(row, 6),
                                       .traced = count_at(row, 7) != 0,
                                       .diagnostics_cap = (uint32_t)count_at(row, 8),
                                       .errors_cap = (uint32_t)count_at(row, 9),
                                       .findings_cap = (uint32_t)count_at(row, 10),
                                   });
}

static void hand_point(sqlite3_stmt *row, const results_reader *reader) {
    reader->point(reader->context, point_of(row), (uint32_t)count_at(row, 1),
                  (uint32_t)count_at(row, 2));
}

static results_parameter setting_of(sqlite3_stmt *row) {
    return (results_parameter){results_column_text(row, 1), results_column_text(row, 2),
                               real_at(row, 3), results_column_text(row, 4)};
}

static void hand_parameter(sqlite3_stmt *row, const results_reader *reader) {
    results_parameter setting = setting_of(row);
    reader->parameter(reader->context, point_of(row), &setting);
}

static void hand_fitted(sqlite3_stmt *row, const results_reader *reader) {
    results_parameter setting = setting_of(row);
    reader->fitted(reader->context, point_of(row), &setting);
}

static void hand_band(sqlite3_stmt *row, const results_reader *reader) {
    results_band band = {results_column_text(row, 1),
                         results_column_text(row, 2),
                         results_column_text(row, 3),
                         real_at(row, 4),
                         real_at(row, 5),
                         results_column_text(row, 6)};
    reader->band(reader->context, point_of(row), &band);
}

static void hand_run_group(sqlite3_stmt *row, const results_reader *reader) {
    results_run_group group = {results_column_text(row, 0), count_at(row, 1), real_at(row, 2),
                               count_at(row, 3)};
    reader->run_group(reader->context, &group);
}

static void hand_connection(sqlite3_stmt *row, const results_reader *reader) {
    results_connection connection = {
        .connection = results_column_text(row, 1),
        .timeout_ms = real_at(row, 2),
        .requests = count_at(row, 3),
        .responses_ok = count_at(row, 4),
        .timeouts = count_at(row, 5),
        .errors_tolerated = count_at(row, 6),
        .errors_tripped = count_at(row, 7),
        .trips = count_at(row, 8),
        .availability = real_at(row, 9),
        .enabled_s = real_at(row, 10),
        .process_values_s = real_at(row, 11),
        .rtt_count = count_at(row, 12),
        .rtt_min_ms = real_at(row, 13),
        .rtt_mean_ms = real_at(row, 14),
        .rtt_p99_ms = real_at(row, 15),
        .rtt_max_ms = real_at(row, 16),
        .calls_unanswered = count_at(row, 17),
        .reconnects = count_at(row, 18),
        .sfrt_bound_ms = real_at(row, 19),
        .error_interval_limit_min = real_at(row, 20),
        .undetected = count_at(row, 21),
        .overdue = count_at(row, 22),
        .demands = count_at(row, 23),
        .demands_missed = count_at(row, 24),
        .response_mean_ms = real_at(row, 25),
        .response_max_ms = real_at(row, 26),
        .demands_in_safe_state = count_at(row, 27),
        .scan_ms = real_at(row, 28),
    };
    reader->connection(reader->context, point_of(row), &connection);
}

static void hand_load(sqlite3_stmt *row, const results_reader *reader) {
    results_load load = {
        .load = results_column_text(row, 1),
        .sent = count_at(row, 2),
        .answered = count_at(row, 3),
        .refused = count_at(row, 4),
        .unsent = count_at(row, 5),
        .rtt_mean_ms = real_at(row, 6),
        .rtt_max_ms = real_at(row, 7),
    };
    reader->load(reader->context, point_of(row), &load);
}

static void hand_fault(sqlite3_stmt *row, const results_reader *reader) {
    results_fault fault = {
        .fault = results_column_text(row, 1),
        .connection = results_column_text(row, 2),
        .kind = results_column_text(row, 3),
        .direction = results_column_text(row, 4),
        .rate_hz = real_at(row, 5),
        .injected = count_at(row, 6),
        .caught_by_crc = count_at(row, 7),
        .caught_by_mnr = count_at(row, 8),
        .caught_by_ids = count_at(row, 9),
        .caught_by_timeout = count_at(row, 10),
        .harmless = count_at(row, 11),
        .undetected = count_at(row, 12),
    };
    reader->fault(reader->context, point_of(row), &fault);
}

static void hand_warning(sqlite3_stmt *row, const results_reader *reader) {
    reader->warning(reader->context, results_column_text(row, 0));
}

/* Rows of no point of the study can only come from a file that was edited. */
#define OF_THE_STUDY " WHERE point >= 0 AND point < (SELECT point_count FROM study)"
#define AS_WRITTEN OF_THE_STUDY " ORDER BY point, position"

static const struct {
    const char *sql;
    void (*hand)(sqlite3_stmt *row, const results_reader *reader);
} queries[] = {
    {"SELECT study, description, scenario, sclsim_version, ns3_version, confidence, point_count,"
     " traced, diagnostics_cap, errors_cap, findings_cap FROM study",
     hand_study},
    {"SELECT point, replications, runs_finished FROM points" OF_THE_STUDY " ORDER BY point",
     hand_point},
    {"SELECT point, name, value, number, unit FROM point_parameters" AS_WRITTEN, hand_parameter},
    {"SELECT point, name, value, number, unit FROM fitted_settings" AS_WRITTEN, hand_fitted},
    {"SELECT point, name, connection, figure, low, high, reported FROM measured_bands" AS_WRITTEN,
     hand_band},
    {"SELECT engine, seed, duration_s, count(*) FROM runs GROUP BY 1, 2, 3 ORDER BY 1, 2, 3",
     hand_run_group},
    {"SELECT point, connection, timeout_ms, requests, responses_ok, timeouts, errors_tolerated,"
     " errors_tripped, trips, availability, enabled_s, process_values_s, rtt_count,"
     " ifnull(waited_rtt_min_ms, rtt_min_ms), ifnull(waited_rtt_mean_ms, rtt_mean_ms),"
     " ifnull(waited_rtt_p99_ms, rtt_p99_ms), ifnull(waited_rtt_max_ms, rtt_max_ms),"
     " calls_unanswered, reconnects, sfrt_bound_ms,"
     " error_interval_limit_min, undetected, overdue, demands, demands_missed, response_mean_ms,"
     " response_max_ms, demands_in_safe_state, scan_ms"
     " FROM connection_results JOIN runs USING (run_id)"
     " LEFT JOIN send_waits USING (run_id, connection)" OF_THE_STUDY
     " ORDER BY connection, point, replication",
     hand_connection},
    {"SELECT point, load, sent, answered, refused, unsent, rtt_mean_ms, rtt_max_ms"
     " FROM load_results JOIN runs USING (run_id)" OF_THE_STUDY " AND answered IS NOT NULL"
     " ORDER BY load, point, replication",
     hand_load},
    {"SELECT point, fault, connection, kind, direction, rate_hz, injected, caught_by_crc,"
     " caught_by_mnr, caught_by_ids, caught_by_timeout, harmless, undetected"
     " FROM fault_results JOIN runs USING (run_id)" OF_THE_STUDY
     " ORDER BY fault, point, replication",
     hand_fault},
    {"SELECT warning FROM warnings ORDER BY position", hand_warning},
};

static bool check_study(results_db *db, base_error *error) {
    sqlite3_stmt *row =
        results_prepare(db,
                        "SELECT confidence > 0 AND confidence < 1 AND point_count > 0"
                        " AND point_count = (SELECT count(*) FROM points)"
                        " AND (SELECT count(*) = study.point_count * count(DISTINCT position)"
                        "      FROM point_parameters" OF_THE_STUDY ") FROM study",
                        error);
    if (row == NULL) {
        return false;
    }
    bool found = sqlite3_step(row) == SQLITE_ROW;
    bool whole = found && sqlite3_column_int(row, 0) != 0;
    if (!results_finalize(db, row, error)) {
        return false;
    }
    if (!found) {
        return results_fail(db, error, "it holds no study");
    }
    return whole || results_fail(db, error, "the description of its study is damaged");
}

bool results_read_study(results_db *db, const results_reader *reader, base_error *error) {
    bool ok = check_study(db, error);
    for (size_t i = 0; ok && i < sizeof queries / sizeof queries[0]; i++) {
        sqlite3_stmt *row = results_prepare(db, queries[i].sql, error);
        if (row == NULL) {
            return false;
        }
        while (sqlite3_step(row) == SQLITE_ROW) {
            queries[i].hand(row, reader);
        }
        ok = results_finalize(db, row, error);
    }
    return ok;
}

#define POOLED_BINS(view)                                                                          \
    "SELECT point, min(low_ms), high_ms, sum(count) FROM " view                                    \
    " JOIN runs USING (run_id)" OF_THE_STUDY                                                       \
    " AND connection = ?1 GROUP BY point, high_ms ORDER BY 1, 3"

static bool read_bins(results_db *db, const char *sql, const char *connection,
                      results_bin_reader *reader, void *context, base_error *error) {
    sqlite3_stmt *row = results_prepare(db, sql, error);
    if (row == NULL) {
        return false;
    }
    sqlite3_bind_text(row, 1, connection, -1, SQLITE_STATIC);
    while (sqlite3_step(row) == SQLITE_ROW) {
        results_bin bin = {connection, real_at(row, 1), real_at(row, 2), count_at(row, 3)};
        reader(context, point_of(row), &bin);
    }
    return results_finalize(db, row, error);
}

bool results_read_bins(results_db *db, const char *connection, results_bin_reader *reader,
                       void *context, base_error *error) {
    return read_bins(db, POOLED_BINS("rtt_histogram"), connection, reader, context, error);
}

bool results_read_waited_bins(results_db *db, const char *connection, results_bin_reader *reader,
                              void *context, base_error *error) {
    return read_bins(db,
                     POOLED_BINS("(SELECT * FROM waited_rtt_histogram UNION ALL"
                                 " SELECT * FROM rtt_histogram WHERE run_id NOT IN"
                                 " (SELECT run_id FROM send_waits WHERE connection = ?1))"),
                     connection, reader, context, error);
}

bool results_read_response_bins(results_db *db, const char *connection, results_bin_reader *reader,
                                void *context, base_error *error) {
    return read_bins(db, POOLED_BINS("response_histogram"), connection, reader, context, error);
}

#define FIRST_TIME(event)                                                                          \
    ", (SELECT min(time_s) FROM incidents i WHERE i.run_id = c.run_id"                             \
    " AND i.connection = c.connection AND event = '" event "')"
#define FIRST_TIMES                                                                                \
    FIRST_TIME("wrong_accepted")                                                                   \
    FIRST_TIME("foreign_accepted") FIRST_TIME("old_accepted") FIRST_TIME("value_overdue")

bool results_read_findings(results_db *db, results_finding_reader *reader, void *context,
                           base_error *error) {
    sqlite3_stmt *row = results_prepare(
        db,
        "SELECT point, run_id, replication, connection, undetected, overdue, response_max_ms,"
        " sfrt_bound_ms" FIRST_TIMES
        " FROM connection_results c JOIN runs USING (run_id)" OF_THE_STUDY
        " AND (undetected > 0 OR overdue > 0 OR response_max_ms > sfrt_bound_ms)"
        " ORDER BY run_id, position",
        error);
    if (row == NULL) {
        return false;
    }
    while (sqlite3_step(row) == SQLITE_ROW) {
        results_finding finding = {
            .point = point_of(row),
            .run_id = sqlite3_column_int64(row, 1),
            .replication = (uint32_t)count_at(row, 2),
            .connection = results_column_text(row, 3),
            .undetected = count_at(row, 4),
            .overdue = count_at(row, 5),
            .response_max_ms = real_at(row, 6),
            .sfrt_bound_ms = real_at(row, 7),
            .wrong_s = real_at(row, 8),
            .foreign_s = real_at(row, 9),
            .old_s = real_at(row, 10),
            .overdue_s = real_at(row, 11),
        };
        reader(context, &finding);
    }
    return results_finalize(db, row, error);
}

bool results_read_detected(results_db *db, uint32_t point, const char *connection,
                           results_detected_reader *reader, void *context, base_error *error) {
    sqlite3_stmt *row = results_prepare(
        db,
        "SELECT time_s, event = 'error_tripped', run_id, first_enable_s, duration_s, errors FROM"
        " (SELECT run_id, connection, duration_s - enabled_s AS first_enable_s, duration_s,"
        "  errors_tolerated + errors_tripped AS errors FROM connection_results JOIN runs"
        "  USING (run_id) WHERE point = ? AND connection = ? AND errors > 0 ORDER BY run_id LIMIT "
        "1)"
        " JOIN incidents USING (run_id, connection)"
        " WHERE event IN ('error_tolerated', 'error_tripped') ORDER BY position",
        error);
    if (row == NULL) {
        return false;
    }
    sqlite3_bind_int64(row, 1, point);
    sqlite3_bind_text(row, 2, connection, -1, SQLITE_STATIC);
    while (sqlite3_step(row) == SQLITE_ROW) {
        results_detected detected = {
            real_at(row, 0), count_at(row, 1) != 0, sqlite3_column_int64(row, 2),
            real_at(row, 3), real_at(row, 4),       count_at(row, 5)};
        reader(context, &detected);
    }
    return results_finalize(db, row, error);
}
