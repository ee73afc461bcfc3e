#include "results/read/outline.h"

#include "results/read/read.h"
#include "results/store/connection.h"

#include <string.h>

static bool read_plan(results_db *db, results_outline *outline, base_error *error) {
    base_arena *arena = &outline->arena;
    results_rows studies, points;
    if (!results_collect(db, (results_query){.table = &results_study_table}, arena, &studies,
                         error) ||
        !results_collect(db, (results_query){.table = &results_point_table}, arena, &points,
                         error)) {
        return false;
    }
    if (studies.count == 0) {
        return true;
    }
    const results_study *study = studies.items;
    if (points.count != study->point_count) {
        return results_fail(db, error, "its points have gaps");
    }
    outline->scenario_yaml = study->scenario_yaml;
    outline->sclsim_version = study->sclsim_version;
    outline->ns3_version = study->ns3_version;
    outline->traced = study->traced;
    outline->point_count = study->point_count;
    outline->points = arena_alloc(arena, points.count, sizeof *outline->points);
    const results_point_runs *rows = points.items;
    for (size_t i = 0; i < points.count; i++) {
        outline->points[i] = (results_outline_point){rows[i].replications, rows[i].reached,
                                                     (int64_t)outline->runs.planned + 1};
        outline->runs.planned += rows[i].replications;
        outline->runs.finished += rows[i].finished;
    }
    return true;
}

bool results_read_outline(results_db *db, results_outline *outline, base_error *error) {
    *outline = (results_outline){0};
    if (!results_begin_snapshot(db, error)) {
        return false;
    }
    bool read = read_plan(db, outline, error);
    results_end_snapshot(db);
    return read;
}

static bool same_version(const results_db *db, const char *program, const char *stored,
                         const char *given, base_error *error) {
    return strcmp(stored, given) == 0 ||
           results_fail(db, error, "holds runs of %s %s, not of %s %s", program, stored, program,
                        given);
}

bool results_same_program(const results_db *db, const results_outline *stored,
                          const results_outline *given, base_error *error) {
    return same_version(db, "sclsim", stored->sclsim_version, given->sclsim_version, error) &&
           same_version(db, "ns-3", stored->ns3_version, given->ns3_version, error) &&
           (stored->traced == given->traced ||
            results_fail(db, error, "holds runs made %s",
                         given->traced ? "without --trace, not with it"
                                       : "with --trace, not without it"));
}

bool results_read_study(results_db *db, base_arena *arena, results_study *study,
                        base_error *error) {
    results_rows rows;
    if (!results_collect(db, (results_query){.table = &results_study_table}, arena, &rows, error)) {
        return false;
    }
    if (rows.count == 0) {
        return results_fail(db, error, "it holds no study");
    }
    *study = *(const results_study *)rows.items;
    /* The points are numbered without gaps, and each has every swept key. */
    sqlite3_stmt *check = results_prepare(
        db, error,
        "SELECT (SELECT count(*) = ?1 AND min(point) = 0 AND max(point) = ?1 - 1 FROM "
        "stored_points)"
        " AND (SELECT count(*) = ?1 * count(DISTINCT position) FROM stored_parameters"
        " WHERE point BETWEEN 0 AND ?1 - 1)");
    if (check == NULL) {
        return false;
    }
    sqlite3_bind_int64(check, 1, study->point_count);
    bool is_whole = sqlite3_step(check) == SQLITE_ROW && sqlite3_column_int(check, 0) != 0 &&
                    study->confidence > 0 && study->confidence < 1;
    return results_finalize(db, check, error) &&
           (is_whole || results_fail(db, error, "the description of its study is damaged"));
}
