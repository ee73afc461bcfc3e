/* Pairs the runs of two databases. */
#include "results/read/read.h"
#include "experiments/compare/comparison.h"
#include "results/read/outline.h"
#include "results/tables/load_tables.h"
#include "results/tables/run_tables.h"

#include <math.h>
#include <string.h>

typedef struct {
    base_arena *arena;
    comparison *result;
    /* The one whose rows are being read. */
    int engine;
    /* For each point, how many subjects it has from earlier tables. */
    size_t *earlier_subjects;
} reading;

static void add_subject(base_arena *arena, compare_point *point, compare_subject subject) {
    size_t count = subject.figure_count;
    subject.name = text_line(arena, subject.name);
    subject.figures = memcpy(arena_alloc(arena, count, sizeof(compare_figure)), subject.figures,
                             count * sizeof(compare_figure));
    subject.pairs = arena_alloc(arena, count, sizeof *subject.pairs);
    for (size_t i = 0; i < count; i++) {
        sim_sample *both = arena_alloc(arena, COMPARE_ENGINES * point->runs, sizeof *both);
        subject.pairs[i] =
            (compare_pairs){subject.figures[i].kind, {both, both + point->runs}, point->runs};
    }
    point->subjects = arena_grow(arena, point->subjects, point->subject_count, sizeof subject);
    point->subjects[point->subject_count++] = subject;
}

/* `run` has the figures of one subject in one run. */
static void add_samples(reading *self, const results_origin *origin, compare_subject run) {
    /* What does not fit can only come from a file that was edited. */
    if (origin->point >= self->result->point_count) {
        return;
    }
    compare_point *point = &self->result->points[origin->point];
    size_t index = self->earlier_subjects[origin->point] + origin->position;
    if (index == point->subject_count) {
        add_subject(self->arena, point, run);
    }
    if (index < point->subject_count && origin->replication < point->runs) {
        for (size_t i = 0; i < run.figure_count; i++) {
            point->subjects[index].pairs[i].samples[self->engine][origin->replication] =
                run.figures[i].sample;
        }
    }
}

static compare_figure mean_time(const char *name, compare_role role, double mean_ms, double count) {
    return (compare_figure){
        name, COMPARE_MEAN_TIME, role, {isnan(mean_ms) ? 0 : mean_ms * count, count}};
}

static compare_figure tail_time(const char *name, double time_ms) {
    return (compare_figure){name, COMPARE_TAIL_TIME, FIGURE_PLAIN,
                            isnan(time_ms) ? (sim_sample){0, 0} : (sim_sample){time_ms, 1}};
}

static compare_figure per_run(const char *name, compare_role role, uint64_t count) {
    return (compare_figure){name, COMPARE_COUNT, role, {(double)count, 1}};
}

static compare_figure share(const char *name, double events, double trials) {
    return (compare_figure){name, COMPARE_SHARE, FIGURE_PLAIN, {events, trials}};
}

static void take_connection(void *context, const results_origin *origin, const void *row) {
    const results_connection *run = row;
    const compare_figure figures[] = {
        mean_time("Mean round trip (ms)", FIGURE_ESSENTIAL, run->rtt_mean_ms,
                  (double)run->rtt_count),
        tail_time("99 % round trip (ms)", run->rtt_p99_ms),
        tail_time("Longest round trip (ms)", run->rtt_max_ms),
        share("Timeout rate (%)", fmin((double)run->timeouts, (double)run->requests),
              (double)run->requests),
        per_run("Trips per run", FIGURE_PLAIN, run->trips),
        /* A connection that never started counts as unavailable. */
        {"Availability (%)", COMPARE_AVAILABILITY, FIGURE_PLAIN, {fmax(run->availability, 0), 1}},
        per_run("Errors per run", FIGURE_PLAIN, run->errors_tolerated + run->errors_tripped),
        per_run("Tripping errors per run", FIGURE_MINOR, run->errors_tripped),
        mean_time("Mean response (ms)", FIGURE_PLAIN, run->response_mean_ms,
                  !isnan(run->response_mean_ms)),
        tail_time("Longest response (ms)", run->response_max_ms),
        per_run("Missed demands per run", FIGURE_MINOR, run->demands_missed),
        per_run("Unanswered calls per run", FIGURE_MINOR, run->calls_unanswered),
        per_run("Reconnects per run", FIGURE_MINOR, run->reconnects),
        per_run("UNDETECTED errors per run", FIGURE_FINDING, run->undetected),
        per_run("OVERDUE values per run", FIGURE_FINDING, run->overdue),
    };
    add_samples(context, origin,
                (compare_subject){"connection", run->connection, figures, NULL,
                                  sizeof figures / sizeof figures[0]});
}

static void take_load(void *context, const results_origin *origin, const void *row) {
    const results_load *run = row;
    bool has_answers = run->answered != RESULTS_NO_COUNT;
    double due = (double)(run->sent + run->unsent);
    const compare_figure figures[] = {
        mean_time("Mean round trip (ms)", FIGURE_PLAIN, run->rtt_mean_ms,
                  has_answers ? (double)run->answered : 0),
        tail_time("Longest round trip (ms)", run->rtt_max_ms),
        share("Not answered (%)", has_answers ? due - (double)run->answered : 0, due),
    };
    add_samples(
        context, origin,
        (compare_subject){"load", run->load, figures, NULL, sizeof figures / sizeof figures[0]});
}

static bool read_subjects(reading *self, results_db *const dbs[COMPARE_ENGINES],
                          const results_table *table, results_taker *take, base_error *error) {
    for (size_t i = 0; i < self->result->point_count; i++) {
        self->earlier_subjects[i] = self->result->points[i].subject_count;
    }
    bool read = true;
    for (self->engine = 0; read && self->engine < COMPARE_ENGINES; self->engine++) {
        read = results_read(dbs[self->engine], (results_query){.table = table}, take, self, error);
    }
    return read;
}

static void take_setting(void *context, const results_origin *origin, const void *row) {
    reading *self = context;
    const results_parameter *setting = row;
    const char **label = &self->result->points[origin->point].label;
    *label = text_line(self->arena,
                       text_join(self->arena, *label, ", ",
                                 text_join(self->arena, setting->name, " = ", setting->value)));
}

static bool read_points(reading *self, results_db *const dbs[COMPARE_ENGINES], base_error *error) {
    comparison *result = self->result;
    const results_query runs = {.table = &results_run_table};
    results_study study;
    results_rows of_ns3, of_fast;
    if (!results_read_study(dbs[COMPARE_NS3], self->arena, &study, error) ||
        !results_collect(dbs[COMPARE_NS3], runs, self->arena, &of_ns3, error) ||
        !results_collect(dbs[COMPARE_FAST], runs, self->arena, &of_fast, error)) {
        return false;
    }
    if (of_ns3.count != of_fast.count) {
        error_set(error, "%s and %s do not hold the same runs", results_path(dbs[COMPARE_NS3]),
                  results_path(dbs[COMPARE_FAST]));
        return false;
    }
    *result = (comparison){study.confidence,
                           arena_alloc(self->arena, study.point_count, sizeof(compare_point)),
                           study.point_count};
    self->earlier_subjects = arena_alloc(self->arena, study.point_count, sizeof(size_t));
    const results_run *one = of_ns3.items, *other = of_fast.items;
    for (size_t i = 0; i < of_ns3.count; i++) {
        compare_point *point = &result->points[of_ns3.origins[i].point];
        point->runs++;
        point->identical_runs += one[i].fingerprint == other[i].fingerprint;
    }
    for (size_t i = 0; i < result->point_count; i++) {
        result->points[i].label = "";
    }
    return results_read(dbs[COMPARE_NS3], (results_query){.table = &results_parameter_table},
                        take_setting, self, error);
}

bool comparison_read(const char *const paths[COMPARE_ENGINES], base_arena *arena, comparison *self,
                     base_error *error) {
    *self = (comparison){0};
    reading rows = {.arena = arena, .result = self};
    results_db *dbs[COMPARE_ENGINES] = {NULL};
    bool read = true;
    for (int engine = 0; read && engine < COMPARE_ENGINES; engine++) {
        dbs[engine] = results_open_for_reading(paths[engine], error);
        read = dbs[engine] != NULL;
    }
    read = read && read_points(&rows, dbs, error) &&
           read_subjects(&rows, dbs, &results_connection_table, take_connection, error) &&
           read_subjects(&rows, dbs, &results_load_table, take_load, error);
    results_close(dbs[COMPARE_NS3]);
    results_close(dbs[COMPARE_FAST]);
    return read;
}
