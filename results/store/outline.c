#include "results/store/connection.h"
#include "results/store/transfer.h"

#include <stdlib.h>
#include <string.h>

static bool take_study(results_db *db, sqlite3_stmt *row, results_outline *outline,
                       base_error *error) {
    outline->scenario_yaml = strdup(results_column_text(row, 0));
    outline->sclsim_version = strdup(results_column_text(row, 1));
    outline->ns3_version = strdup(results_column_text(row, 2));
    outline->traced = sqlite3_column_int(row, 3) != 0;
    outline->point_count = (uint32_t)sqlite3_column_int64(row, 4);
    outline->points = calloc((size_t)outline->point_count + 1, sizeof *outline->points);
    return (outline->scenario_yaml != NULL && outline->sclsim_version != NULL &&
            outline->ns3_version != NULL && outline->points != NULL) ||
           results_fail(db, error, "out of memory");
}

static bool read_points(results_db *db, results_outline *outline, base_error *error) {
    sqlite3_stmt *row = results_prepare(
        db,
        "SELECT point, replications, runs_finished, (SELECT max(replication) + 1 FROM stored_runs r"
        " WHERE r.point = p.point) FROM points p ORDER BY point",
        error);
    if (row == NULL) {
        return false;
    }
    uint32_t count = 0;
    while (sqlite3_step(row) == SQLITE_ROW && count < outline->point_count &&
           sqlite3_column_int64(row, 0) == count) {
        results_outline_point *point = &outline->points[count++];
        *point = (results_outline_point){.replications = (uint32_t)sqlite3_column_int64(row, 1),
                                         .reached = (uint32_t)sqlite3_column_int64(row, 3),
                                         .first_run_id = (int64_t)outline->runs.planned + 1};
        outline->runs.planned += point->replications;
        outline->runs.finished += (uint64_t)sqlite3_column_int64(row, 2);
    }
    return results_finalize(db, row, error) &&
           (count == outline->point_count || results_fail(db, error, "its points have gaps"));
}

bool results_read_outline(results_db *db, results_outline *outline, base_error *error) {
    *outline = (results_outline){0};
    sqlite3_stmt *row = results_prepare(db,
                                        "SELECT scenario, sclsim_version, ns3_version, traced,"
                                        " (SELECT count(*) FROM stored_points) FROM stored_study",
                                        error);
    if (row == NULL) {
        return false;
    }
    /* While `row` is open, both queries see one state of the file. */
    bool read = sqlite3_step(row) != SQLITE_ROW ||
                (take_study(db, row, outline, error) && read_points(db, outline, error));
    return results_finalize(db, row, error) && read;
}

void results_outline_clear(results_outline *outline) {
    free(outline->scenario_yaml);
    free(outline->sclsim_version);
    free(outline->ns3_version);
    free(outline->points);
    *outline = (results_outline){0};
}
