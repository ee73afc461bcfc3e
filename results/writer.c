#include "results/writer.h"
#include "connection.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char *const tables[INSERT_KINDS] = {
    [INSERT_STUDY] = "stored_study",
    [INSERT_POINT] = "stored_points",
    [INSERT_PARAMETER] = "stored_parameters",
    [INSERT_FITTED] = "stored_fitted",
    [INSERT_BAND] = "stored_bands",
    [INSERT_RUN] = "stored_runs",
    [INSERT_CONNECTION] = "stored_connections",
    [INSERT_BIN] = "stored_bins",
    [INSERT_LOAD] = "stored_loads",
    [INSERT_DIAGNOSTIC] = "stored_diagnostics",
    [INSERT_TRACE] = "stored_trace",
    [INSERT_WARNING] = "stored_warnings",
    [INSERT_RESPONSE_BIN] = "stored_response_bins",
    [INSERT_FAULT] = "stored_faults",
    [INSERT_INCIDENT] = "stored_incidents",
};

/* One column's value. A row lists them in the order of its table in schema.c. */
typedef struct {
    int type;
    union {
        int64_t integer;
        double real;
        const char *text;
    };
} cell;

static cell nothing(void) {
    return (cell){.type = SQLITE_NULL};
}

static cell integer(uint64_t value) {
    assert(value <= INT64_MAX);
    return (cell){.type = SQLITE_INTEGER, .integer = (int64_t)value};
}

static cell unless_zero(uint32_t value) {
    return value == 0 ? nothing() : integer(value);
}

/* SQLite itself stores NAN as NULL. */
static cell real(double value) {
    return (cell){.type = SQLITE_FLOAT, .real = value};
}

static cell text(const char *value) {
    return (cell){.type = SQLITE_TEXT, .text = value};
}

static int bind_cell(sqlite3_stmt *statement, int index, const cell *value) {
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, index, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text(statement, index, value->text, -1, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, index);
    }
}

static sqlite3_stmt *prepare_insert(results_db *db, results_insert kind, size_t cell_count,
                                    results_error *error) {
    static const char placeholders[] =
        "?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?";
    assert(2 * cell_count <= sizeof placeholders);
    char sql[128];
    snprintf(sql, sizeof sql, "INSERT INTO %s VALUES (%.*s)", tables[kind],
             (int)(2 * cell_count - 1), placeholders);
    return results_prepare(db, sql, error);
}

static bool insert(results_db *db, results_insert kind, const cell *cells, size_t cell_count,
                   results_error *error) {
    /* After some errors SQLite rolls back by itself; a row must not then be stored alone. */
    if (sqlite3_get_autocommit(db->sqlite)) {
        return results_fail(db, error, "no study or run is being stored");
    }
    if (db->inserts[kind] == NULL &&
        (db->inserts[kind] = prepare_insert(db, kind, cell_count, error)) == NULL) {
        return false;
    }
    sqlite3_stmt *statement = db->inserts[kind];
    bool stored = true;
    for (size_t i = 0; stored && i < cell_count; i++) {
        stored = bind_cell(statement, (int)i + 1, &cells[i]) == SQLITE_OK;
    }
    stored = (stored && sqlite3_step(statement) == SQLITE_DONE) || results_fail_sqlite(db, error);
    sqlite3_reset(statement);
    return stored;
}

#define INSERT(db, kind, error, ...)                                                               \
    insert(db, kind, (const cell[]){__VA_ARGS__},                                                  \
           sizeof((const cell[]){__VA_ARGS__}) / sizeof(cell), error)

static cell next_position(results_db *db, results_insert kind) {
    return integer((uint64_t)db->row_counts[kind]++);
}

#define INSERT_IN_RUN(db, kind, error, ...)                                                        \
    INSERT(db, kind, error, integer((uint64_t)(db)->run_id), next_position(db, kind), __VA_ARGS__)

bool results_begin_study(results_db *db, const results_study *study, results_error *error) {
    db->row_counts[INSERT_WARNING] = 0;
    return results_begin_writing(db, error) &&
           INSERT(db, INSERT_STUDY, error, integer(1), text(study->name), text(study->description),
                  text(study->scenario_yaml), text(study->sclsim_version), text(study->ns3_version),
                  real(study->confidence), integer(study->point_count), integer(study->traced),
                  integer(study->diagnostics_cap), integer(study->errors_cap),
                  integer(study->findings_cap));
}

bool results_add_warning(results_db *db, const char *warning, results_error *error) {
    return INSERT(db, INSERT_WARNING, error, next_position(db, INSERT_WARNING), text(warning));
}

static bool add_settings(results_db *db, results_insert kind, uint32_t point,
                         const results_parameter *settings, size_t count, results_error *error) {
    bool stored = true;
    for (size_t i = 0; stored && i < count; i++) {
        stored = INSERT(db, kind, error, integer(point), integer(i), text(settings[i].name),
                        text(settings[i].value), real(settings[i].number), text(settings[i].unit));
    }
    return stored;
}

bool results_add_point(results_db *db, const results_point *point, results_error *error) {
    bool stored =
        INSERT(db, INSERT_POINT, error, integer(point->point), integer(point->replications)) &&
        add_settings(db, INSERT_PARAMETER, point->point, point->parameters, point->parameter_count,
                     error) &&
        add_settings(db, INSERT_FITTED, point->point, point->fitted, point->fitted_count, error);
    for (size_t i = 0; stored && i < point->band_count; i++) {
        const results_band *band = &point->bands[i];
        stored = INSERT(db, INSERT_BAND, error, integer(point->point), integer(i), text(band->name),
                        text(band->connection), text(band->figure), real(band->low),
                        real(band->high), text(band->reported));
    }
    return stored;
}

bool results_begin_run(results_db *db, const results_run *run, results_error *error) {
    char fingerprint[17];
    snprintf(fingerprint, sizeof fingerprint, "%016" PRIx64, run->fingerprint);
    db->run_id = run->run_id;
    memset(db->row_counts, 0, sizeof db->row_counts);
    return results_begin_writing(db, error) &&
           INSERT(db, INSERT_RUN, error, integer((uint64_t)run->run_id), integer(run->point),
                  integer(run->replication), integer(run->seed), text(run->engine),
                  real(run->duration_s), text(fingerprint), integer(run->diagnostics_total));
}

bool results_add_connection(results_db *db, const results_connection *row, results_error *error) {
    return INSERT_IN_RUN(
        db, INSERT_CONNECTION, error, text(row->connection), real(row->timeout_ms),
        integer(row->requests), integer(row->responses_ok), integer(row->timeouts),
        integer(row->errors_tolerated), integer(row->errors_tripped), integer(row->trips),
        real(row->availability), real(row->enabled_s), real(row->process_values_s),
        integer(row->rtt_count), real(row->rtt_min_ms), real(row->rtt_mean_ms),
        real(row->rtt_p99_ms), real(row->rtt_max_ms), integer(row->calls_unanswered),
        integer(row->reconnects), real(row->sfrt_bound_ms), integer(row->undetected),
        integer(row->demands), integer(row->demands_missed), real(row->response_max_ms),
        real(row->response_mean_ms), integer(row->overdue), real(row->error_interval_limit_min),
        integer(row->demands_in_safe_state), real(row->scan_ms));
}

static bool add_bin(results_db *db, results_insert kind, const results_bin *row,
                    results_error *error) {
    return INSERT_IN_RUN(db, kind, error, text(row->connection), real(row->low_ms),
                         real(row->high_ms), integer(row->count));
}

bool results_add_bin(results_db *db, const results_bin *row, results_error *error) {
    return add_bin(db, INSERT_BIN, row, error);
}

bool results_add_response_bin(results_db *db, const results_bin *row, results_error *error) {
    return add_bin(db, INSERT_RESPONSE_BIN, row, error);
}

bool results_add_fault(results_db *db, const results_fault *row, results_error *error) {
    return INSERT_IN_RUN(
        db, INSERT_FAULT, error, text(row->fault), text(row->connection), text(row->kind),
        text(row->direction), real(row->rate_hz), integer(row->injected),
        integer(row->caught_by_crc), integer(row->caught_by_mnr), integer(row->caught_by_ids),
        integer(row->caught_by_timeout), integer(row->harmless), integer(row->undetected));
}

bool results_add_incident(results_db *db, const results_incident *row, results_error *error) {
    return INSERT_IN_RUN(db, INSERT_INCIDENT, error, text(row->connection), real(row->time_s),
                         text(row->event));
}

bool results_add_load(results_db *db, const results_load *row, results_error *error) {
    return INSERT_IN_RUN(db, INSERT_LOAD, error, text(row->load), integer(row->sent),
                         integer(row->answered), integer(row->refused), integer(row->unsent),
                         real(row->rtt_mean_ms), real(row->rtt_max_ms));
}

bool results_add_diagnostic(results_db *db, const results_diagnostic *row, results_error *error) {
    return INSERT_IN_RUN(db, INSERT_DIAGNOSTIC, error, text(row->connection), real(row->time_s),
                         integer(row->code), text(row->name));
}

bool results_add_trace(results_db *db, const results_trace *row, results_error *error) {
    return INSERT_IN_RUN(db, INSERT_TRACE, error, text(row->connection), real(row->time_s),
                         text(row->event), unless_zero(row->monitoring_number),
                         unless_zero(row->consumer_state), real(row->rtt_ms));
}

bool results_commit(results_db *db, results_error *error) {
    return results_execute(db, "COMMIT", error);
}

void results_roll_back(results_db *db) {
    sqlite3_exec(db->sqlite, "ROLLBACK", NULL, NULL, NULL);
}
