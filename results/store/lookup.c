/* Small questions about what a database holds. */
#include "results/store/connection.h"

bool results_has_run(results_db *db, uint32_t point, uint32_t replication, bool *found,
                     base_error *error) {
    if (db->find_run == NULL) {
        db->find_run = results_prepare(
            db, error, "SELECT 1 FROM stored_runs WHERE point = ? AND replication = ?");
    }
    if (db->find_run == NULL) {
        return false;
    }
    sqlite3_bind_int64(db->find_run, 1, point);
    sqlite3_bind_int64(db->find_run, 2, replication);
    *found = sqlite3_step(db->find_run) == SQLITE_ROW;
    return sqlite3_reset(db->find_run) == SQLITE_OK || results_fail_sqlite(db, error);
}

bool results_is_recorded(results_db *db, const results_table *table) {
    base_error unused;
    if (table->owner != RESULTS_OF_RUN) {
        return true;
    }
    if (db->find_unrecorded == NULL) {
        db->find_unrecorded =
            results_prepare(db, &unused, "SELECT 1 FROM stored_unrecorded_views WHERE name = ?");
    }
    if (db->find_unrecorded == NULL) {
        return false;
    }
    sqlite3_bind_text(db->find_unrecorded, 1, table->view, -1, SQLITE_STATIC);
    /* If the list cannot be read, nothing is known to be recorded. */
    bool is_recorded = sqlite3_step(db->find_unrecorded) == SQLITE_DONE;
    sqlite3_reset(db->find_unrecorded);
    return is_recorded;
}

bool results_count_runs(results_db *db, results_run_counts *counts, base_error *error) {
    sqlite3_stmt *query =
        results_prepare(db, error, "SELECT sum(replications), sum(runs_finished) FROM points");
    if (query == NULL) {
        return false;
    }
    if (sqlite3_step(query) == SQLITE_ROW) {
        counts->planned = (uint64_t)sqlite3_column_int64(query, 0);
        counts->finished = (uint64_t)sqlite3_column_int64(query, 1);
    }
    return results_finalize(db, query, error);
}
