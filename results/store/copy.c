/* Copies rows between two open databases. ATTACH would not do: SQLite attaches at most ten, and
 * cannot detach one within the transaction that makes a merge all or nothing. */
#include "results/store/connection.h"
#include "results/store/transfer.h"

#include <string.h>

/* A query of the source, and the statement that stores each of its rows. */
typedef struct {
    sqlite3_stmt *select, *insert;
} channel;

typedef struct {
    results_db *db, *source;
    base_error *error;
    bool source_at_fault;
} copier;

static bool blame_source(copier *self, bool succeeded) {
    self->source_at_fault |= !succeeded;
    return succeeded;
}

static bool open_channel(copier *self, const results_table *table, const char *filter,
                         channel *rows) {
    results_name name = results_stored_name(table);
    rows->select =
        results_prepare(self->source, self->error, "SELECT * FROM %s %s", name.text, filter);
    if (!blame_source(self, rows->select != NULL)) {
        return false;
    }
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendf(sql, "INSERT INTO %s VALUES (?", name.text);
    for (int i = 1; i < sqlite3_column_count(rows->select); i++) {
        sqlite3_str_appendall(sql, ", ?");
    }
    sqlite3_str_appendall(sql, ")");
    rows->insert = results_prepare_built(self->db, sql, self->error);
    return rows->insert != NULL;
}

static void close_channel(const channel *rows) {
    sqlite3_finalize(rows->select);
    sqlite3_finalize(rows->insert);
}

/* `keys` take the place of the first columns. */
static bool copy_row(copier *self, const channel *rows, const int64_t *keys, int key_count) {
    for (int i = 0; i < sqlite3_column_count(rows->select); i++) {
        int status = i < key_count ? sqlite3_bind_int64(rows->insert, i + 1, keys[i])
                                   : sqlite3_bind_value(rows->insert, i + 1,
                                                        sqlite3_column_value(rows->select, i));
        if (status != SQLITE_OK) {
            return results_fail_sqlite(self->db, self->error);
        }
    }
    return results_step_once(self->db, rows->insert, self->error);
}

static bool end_reading(copier *self, const channel *rows) {
    return blame_source(self, sqlite3_reset(rows->select) == SQLITE_OK ||
                                  results_fail_sqlite(self->source, self->error));
}

static bool copy_rows(copier *self, const channel *rows, const int64_t *keys, int key_count) {
    bool copied = true;
    while (copied && sqlite3_step(rows->select) == SQLITE_ROW) {
        copied = copy_row(self, rows, keys, key_count);
    }
    return copied && end_reading(self, rows);
}

static bool copy_table(copier *self, const results_table *table) {
    channel rows = {0};
    bool copied = open_channel(self, table, "", &rows) && copy_rows(self, &rows, NULL, 0);
    close_channel(&rows);
    return copied;
}

bool results_copy_study(results_db *db, results_db *source, base_error *error) {
    copier self = {.db = db, .source = source, .error = error};
    bool copied = results_is_storing(db, error);
    for (const results_table *const *table = results_tables; copied && *table != NULL; table++) {
        copied = !results_holds_plan(*table) || copy_table(&self, *table);
    }
    return copied;
}

/* The columns of stored_runs that matter here. */
enum { RUN_ID = 0, POINT = 1, REPLICATION = 2, FINGERPRINT = 6 };

typedef struct {
    copier copier;
    channel runs;
    /* Only those of measurements are opened. */
    channel tables[RESULTS_TABLE_COUNT];
    sqlite3_stmt *find;
} run_copier;

static bool open_run_channels(run_copier *self) {
    copier *base = &self->copier;
    self->find = results_prepare(base->db, base->error,
                                 "SELECT fingerprint FROM stored_runs WHERE run_id = ?");
    bool opened = self->find != NULL &&
                  open_channel(base, &results_run_table, "ORDER BY run_id", &self->runs);
    for (size_t i = 0; opened && i < RESULTS_TABLE_COUNT; i++) {
        opened = !results_holds_measurements(results_tables[i]) ||
                 open_channel(base, results_tables[i], "WHERE run_id = ?", &self->tables[i]);
    }
    return opened;
}

static bool check_repeat(run_copier *self) {
    sqlite3_stmt *run = self->runs.select;
    const char *held = results_column_text(self->find, 0);
    const char *offered = results_column_text(run, FINGERPRINT);
    return blame_source(&self->copier,
                        strcmp(held, offered) == 0 ||
                            results_fail(self->copier.source, self->copier.error,
                                         "its run %lld has the fingerprint %s, but the same run "
                                         "in another of the folders has %s",
                                         sqlite3_column_int64(run, RUN_ID), offered, held));
}

static bool add_run(run_copier *self, const int64_t keys[2]) {
    bool copied = copy_row(&self->copier, &self->runs, keys, 2);
    for (size_t i = 0; copied && i < RESULTS_TABLE_COUNT; i++) {
        const channel *rows = &self->tables[i];
        if (rows->select != NULL) {
            sqlite3_bind_int64(rows->select, 1, sqlite3_column_int64(self->runs.select, RUN_ID));
            copied = copy_rows(&self->copier, rows, keys, 1);
        }
    }
    return copied;
}

static bool copy_run(run_copier *self, const results_place *place, results_copied *counts) {
    int64_t keys[2] = {[RUN_ID] = place->first_run_id +
                                  sqlite3_column_int64(self->runs.select, REPLICATION),
                       [POINT] = place->point};
    sqlite3_bind_int64(self->find, 1, keys[RUN_ID]);
    bool held = sqlite3_step(self->find) == SQLITE_ROW;
    bool copied = held ? check_repeat(self) : add_run(self, keys);
    sqlite3_reset(self->find);
    counts->repeated += held;
    counts->added += !held;
    return copied;
}

bool results_copy_runs(results_db *db, results_db *source, const results_place *places,
                       uint32_t point_count, results_copied *copied, base_error *error) {
    run_copier self = {.copier = {.db = db, .source = source, .error = error}};
    /* What some of the runs did not record is unknown for the whole study. */
    bool done = results_is_storing(db, error) &&
                copy_table(&self.copier, &results_unrecorded_table) && open_run_channels(&self);
    while (done && sqlite3_step(self.runs.select) == SQLITE_ROW) {
        int64_t point = sqlite3_column_int64(self.runs.select, POINT);
        bool placed = point >= 0 && point < point_count && places[point].first_run_id > 0;
        done = blame_source(&self.copier,
                            placed || results_fail(source, error, "holds a run of no point")) &&
               copy_run(&self, &places[point], copied);
    }
    done = done && end_reading(&self.copier, &self.runs);
    copied->source_at_fault = self.copier.source_at_fault;
    sqlite3_finalize(self.find);
    close_channel(&self.runs);
    for (size_t i = 0; i < RESULTS_TABLE_COUNT; i++) {
        close_channel(&self.tables[i]);
    }
    return done;
}
