/* What a batch asks before it adds to a database. */
#include "results/store/connection.h"
#include "results/store/writer.h"

#include <stdio.h>
#include <string.h>

enum { QUOTED_LINE_BYTES = 160 };

typedef struct {
    const char *start;
    int size_bytes;
} excerpt;

/* The line at `line`; of a long one, the part around byte `column`. */
static excerpt excerpt_of(const char *line, size_t column) {
    if (*line == '\0') {
        static const char end[] = "(the end)";
        return (excerpt){end, sizeof end - 1};
    }
    line += column > QUOTED_LINE_BYTES / 2 ? column - QUOTED_LINE_BYTES / 2 : 0;
    line += strspn(line, " ");
    size_t size_bytes = strcspn(line, "\n");
    return (excerpt){line, size_bytes < QUOTED_LINE_BYTES ? (int)size_bytes : QUOTED_LINE_BYTES};
}

typedef struct {
    char text[256];
} key_path;

/* Such as "nodes.saw.scan", read off the indentation above `line`. */
static key_path path_to(const char *text, const char *line) {
    key_path path = {""};
    for (size_t depth = SIZE_MAX; depth > 0;) {
        size_t indent = strspn(line, " "), size_bytes = strcspn(line + indent, ":\n");
        if (indent < depth && line[indent] != '-' && line[indent + size_bytes] == ':') {
            key_path inner = path;
            snprintf(path.text, sizeof path.text, "%.*s%s%.180s",
                     size_bytes < 64 ? (int)size_bytes : 64, line + indent,
                     inner.text[0] != '\0' ? "." : "", inner.text);
            depth = indent;
        }
        if (line == text) {
            break;
        }
        for (line--; line > text && line[-1] != '\n'; line--) {
        }
    }
    return path;
}

bool results_scenarios_differ(const char *stored, const char *given, base_error *difference) {
    size_t line_start = 0, at = 0;
    for (; stored[at] == given[at]; at++) {
        if (stored[at] == '\0') {
            return false;
        }
        line_start = stored[at] == '\n' ? at + 1 : line_start;
    }
    excerpt was = excerpt_of(stored + line_start, at - line_start);
    excerpt now = excerpt_of(given + line_start, at - line_start);
    /* Where one has a key more, the other's line is further out. */
    bool stored_is_deeper = given[line_start] == '\0' ||
                            strspn(stored + line_start, " ") > strspn(given + line_start, " ");
    const char *text = stored_is_deeper ? stored : given;
    snprintf(difference->text, sizeof difference->text,
             "holds another study; the scenario, or a file that it reads, differs at %s:\n"
             "  stored: %.*s\n  given:  %.*s",
             path_to(text, text + line_start).text, was.size_bytes, was.start, now.size_bytes,
             now.start);
    return true;
}

static bool same_scenario(results_db *db, const char *stored, const char *given,
                          base_error *error) {
    base_error difference;
    return !results_scenarios_differ(stored, given, &difference) ||
           results_fail(db, error, "%s", difference.text);
}

static bool same_version(results_db *db, const char *program, const char *stored, const char *given,
                         base_error *error) {
    return strcmp(stored, given) == 0 ||
           results_fail(db, error, "holds runs of %s %s, not of %s %s", program, stored, program,
                        given);
}

static bool same_study(results_db *db, sqlite3_stmt *row, const results_study *study,
                       base_error *error) {
    if (!same_scenario(db, results_column_text(row, 0), study->scenario_yaml, error) ||
        !same_version(db, "sclsim", results_column_text(row, 1), study->sclsim_version, error) ||
        !same_version(db, "ns-3", results_column_text(row, 2), study->ns3_version, error)) {
        return false;
    }
    if ((sqlite3_column_int(row, 3) != 0) != study->traced) {
        return results_fail(db, error, "holds runs made %s",
                            study->traced ? "without --trace, not with it"
                                          : "with --trace, not without it");
    }
    return true;
}

results_match results_match_study(results_db *db, const results_study *study, base_error *error) {
    sqlite3_stmt *query = results_prepare(
        db, "SELECT scenario, sclsim_version, ns3_version, traced FROM stored_study", error);
    if (query == NULL) {
        return RESULTS_FAILED;
    }
    results_match match = RESULTS_EMPTY;
    if (sqlite3_step(query) == SQLITE_ROW) {
        match = same_study(db, query, study, error) ? RESULTS_SAME_STUDY : RESULTS_OTHER_STUDY;
    }
    return results_finalize(db, query, error) ? match : RESULTS_FAILED;
}

bool results_has_run(results_db *db, uint32_t point, uint32_t replication, bool *found,
                     base_error *error) {
    if (db->find_run == NULL) {
        db->find_run = results_prepare(
            db, "SELECT 1 FROM stored_runs WHERE point = ? AND replication = ?", error);
    }
    if (db->find_run == NULL) {
        return false;
    }
    sqlite3_bind_int64(db->find_run, 1, point);
    sqlite3_bind_int64(db->find_run, 2, replication);
    *found = sqlite3_step(db->find_run) == SQLITE_ROW;
    return sqlite3_reset(db->find_run) == SQLITE_OK || results_fail_sqlite(db, error);
}

bool results_count_runs(results_db *db, results_run_counts *counts, base_error *error) {
    sqlite3_stmt *query =
        results_prepare(db, "SELECT sum(replications), sum(runs_finished) FROM points", error);
    if (query == NULL) {
        return false;
    }
    if (sqlite3_step(query) == SQLITE_ROW) {
        counts->planned = (uint64_t)sqlite3_column_int64(query, 0);
        counts->finished = (uint64_t)sqlite3_column_int64(query, 1);
    }
    return results_finalize(db, query, error);
}
