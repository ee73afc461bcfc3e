#include "results/store/writer.h"
#include "results/store/connection.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>

static const char *const tables[INSERT_KINDS] = {
    [INSERT_STUDY] = "stored_study",          [INSERT_POINT] = "stored_points",
    [INSERT_PARAMETER] = "stored_parameters", [INSERT_FITTED] = "stored_fitted",
    [INSERT_BAND] = "stored_bands",           [INSERT_RUN] = "stored_runs",
    [INSERT_WARNING] = "stored_warnings",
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

static cell integer(uint64_t value) {
    assert(value <= INT64_MAX);
    return (cell){.type = SQLITE_INTEGER, .integer = (int64_t)value};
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
    default:
        return sqlite3_bind_text(statement, index, value->text, -1, SQLITE_STATIC);
    }
}

static sqlite3_stmt *prepare_insert(results_db *db, results_insert kind, size_t cell_count,
                                    base_error *error) {
    static const char placeholders[] =
        "?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?";
    assert(2 * cell_count <= sizeof placeholders);
    char sql[128];
    snprintf(sql, sizeof sql, "INSERT INTO %s VALUES (%.*s)", tables[kind],
             (int)(2 * cell_count - 1), placeholders);
    return results_prepare(db, sql, error);
}

static bool insert(results_db *db, results_insert kind, const cell *cells, size_t cell_count,
                   base_error *error) {
    if (!results_is_storing(db, error)) {
        return false;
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
    return stored ? results_step_once(db, statement, error) : results_fail_sqlite(db, error);
}

#define INSERT(db, kind, error, ...)                                                               \
    insert(db, kind, (const cell[]){__VA_ARGS__},                                                  \
           sizeof((const cell[]){__VA_ARGS__}) / sizeof(cell), error)

bool results_add_study(results_db *db, const results_study *study, base_error *error) {
    db->warning_count = 0;
    return INSERT(db, INSERT_STUDY, error, integer(1), text(study->name), text(study->description),
                  text(study->scenario_yaml), text(study->sclsim_version), text(study->ns3_version),
                  real(study->confidence), integer(study->point_count), integer(study->traced),
                  integer(study->diagnostics_cap), integer(study->errors_cap),
                  integer(study->findings_cap));
}

bool results_begin_study(results_db *db, const results_study *study, base_error *error) {
    return results_begin_writing(db, error) && results_add_study(db, study, error);
}

bool results_add_warning(results_db *db, const char *warning, base_error *error) {
    uint64_t position = db->warning_count++;
    return INSERT(db, INSERT_WARNING, error, integer(position), text(warning));
}

static bool add_settings(results_db *db, results_insert kind, uint32_t point,
                         const results_parameter *settings, size_t count, base_error *error) {
    bool stored = true;
    for (size_t i = 0; stored && i < count; i++) {
        stored = INSERT(db, kind, error, integer(point), integer(i), text(settings[i].name),
                        text(settings[i].value), real(settings[i].number), text(settings[i].unit));
    }
    return stored;
}

bool results_add_point(results_db *db, const results_point *point, base_error *error) {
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

bool results_begin_run(results_db *db, const results_run *run, base_error *error) {
    char fingerprint[17];
    snprintf(fingerprint, sizeof fingerprint, "%016" PRIx64, run->fingerprint);
    db->run_id = run->run_id;
    for (size_t i = 0; i < RESULTS_TABLE_COUNT; i++) {
        db->tables[i].row_count = 0;
    }
    return results_begin_writing(db, error) && results_empty_derived(db, error) &&
           INSERT(db, INSERT_RUN, error, integer((uint64_t)run->run_id), integer(run->point),
                  integer(run->replication), integer(run->seed), text(run->engine),
                  real(run->duration_s), text(fingerprint), integer(run->diagnostics_total));
}

bool results_commit(results_db *db, base_error *error) {
    return results_execute(db, "COMMIT", error);
}

void results_roll_back(results_db *db) {
    sqlite3_exec(db->sqlite, "ROLLBACK", NULL, NULL, NULL);
}
