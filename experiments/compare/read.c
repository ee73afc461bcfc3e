/* Pairs the runs of two databases through their public views. */
#include "experiments/compare/comparison.h"
#include "results/read/select.h"

#define PER_RUN(name, column, role)                                                                \
    { name " per run", COMPARE_COUNT, role, column, "1" }
#define TAIL(name, column)                                                                         \
    { name " (ms)", COMPARE_TAIL_TIME, FIGURE_PLAIN, column, column " IS NOT NULL" }
#define MEAN(name, column, count, role)                                                            \
    { name " (ms)", COMPARE_MEAN_TIME, role, column " * " count, count }

static const compare_figure connection_figures[] = {
    MEAN("Mean round trip", "rtt_mean_ms", "rtt_count", FIGURE_ESSENTIAL),
    TAIL("99 % round trip", "rtt_p99_ms"),
    TAIL("Longest round trip", "rtt_max_ms"),
    {"Timeout rate (%)", COMPARE_SHARE, FIGURE_PLAIN, "min(timeouts, requests)", "requests"},
    PER_RUN("Trips", "trips", FIGURE_PLAIN),
    /* A connection that never started counts as unavailable. */
    {"Availability (%)", COMPARE_AVAILABILITY, FIGURE_PLAIN, "coalesce(availability, 0)", "1"},
    PER_RUN("Errors", "errors_tolerated + errors_tripped", FIGURE_PLAIN),
    PER_RUN("Tripping errors", "errors_tripped", FIGURE_MINOR),
    MEAN("Mean response", "response_mean_ms", "(response_mean_ms IS NOT NULL)", FIGURE_PLAIN),
    TAIL("Longest response", "response_max_ms"),
    PER_RUN("Missed demands", "demands_missed", FIGURE_MINOR),
    PER_RUN("Unanswered calls", "calls_unanswered", FIGURE_MINOR),
    PER_RUN("Reconnects", "reconnects", FIGURE_MINOR),
    PER_RUN("UNDETECTED errors", "undetected", FIGURE_FINDING),
    PER_RUN("OVERDUE values", "overdue", FIGURE_FINDING),
};

static const compare_figure load_figures[] = {
    MEAN("Mean round trip", "rtt_mean_ms", "answered", FIGURE_PLAIN),
    TAIL("Longest round trip", "rtt_max_ms"),
    {"Not answered (%)", COMPARE_SHARE, FIGURE_PLAIN, "sent + unsent - answered", "sent + unsent"},
};

typedef struct {
    results_db *db;
    base_error *error;
    base_arena *arena;
    comparison *result;
    /* The kind of subject that is being read. */
    compare_subject sort;
} reading;

/* On one line, and unable to steer a terminal. */
static const char *keep_text(reading *self, results_row *row, int column) {
    char *text = text_format(self->arena, "%s", results_row_text(row, column));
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
    " FROM main.runs a JOIN other.runs b USING (run_id) GROUP BY a.point ORDER BY a.point";

static void take_point(void *context, results_row *row) {
    reading *self = context;
    comparison *result = self->result;
    result->confidence = results_row_number(row, 0);
    result->points =
        arena_grow(self->arena, result->points, result->point_count, sizeof *result->points);
    result->points[result->point_count++] =
        (compare_point){.label = keep_text(self, row, 1),
                        .runs = (size_t)results_row_number(row, 2),
                        .identical_runs = (size_t)results_row_number(row, 3)};
}

static compare_subject *add_subject(reading *self, const compare_subject *sort, const char *name,
                                    compare_point *point) {
    point->subjects =
        arena_grow(self->arena, point->subjects, point->subject_count, sizeof *point->subjects);
    compare_subject *added = &point->subjects[point->subject_count++];
    *added = *sort;
    added->name = name;
    added->pairs = arena_alloc(self->arena, sort->figure_count, sizeof *added->pairs);
    for (size_t i = 0; i < sort->figure_count; i++) {
        sim_sample *both = arena_alloc(self->arena, COMPARE_ENGINES * point->runs, sizeof *both);
        added->pairs[i] =
            (compare_pairs){sort->figures[i].kind, {both, both + point->runs}, point->runs};
    }
    return added;
}

/* A row is one subject in one run: point, replication, name, then each engine's samples. */
static void take_samples(void *context, results_row *row) {
    reading *self = context;
    size_t index = (size_t)results_row_number(row, 0);
    size_t replication = (size_t)results_row_number(row, 1);
    /* Anything else can only come from a file that was edited. */
    compare_point *point = index < self->result->point_count ? &self->result->points[index] : NULL;
    if (point == NULL || replication >= point->runs) {
        return;
    }
    compare_subject *subject = replication == 0 || point->subject_count == 0
                                   ? add_subject(self, &self->sort, keep_text(self, row, 2), point)
                                   : &point->subjects[point->subject_count - 1];
    int column = 3;
    for (int engine = 0; engine < COMPARE_ENGINES; engine++) {
        for (size_t i = 0; i < subject->figure_count; i++, column += 2) {
            subject->pairs[i].samples[engine][replication] =
                (sim_sample){results_row_number(row, column), results_row_number(row, column + 1)};
        }
    }
}

static bool read_subjects(reading *self, const char *noun, const compare_figure *figures,
                          size_t figure_count) {
    const char *samples = "", *of_ns3 = "", *of_fast = "";
    for (size_t i = 0; i < figure_count; i++) {
        samples = text_format(self->arena, "%s, %s AS t%zu, %s AS w%zu", samples, figures[i].total,
                              i, figures[i].weight, i);
        of_ns3 = text_format(self->arena, "%s, a.t%zu, a.w%zu", of_ns3, i, i);
        of_fast = text_format(self->arena, "%s, b.t%zu, b.w%zu", of_fast, i, i);
    }
    const char *sql =
        text_format(self->arena,
                    "SELECT point, replication, a.%s%s%s FROM main.runs"
                    " JOIN (SELECT *%s FROM main.%s_results) a USING (run_id)"
                    " JOIN (SELECT *%s FROM other.%s_results) b USING (run_id, position)"
                    " ORDER BY point, position, replication",
                    noun, of_ns3, of_fast, samples, noun, samples, noun);
    self->sort = (compare_subject){.noun = noun, .figures = figures, .figure_count = figure_count};
    return results_select(self->db, sql, take_samples, self, self->error);
}

#define WITH_COUNT(array) (array), sizeof(array) / sizeof((array)[0])

bool comparison_read(const char *const paths[COMPARE_ENGINES], base_arena *arena, comparison *self,
                     base_error *error) {
    *self = (comparison){0};
    reading rows = {.db = results_open_for_reading(paths[COMPARE_NS3], error),
                    .error = error,
                    .arena = arena,
                    .result = self};
    bool read = rows.db != NULL && results_attach_other(rows.db, paths[COMPARE_FAST], error) &&
                results_select(rows.db, points_sql, take_point, &rows, error) &&
                read_subjects(&rows, "connection", WITH_COUNT(connection_figures)) &&
                read_subjects(&rows, "load", WITH_COUNT(load_figures));
    results_close(rows.db);
    return read;
}
