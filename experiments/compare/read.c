/* Pairs the runs of two databases through their public views. */
#include "compare/comparison.h"

#include <sqlite3.h>

#define PER_RUN(name, column, is_minor)                                                            \
    { name " per run", COMPARE_COUNT, is_minor, column, "1" }
#define TAIL(name, column)                                                                         \
    { name " (ms)", COMPARE_TAIL_TIME, false, column, column " IS NOT NULL" }
#define MEAN(name, column, count)                                                                  \
    { name " (ms)", COMPARE_MEAN_TIME, false, column " * " count, count }

static const compare_figure connection_figures[] = {
    MEAN("Mean round trip", "rtt_mean_ms", "rtt_count"),
    TAIL("99 % round trip", "rtt_p99_ms"),
    TAIL("Longest round trip", "rtt_max_ms"),
    {"Timeout rate (%)", COMPARE_SHARE, false, "min(timeouts, requests)", "requests"},
    PER_RUN("Trips", "trips", false),
    /* A connection that never started counts as unavailable. */
    {"Availability (%)", COMPARE_AVAILABILITY, false, "coalesce(availability, 0)", "1"},
    PER_RUN("Errors", "errors_tolerated + errors_tripped", false),
    PER_RUN("Tripping errors", "errors_tripped", true),
    MEAN("Mean response", "response_mean_ms", "(response_mean_ms IS NOT NULL)"),
    TAIL("Longest response", "response_max_ms"),
    PER_RUN("Missed demands", "demands_missed", true),
    PER_RUN("Unanswered calls", "calls_unanswered", true),
    PER_RUN("Reconnects", "reconnects", true),
    PER_RUN("UNDETECTED errors", "undetected", true),
    PER_RUN("OVERDUE values", "overdue", true),
};

static const compare_figure load_figures[] = {
    MEAN("Mean round trip", "rtt_mean_ms", "answered"),
    TAIL("Longest round trip", "rtt_max_ms"),
    {"Not answered (%)", COMPARE_SHARE, false, "sent + unsent - answered", "sent + unsent"},
};

typedef struct {
    sqlite3 *sqlite;
    plots_pool *pool;
    comparison *result;
} reading;

typedef void row_taker(reading *self, sqlite3_stmt *row, const void *context);

static bool read_rows(reading *self, const char *sql, row_taker *take, const void *context) {
    sqlite3_stmt *row = NULL;
    if (sqlite3_prepare_v2(self->sqlite, sql, -1, &row, NULL) != SQLITE_OK) {
        return false;
    }
    while (sqlite3_step(row) == SQLITE_ROW) {
        take(self, row, context);
    }
    return sqlite3_finalize(row) == SQLITE_OK;
}

/* On one line, and unable to steer a terminal. */
static const char *keep_text(reading *self, sqlite3_stmt *row, int column) {
    const unsigned char *stored = sqlite3_column_text(row, column);
    char *text = plots_printf(self->pool, "%s", stored != NULL ? (const char *)stored : "");
    for (char *at = text; *at != '\0'; at++) {
        if ((unsigned char)*at < ' ') {
            *at = ' ';
        }
    }
    return text;
}

static const char points_sql[] =
    "SELECT (SELECT confidence FROM main.study),"
    " (SELECT group_concat(name || ' = ' || value, ', ') FROM"
    "  (SELECT * FROM main.point_parameters p WHERE p.point = a.point ORDER BY position)),"
    " count(*), sum(a.fingerprint = b.fingerprint)"
    " FROM main.runs a JOIN fast.runs b USING (run_id) GROUP BY a.point ORDER BY a.point";

static void take_point(reading *self, sqlite3_stmt *row, const void *context) {
    (void)context;
    comparison *result = self->result;
    result->confidence = sqlite3_column_double(row, 0);
    result->points =
        plots_grow(self->pool, result->points, result->point_count, sizeof *result->points);
    result->points[result->point_count++] =
        (compare_point){.label = keep_text(self, row, 1),
                        .runs = (size_t)sqlite3_column_int64(row, 2),
                        .identical_runs = (size_t)sqlite3_column_int64(row, 3)};
}

static compare_subject *add_subject(reading *self, const compare_subject *sort, const char *name,
                                    compare_point *point) {
    point->subjects =
        plots_grow(self->pool, point->subjects, point->subject_count, sizeof *point->subjects);
    compare_subject *added = &point->subjects[point->subject_count++];
    *added = *sort;
    added->name = name;
    added->pairs = plots_alloc(self->pool, sort->figure_count, sizeof *added->pairs);
    for (size_t i = 0; i < sort->figure_count; i++) {
        sim_sample *both = plots_alloc(self->pool, COMPARE_ENGINES * point->runs, sizeof *both);
        added->pairs[i] =
            (compare_pairs){sort->figures[i].kind, {both, both + point->runs}, point->runs};
    }
    return added;
}

/* A row is one subject in one run: point, replication, name, then each engine's samples. */
static void take_samples(reading *self, sqlite3_stmt *row, const void *context) {
    size_t index = (size_t)sqlite3_column_int64(row, 0);
    size_t replication = (size_t)sqlite3_column_int64(row, 1);
    /* Anything else can only come from a file that was edited. */
    compare_point *point = index < self->result->point_count ? &self->result->points[index] : NULL;
    if (point == NULL || replication >= point->runs) {
        return;
    }
    compare_subject *subject = replication == 0 || point->subject_count == 0
                                   ? add_subject(self, context, keep_text(self, row, 2), point)
                                   : &point->subjects[point->subject_count - 1];
    int column = 3;
    for (int engine = 0; engine < COMPARE_ENGINES; engine++) {
        for (size_t i = 0; i < subject->figure_count; i++, column += 2) {
            subject->pairs[i].samples[engine][replication] = (sim_sample){
                sqlite3_column_double(row, column), sqlite3_column_double(row, column + 1)};
        }
    }
}

static bool read_subjects(reading *self, const char *noun, const compare_figure *figures,
                          size_t figure_count) {
    const char *samples = "", *of_ns3 = "", *of_fast = "";
    for (size_t i = 0; i < figure_count; i++) {
        samples = plots_printf(self->pool, "%s, %s AS t%zu, %s AS w%zu", samples, figures[i].total,
                               i, figures[i].weight, i);
        of_ns3 = plots_printf(self->pool, "%s, a.t%zu, a.w%zu", of_ns3, i, i);
        of_fast = plots_printf(self->pool, "%s, b.t%zu, b.w%zu", of_fast, i, i);
    }
    const char *sql =
        plots_printf(self->pool,
                     "SELECT point, replication, a.%s%s%s FROM main.runs"
                     " JOIN (SELECT *%s FROM main.%s_results) a USING (run_id)"
                     " JOIN (SELECT *%s FROM fast.%s_results) b USING (run_id, position)"
                     " ORDER BY point, position, replication",
                     noun, of_ns3, of_fast, samples, noun, samples, noun);
    return read_rows(
        self, sql, take_samples,
        &(compare_subject){.noun = noun, .figures = figures, .figure_count = figure_count});
}

#define WITH_COUNT(array) (array), sizeof(array) / sizeof((array)[0])

bool comparison_read(const char *const paths[COMPARE_ENGINES], plots_pool *pool, comparison *self,
                     results_error *error) {
    *self = (comparison){0};
    reading rows = {.pool = pool, .result = self};
    char *attach = sqlite3_mprintf("ATTACH %Q AS fast", paths[COMPARE_FAST]);
    bool read = attach != NULL &&
                sqlite3_open_v2(paths[COMPARE_NS3], &rows.sqlite, SQLITE_OPEN_READONLY, NULL) ==
                    SQLITE_OK &&
                sqlite3_exec(rows.sqlite, attach, NULL, NULL, NULL) == SQLITE_OK &&
                read_rows(&rows, points_sql, take_point, NULL) &&
                read_subjects(&rows, "connection", WITH_COUNT(connection_figures)) &&
                read_subjects(&rows, "load", WITH_COUNT(load_figures));
    if (!read) {
        snprintf(error->text, sizeof error->text, "%.400s and %.400s cannot be compared: %s",
                 paths[COMPARE_NS3], paths[COMPARE_FAST], sqlite3_errmsg(rows.sqlite));
    }
    sqlite3_close(rows.sqlite);
    sqlite3_free(attach);
    return read;
}
