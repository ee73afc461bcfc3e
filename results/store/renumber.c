/* Gives stored runs the numbers that a new plan has for them. */
#include "results/store/connection.h"
#include "results/store/transfer.h"
#include "results/store/writer.h"

static bool list_moves(results_db *db, const results_place *places, uint32_t point_count,
                       base_error *error) {
    if (!results_execute(db,
                         "CREATE TEMP TABLE moves (was INTEGER PRIMARY KEY, run_id INTEGER,"
                         " point INTEGER)",
                         error)) {
        return false;
    }
    sqlite3_stmt *insert =
        results_prepare(db, error,
                        "INSERT INTO moves SELECT run_id, ?3 + replication, ?2 FROM stored_runs"
                        " WHERE point = ?1 AND (point <> ?2 OR run_id <> ?3 + replication)");
    bool listed = insert != NULL;
    for (uint32_t point = 0; listed && point < point_count; point++) {
        sqlite3_bind_int64(insert, 1, point);
        sqlite3_bind_int64(insert, 2, places[point].point);
        sqlite3_bind_int64(insert, 3, places[point].first_run_id);
        listed = results_step_once(db, insert, error);
    }
    sqlite3_finalize(insert);
    return listed;
}

/* Goes by way of negative numbers, since a new number may still be the old one of another run. */
static bool move_runs(results_db *db, base_error *error) {
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    sqlite3_str_appendall(sql, "UPDATE stored_runs AS t SET (run_id, point) ="
                               " (SELECT -run_id, -1 - point FROM moves WHERE was = t.run_id)"
                               " WHERE run_id IN (SELECT was FROM moves);"
                               "UPDATE stored_runs SET run_id = -run_id, point = -1 - point"
                               " WHERE run_id < 0;");
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        results_name name = results_stored_name(*table);
        if (results_holds_measurements(*table)) {
            sqlite3_str_appendf(
                sql,
                "UPDATE %s AS t SET run_id = (SELECT -run_id FROM moves WHERE was = t.run_id)"
                " WHERE run_id IN (SELECT was FROM moves);"
                "UPDATE %s SET run_id = -run_id WHERE run_id < 0;",
                name.text, name.text);
        } else if (results_holds_plan(*table)) {
            sqlite3_str_appendf(sql, "DELETE FROM %s;", name.text);
        }
    }
    sqlite3_str_appendall(sql, "DROP TABLE moves;");
    return results_execute_built(db, sql, error);
}

bool results_begin_new_plan(results_db *db, const results_place *places, uint32_t point_count,
                            base_error *error) {
    /* The commit then checks that every row has its run, and every run its point. */
    return results_begin_deriving(db, error) &&
           results_execute(db, "PRAGMA defer_foreign_keys = ON", error) &&
           list_moves(db, places, point_count, error) && move_runs(db, error);
}
