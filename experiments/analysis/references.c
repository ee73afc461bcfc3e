/* Holds the simulated round trips against the references that the scenario names. */
#include "experiments/analysis/steps.h"
#include "plots/charts/measured.h"
#include "sim_core/base/sorting.h"
#include "sim_core/base/time.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* One connection's references, by point. Those without a measured call are none. */
typedef struct {
    base_arena *arena;
    const plots_result *results;
    plots_reference *points;
    /* Of the point whose bins are being read. */
    plots_tail_step *steps;
    uint64_t longer;
} comparison;

static plots_times describe_samples(base_arena *arena, const sim_delay *delay) {
    const uint64_t *totals = delay->empirical.totals;
    size_t count = delay->empirical.count;
    plots_tail_step *steps = arena_alloc(arena, count, sizeof *steps);
    plots_times times = {steps, 0, totals != NULL ? totals[count - 1] : count, 0};
    times.endless = times.count;
    for (size_t i = 0; i < count && delay->empirical.samples_ns[i] < SIM_LONGEST_NS; i++) {
        times.endless = times.count - (totals != NULL ? totals[i] : i + 1);
        steps[times.step_count++] =
            (plots_tail_step){(double)delay->empirical.samples_ns[i] / (double)SIM_MS,
                              (double)times.endless / (double)times.count};
    }
    return times;
}

/* The share of those that took at least `time_ms`. */
static double share_from(const plots_times *times, double time_ms) {
    size_t low = 0;
    size_t high = times->step_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (times->steps[middle].time_ms < time_ms) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low > 0 ? times->steps[low - 1].share : 1;
}

/* The simulated share is known exactly at the edges of its bins, so the two are compared there. */
static void compare_at(plots_reference *self, double time_ms, uint64_t simulated_from) {
    double excess = share_from(&self->measured, time_ms) -
                    (double)simulated_from / (double)self->simulated.count;
    if (fabs(excess) > self->distance || self->distance_at_ms == 0) {
        self->distance = fabs(excess);
        self->distance_at_ms = time_ms;
    }
    if (excess > self->shortfall) {
        self->shortfall = excess;
        self->shortfall_at_ms = time_ms;
    }
}

static void take_bin(void *context, const results_origin *origin, const void *row) {
    const results_bin *bin = row;
    comparison *self = context;
    plots_reference *reference = &self->points[origin->point];
    plots_times *simulated = &reference->simulated;
    if (reference->measured.count == 0 || simulated->count == 0) {
        return;
    }
    if (simulated->step_count == 0) {
        self->steps = NULL;
        self->longer = simulated->count;
    }
    compare_at(reference, bin->low_ms, self->longer);
    self->longer -= bin->count;
    compare_at(reference, bin->high_ms, self->longer);
    simulated->steps = self->steps =
        arena_grow(self->arena, self->steps, simulated->step_count, sizeof *self->steps);
    self->steps[simulated->step_count++] =
        (plots_tail_step){fmin(bin->high_ms, self->results[origin->point].rtt_max_ms),
                          (double)self->longer / (double)simulated->count};
}

static void finish(plots_reference *self, double confidence) {
    if (self->simulated.count == 0) {
        self->distance = 1;
        return;
    }
    /* Past the last measured time, only the unanswered calls are left. */
    double last_ms = self->measured.steps[self->measured.step_count - 1].time_ms;
    if (share_from(&self->simulated, last_ms) == share_from(&self->simulated, INFINITY)) {
        compare_at(self, nextafter(last_ms, INFINITY), self->simulated.endless);
    }
    /* The two-sample Kolmogorov-Smirnov test, for large samples. */
    self->chance_distance =
        fmin(1, sqrt(-log((1 - confidence) / 2) / 2 *
                     (1 / (double)self->measured.count + 1 / (double)self->simulated.count)));
}

static void note_point(const plots_summary *summary, const scenario_point *point, base_arena *arena,
                       comparison *subjects) {
    const plots_group *group = &summary->connections;
    uint32_t index = point->description.point;
    for (uint32_t c = 0; c < point->plant.connection_count; c++) {
        const connection_config *config = &point->plant.connections[c];
        for (size_t s = 0; config->reference.kind == SIM_EMPIRICAL && s < group->count; s++) {
            const plots_result *results = &group->results[s * summary->study.point_count];
            if (results[index].runs == 0 || strcmp(group->names[s], config->name) != 0) {
                continue;
            }
            if (subjects[s].points == NULL) {
                subjects[s] = (comparison){.arena = arena,
                                           .results = results,
                                           .points = arena_alloc(arena, summary->study.point_count,
                                                                 sizeof(plots_reference))};
            }
            subjects[s].points[index] = (plots_reference){
                .connection = group->names[s],
                .point = index,
                .measured = describe_samples(arena, &config->reference),
                .simulated = {.count = results[index].rtt_count + results[index].unanswered,
                              .endless = results[index].unanswered}};
        }
    }
}

static bool find_references(const plots_summary *summary, base_arena *arena, comparison *subjects,
                            base_error *error) {
    base_error cause;
    scenario *study =
        scenario_load_text(summary->study.scenario_yaml, "the stored scenario", NULL, 0, &cause);
    if (study == NULL) {
        return error_set(error, "%s", cause.text);
    }
    for (uint32_t i = 0; i < scenario_point_count(study) && i < summary->study.point_count; i++) {
        scenario_point *point = scenario_point_create(study, i);
        note_point(summary, point, arena, subjects);
        scenario_point_free(point);
    }
    scenario_free(study);
    return true;
}

static int furthest_first(const void *first, const void *second) {
    const plots_reference *a = first;
    const plots_reference *b = second;
    int order = SORT_ORDER(b->distance, a->distance);
    order = order != 0 ? order : SORT_ORDER(a->point, b->point);
    return order != 0 ? order : strcmp(a->connection, b->connection);
}

bool analysis_add_references(base_arena *arena, plots_summary *summary, base_error *error) {
    /* Most studies have none, and need not be loaded. */
    if (strstr(summary->study.scenario_yaml, "reference:") == NULL) {
        return true;
    }
    comparison *subjects = arena_alloc(arena, summary->connections.count, sizeof *subjects);
    if (!find_references(summary, arena, subjects, error)) {
        return false;
    }
    for (size_t s = 0; s < summary->connections.count; s++) {
        comparison *subject = &subjects[s];
        const results_query bins = {.table = &results_bin_table,
                                    .pooling = RESULTS_BY_POINT,
                                    .subject = summary->connections.names[s]};
        if (subject->points != NULL && !results_read(summary->db, bins, take_bin, subject, error)) {
            return false;
        }
        for (uint32_t i = 0; subject->points != NULL && i < summary->study.point_count; i++) {
            if (subject->points[i].measured.step_count > 0) {
                finish(&subject->points[i], summary->study.confidence);
                summary->references = arena_grow(arena, summary->references,
                                                 summary->reference_count, sizeof(plots_reference));
                summary->references[summary->reference_count++] = subject->points[i];
            }
        }
    }
    if (summary->reference_count > 0) {
        qsort(summary->references, summary->reference_count, sizeof(plots_reference),
              furthest_first);
    }
    return true;
}
