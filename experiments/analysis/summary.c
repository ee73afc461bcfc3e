#include "experiments/analysis/summary.h"

#include "experiments/analysis/errors.h"
#include "experiments/analysis/findings.h"
#include "experiments/analysis/notices.h"
#include "experiments/analysis/pooling.h"
#include "experiments/analysis/references.h"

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
} subject_list;

typedef struct {
    base_arena *arena;
    plots_summary *summary;
    subject_list connections, loads, faults;
} collector;

static const char *keep(collector *self, const char *text) {
    return text_format(self->arena, "%s", text);
}

static void take_study(void *context, const results_study *row) {
    collector *self = context;
    results_study *study = &self->summary->study;
    *study = *row;
    study->name = keep(self, row->name);
    study->description = keep(self, row->description);
    study->scenario_yaml = keep(self, row->scenario_yaml);
    study->sclsim_version = keep(self, row->sclsim_version);
    study->ns3_version = keep(self, row->ns3_version);
    self->summary->points = arena_alloc(self->arena, row->point_count, sizeof(plots_point));
}

static void take_point(void *context, uint32_t point, uint32_t runs_planned, uint32_t runs_stored) {
    collector *self = context;
    self->summary->points[point].runs_planned = runs_planned;
    self->summary->points[point].runs_stored = runs_stored;
}

static void add_setting(collector *self, const results_parameter *row, results_parameter **list,
                        size_t *count) {
    *list = arena_grow(self->arena, *list, *count, sizeof **list);
    (*list)[(*count)++] = (results_parameter){keep(self, row->name), keep(self, row->value),
                                              row->number, keep(self, row->unit)};
}

static void take_parameter(void *context, uint32_t index, const results_parameter *row) {
    collector *self = context;
    plots_point *point = &self->summary->points[index];
    add_setting(self, row, &point->parameters, &point->parameter_count);
}

static void take_fitted(void *context, uint32_t index, const results_parameter *row) {
    collector *self = context;
    plots_point *point = &self->summary->points[index];
    add_setting(self, row, &point->fitted, &point->fitted_count);
}

static void take_band(void *context, uint32_t index, const results_band *row) {
    collector *self = context;
    plots_point *point = &self->summary->points[index];
    point->bands = arena_grow(self->arena, point->bands, point->band_count, sizeof *row);
    point->bands[point->band_count++] = (results_band){keep(self, row->name),
                                                       keep(self, row->connection),
                                                       keep(self, row->figure),
                                                       row->low,
                                                       row->high,
                                                       keep(self, row->reported)};
}

static void take_run_group(void *context, const results_run_group *row) {
    collector *self = context;
    plots_summary *summary = self->summary;
    summary->run_groups =
        arena_grow(self->arena, summary->run_groups, summary->run_group_count, sizeof *row);
    results_run_group *group = &summary->run_groups[summary->run_group_count++];
    *group = *row;
    group->engine = keep(self, row->engine);
}

/* Rows come ordered by name, so a subject is either the last one or new. */
static analysis_tally *tally_of(collector *self, subject_list *list, const char *name,
                                uint32_t point) {
    if (list->count == 0 || strcmp(list->items[list->count - 1].name, name) != 0) {
        uint32_t point_count = self->summary->study.point_count;
        list->items = arena_grow(self->arena, list->items, list->count, sizeof *list->items);
        subject *added = &list->items[list->count++];
        added->name = keep(self, name);
        added->tallies = arena_alloc(self->arena, point_count, sizeof *added->tallies);
        for (uint32_t i = 0; i < point_count; i++) {
            added->tallies[i] = analysis_tally_start(added->name, i);
        }
    }
    return &list->items[list->count - 1].tallies[point];
}

static void take_connection(void *context, uint32_t point, const results_connection *row) {
    collector *self = context;
    analysis_tally_connection(self->arena,
                              tally_of(self, &self->connections, row->connection, point), row);
}

static void take_load(void *context, uint32_t point, const results_load *row) {
    collector *self = context;
    analysis_tally_load(self->arena, tally_of(self, &self->loads, row->load, point), row);
}

static void take_fault(void *context, uint32_t point, const results_fault *row) {
    collector *self = context;
    analysis_tally_fault(self->arena, tally_of(self, &self->faults, row->fault, point), row);
}

static void take_warning(void *context, const char *warning) {
    collector *self = context;
    text_list_add(self->arena, &self->summary->warnings, keep(self, warning));
}

static int worst_first(const void *left, const void *right) {
    const subject *a = left;
    const subject *b = right;
    int order = (a->severity < b->severity) - (a->severity > b->severity);
    return order != 0 ? order : strcmp(a->name, b->name);
}

static plots_group finish_group(base_arena *arena, const results_study *study, subject_list *list) {
    if (list->count == 0) {
        return (plots_group){0};
    }
    for (size_t i = 0; i < list->count; i++) {
        subject *item = &list->items[i];
        for (uint32_t point = 0; point < study->point_count; point++) {
            analysis_tally *tally = &item->tallies[point];
            if (tally->result.runs > 0) {
                tally->result = analysis_tally_finish(tally, study->confidence);
                item->severity = fmax(item->severity, tally->result.severity);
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
static void take_bin(void *context, uint32_t point, const results_bin *bin) {
    tail_collector *self = context;
    plots_result *result = &self->results[point];
    self->shorter = (result->tail_count == 0 ? 0 : self->shorter) + bin->count;
    double requests = (double)(result->rtt_count + result->unanswered);
    result->tail = arena_grow(self->arena, result->tail, result->tail_count, sizeof *result->tail);
    result->tail[result->tail_count++] =
        (plots_tail_step){bin->high_ms, (requests - (double)self->shorter) / requests};
}

/* Until finish_response_tail(), a step's share is the count of its bin. No step lies beyond the
 * longest time, so that a bin's edge cannot seem to pass the bound. */
static void take_response_bin(void *context, uint32_t point, const results_bin *bin) {
    tail_collector *self = context;
    plots_result *result = &self->results[point];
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
        if (!results_read_waited_bins(db, group->names[i], take_bin, &tails, error) ||
            !results_read_response_bins(db, group->names[i], take_response_bin, &tails, error)) {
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
    const results_reader reader = {&rows,       take_study, take_point,     take_parameter,
                                   take_fitted, take_band,  take_run_group, take_connection,
                                   take_load,   take_fault, take_warning};
    if (!results_begin_snapshot(db, error)) {
        return false;
    }
    bool ok = results_read_study(db, &reader, error);
    if (ok) {
        summary->connections = finish_group(arena, &summary->study, &rows.connections);
        summary->loads = finish_group(arena, &summary->study, &rows.loads);
        summary->faults = finish_group(arena, &summary->study, &rows.faults);
        analysis_add_error_rates(summary);
        ok = analysis_add_notices(arena, summary, error) &&
             analysis_add_findings(db, repeater, arena, summary, error) &&
             (depth == ANALYSIS_WITHOUT_TAILS ||
              (read_tails(db, arena, summary, error) &&
               references_compare(db, summary, arena, &summary->references,
                                  &summary->reference_count, error) &&
               analysis_add_timelines(db, arena, summary, error)));
    }
    results_end_snapshot(db);
    return ok;
}
