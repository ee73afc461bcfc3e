#include "experiments/analysis/summary.h"

#include "experiments/analysis/notices.h"
#include "experiments/analysis/pooling.h"
#include "experiments/analysis/steps.h"
#include "results/read/outline.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A connection, a load or a fault, with a tally for each point. */
typedef struct {
    const char *name;
    analysis_tally *tallies;
    double severity;
} subject;

typedef struct {
    subject *items;
    size_t count;
    /* The run that is being read, the subjects that earlier runs had, and the last one found. */
    int64_t run_id;
    size_t known_count, newest;
} subject_list;

typedef struct {
    base_arena *arena;
    plots_summary *summary;
    subject_list connections, loads, faults;
} collector;

/* The rows of a run mostly come in the same order as those of the run before, so the search starts
 * after the last subject that was found. */
static analysis_tally *tally_of(collector *self, subject_list *list, const char *name,
                                const results_origin *origin) {
    if (origin->run_id != list->run_id) {
        list->run_id = origin->run_id;
        list->known_count = list->count;
    }
    for (size_t tried = 0; tried < list->known_count; tried++) {
        list->newest = (list->newest + 1) % list->known_count;
        if (strcmp(list->items[list->newest].name, name) == 0) {
            return &list->items[list->newest].tallies[origin->point];
        }
    }
    uint32_t point_count = self->summary->study.point_count;
    list->items = arena_grow(self->arena, list->items, list->count, sizeof *list->items);
    subject *added = &list->items[list->count++];
    added->name = text_format(self->arena, "%s", name);
    added->tallies = arena_alloc(self->arena, point_count, sizeof *added->tallies);
    for (uint32_t i = 0; i < point_count; i++) {
        added->tallies[i] = analysis_tally_start(added->name, i);
    }
    return &added->tallies[origin->point];
}

static void take_connection(void *context, const results_origin *origin, const void *row) {
    collector *self = context;
    const results_connection *run = row;
    analysis_tally_connection(self->arena,
                              tally_of(self, &self->connections, run->connection, origin), run);
}

/* A load that nobody answers has no round trips to pool. */
static void take_load(void *context, const results_origin *origin, const void *row) {
    collector *self = context;
    const results_load *run = row;
    if (run->answered != RESULTS_NO_COUNT) {
        analysis_tally_load(self->arena, tally_of(self, &self->loads, run->load, origin), run);
    }
}

static void take_fault(void *context, const results_origin *origin, const void *row) {
    collector *self = context;
    const results_fault *run = row;
    analysis_tally_fault(self->arena, tally_of(self, &self->faults, run->fault, origin), run);
}

static void take_point(void *context, const results_origin *origin, const void *row) {
    const results_point_runs *runs = row;
    plots_point *point = &((collector *)context)->summary->points[origin->point];
    point->runs_planned = runs->replications;
    point->runs_stored = runs->finished;
}

static void take_warning(void *context, const results_origin *origin, const void *row) {
    (void)origin;
    collector *self = context;
    const results_warning *said = row;
    text_list_add(self->arena, &self->summary->warnings,
                  text_format(self->arena, "%s", said->warning));
}

static bool read_runs(results_db *db, collector *self, base_error *error) {
    static const struct {
        const results_table *table;
        results_taker *take;
    } tables[] = {{&results_point_table, take_point},
                  {&results_warning_table, take_warning},
                  {&results_waited_connection_table, take_connection},
                  {&results_load_table, take_load},
                  {&results_fault_table, take_fault}};
    bool read = true;
    for (size_t i = 0; read && i < sizeof tables / sizeof tables[0]; i++) {
        read = results_read(db, (results_query){.table = tables[i].table}, tables[i].take, self,
                            error);
    }
    return read;
}

/* The rows of `point`, which start at row `*next`. */
static void *rows_of_point(const results_rows *rows, size_t row_bytes, uint32_t point, size_t *next,
                           size_t *count) {
    size_t first = *next;
    while (*next < rows->count && rows->origins[*next].point == point) {
        ++*next;
    }
    *count = *next - first;
    return *count == 0 ? NULL : (char *)rows->items + first * row_bytes;
}

static bool read_description(results_db *db, base_arena *arena, plots_summary *summary,
                             base_error *error) {
    results_rows swept, fitted, bands, groups;
    const results_query grouped = {.table = &results_run_group_table, .pooling = RESULTS_BY_STUDY};
    if (!results_read_study(db, arena, &summary->study, error) ||
        !results_collect(db, (results_query){.table = &results_parameter_table}, arena, &swept,
                         error) ||
        !results_collect(db, (results_query){.table = &results_fitted_table}, arena, &fitted,
                         error) ||
        !results_collect(db, (results_query){.table = &results_band_table}, arena, &bands, error) ||
        !results_collect(db, grouped, arena, &groups, error)) {
        return false;
    }
    summary->run_groups = groups.items;
    summary->run_group_count = groups.count;
    summary->points = arena_alloc(arena, summary->study.point_count, sizeof(plots_point));
    size_t next_swept = 0, next_fitted = 0, next_band = 0;
    for (uint32_t i = 0; i < summary->study.point_count; i++) {
        plots_point *point = &summary->points[i];
        point->parameters = rows_of_point(&swept, sizeof(results_parameter), i, &next_swept,
                                          &point->parameter_count);
        point->fitted = rows_of_point(&fitted, sizeof(results_parameter), i, &next_fitted,
                                      &point->fitted_count);
        point->bands =
            rows_of_point(&bands, sizeof(results_band), i, &next_band, &point->band_count);
    }
    return true;
}

static int worst_first(const void *left, const void *right) {
    const subject *a = left;
    const subject *b = right;
    int order = SORT_ORDER(b->severity, a->severity);
    return order != 0 ? order : strcmp(a->name, b->name);
}

static plots_group finish_group(base_arena *arena, const plots_summary *summary,
                                subject_list *list) {
    const results_study *study = &summary->study;
    if (list->count == 0) {
        return (plots_group){0};
    }
    for (size_t i = 0; i < list->count; i++) {
        subject *item = &list->items[i];
        for (uint32_t point = 0; point < study->point_count; point++) {
            analysis_tally *tally = &item->tallies[point];
            if (tally->result.runs > 0) {
                tally->result = analysis_tally_finish(tally, study->confidence);
                /* Faults are cut only row by row, so among them only harm moves one up. */
                const plots_result *result = &tally->result;
                item->severity = fmax(item->severity, result->fault.fault != NULL
                                                          ? (double)result->fault.undetected
                                                          : result->severity);
            } else if (summary->points[point].runs_stored == 0) {
                tally->result.severity = ANALYSIS_UNTESTED_SEVERITY;
            }
        }
    }
    qsort(list->items, list->count, sizeof *list->items, worst_first);
    plots_group group = {
        .names = arena_alloc(arena, list->count, sizeof *group.names),
        .count = list->count,
        .results = arena_alloc(arena, list->count * study->point_count, sizeof *group.results)};
    for (size_t i = 0; i < list->count; i++) {
        group.names[i] = list->items[i].name;
        for (uint32_t point = 0; point < study->point_count; point++) {
            group.results[i * study->point_count + point] = list->items[i].tallies[point].result;
        }
    }
    return group;
}

typedef struct {
    base_arena *arena;
    /* One connection's, by point. */
    plots_result *results;
    /* The round trips up to the newest bin of the point being read. */
    uint64_t shorter;
} tail_collector;

/* A bin's round trips all count as lasting until its upper edge, which errs on the long side. */
static void take_bin(void *context, const results_origin *origin, const void *row) {
    const results_bin *bin = row;
    tail_collector *self = context;
    plots_result *result = &self->results[origin->point];
    self->shorter = (result->tail_count == 0 ? 0 : self->shorter) + bin->count;
    double requests = (double)(result->rtt_count + result->unanswered);
    result->tail = arena_grow(self->arena, result->tail, result->tail_count, sizeof *result->tail);
    result->tail[result->tail_count++] =
        (plots_tail_step){bin->high_ms, (requests - (double)self->shorter) / requests};
}

/* Until finish_response_tail(), a step's share is the count of its bin. No step lies beyond the
 * longest time, so that a bin's edge cannot seem to pass the bound. */
static void take_response_bin(void *context, const results_origin *origin, const void *row) {
    const results_bin *bin = row;
    tail_collector *self = context;
    plots_result *result = &self->results[origin->point];
    result->response_tail = arena_grow(self->arena, result->response_tail,
                                       result->response_tail_count, sizeof *result->response_tail);
    result->response_tail[result->response_tail_count++] =
        (plots_tail_step){fmin(bin->high_ms, result->response_max_ms), (double)bin->count};
}

static void finish_response_tail(plots_result *result) {
    double demands = (double)result->demands_missed;
    for (size_t i = 0; i < result->response_tail_count; i++) {
        demands += result->response_tail[i].share;
    }
    double longer = demands;
    for (size_t i = 0; i < result->response_tail_count; i++) {
        longer -= result->response_tail[i].share;
        result->response_tail[i].share = longer / demands;
    }
}

static bool read_tails(results_db *db, base_arena *arena, plots_summary *summary,
                       base_error *error) {
    const plots_group *group = &summary->connections;
    for (size_t i = 0; i < group->count && i < PLOTS_SUBJECT_CAP; i++) {
        tail_collector tails = {arena, &group->results[i * summary->study.point_count], 0};
        results_query round_trips = {.table = &results_all_waited_bin_table,
                                     .pooling = RESULTS_BY_POINT,
                                     .subject = group->names[i]};
        results_query responses = round_trips;
        responses.table = &results_response_bin_table;
        if (!results_read(db, round_trips, take_bin, &tails, error) ||
            !results_read(db, responses, take_response_bin, &tails, error)) {
            return false;
        }
        for (uint32_t point = 0; point < summary->study.point_count; point++) {
            finish_response_tail(&tails.results[point]);
        }
    }
    return true;
}

bool analysis_summarize(results_db *db, analysis_depth depth, const analysis_repeater *repeater,
                        base_arena *arena, plots_summary *summary, base_error *error) {
    *summary = (plots_summary){.db = db};
    collector rows = {.arena = arena, .summary = summary};
    if (!results_begin_snapshot(db, error)) {
        return false;
    }
    bool ok = read_description(db, arena, summary, error) && read_runs(db, &rows, error);
    if (ok) {
        summary->connections = finish_group(arena, summary, &rows.connections);
        summary->loads = finish_group(arena, summary, &rows.loads);
        summary->faults = finish_group(arena, summary, &rows.faults);
        analysis_add_error_rates(summary);
        ok = analysis_add_notices(arena, summary, error) &&
             analysis_add_findings(repeater, arena, summary, error) &&
             (depth == ANALYSIS_WITHOUT_TAILS || (read_tails(db, arena, summary, error) &&
                                                  analysis_add_references(arena, summary, error) &&
                                                  analysis_add_timelines(arena, summary, error)));
    }
    results_end_snapshot(db);
    return ok;
}
