#include "experiments/verdicts/evidence/evidence.h"
#include "models/timing/worst_case.h"

#include <assert.h>
#include <math.h>

typedef struct evidence_input {
    const evidence_table *kind;
    size_t rows_per_run;
    uint64_t rows_taken;
    char *sums;
} evidence_input;

point_evidence evidence_start(base_arena *arena, const scenario_point *point) {
    point_evidence self = {
        .arena = arena,
        .point = point,
        .connections = arena_alloc(arena, point->plant.connection_count, sizeof *self.connections),
        .functions = arena_alloc(arena, point->function_count, sizeof *self.functions)};
    timing_subject timing = scenario_point_timing(point);
    for (uint32_t i = 0; i < point->function_count; i++) {
        connection_list connections = function_connections(&point->functions[i]);
        self.functions[i] =
            (function_evidence){.most_start_up_s = worst_start_up_s(timing, connections),
                                .most_outage_s = worst_outage_s(timing, connections),
                                .outages_end = !may_stay_down(timing, connections),
                                .share_of_strikes = least_share_of_strikes(timing, connections)};
    }
    return self;
}

static evidence_input *find_input(const point_evidence *self, const evidence_table *table) {
    for (size_t i = 0; i < self->input_count; i++) {
        if (self->inputs[i].kind == table) {
            return &self->inputs[i];
        }
    }
    return NULL;
}

void evidence_expect(point_evidence *self, const evidence_table *const *tables) {
    for (; *tables != NULL; tables++) {
        if (find_input(self, *tables) == NULL) {
            size_t rows = (*tables)->row_count(self->point);
            self->inputs =
                arena_grow(self->arena, self->inputs, self->input_count, sizeof *self->inputs);
            self->inputs[self->input_count++] = (evidence_input){
                *tables, rows, 0, arena_alloc(self->arena, rows * (*tables)->sum_bytes + 1, 1)};
        }
    }
}

bool evidence_takes(const point_evidence *self, const results_table *table) {
    for (size_t i = 0; i < self->input_count; i++) {
        if (self->inputs[i].kind->table == table && self->inputs[i].rows_per_run > 0) {
            return true;
        }
    }
    return false;
}

void evidence_add_row(point_evidence *self, const results_table *table, size_t position,
                      const void *row) {
    for (size_t i = 0; i < self->input_count; i++) {
        evidence_input *input = &self->inputs[i];
        if (input->kind->table == table && position < input->rows_per_run) {
            void *sum = input->sums + position * input->kind->sum_bytes;
            input->rows_taken += input->kind->add(self, position, row, sum) ? 1U : 0U;
        }
    }
}

const void *evidence_sums(const point_evidence *self, const evidence_table *table) {
    const evidence_input *input = find_input(self, table);
    assert(input != NULL);
    return input->sums;
}

uint64_t evidence_missing_rows(const point_evidence *self, const evidence_table *table) {
    const evidence_input *input = find_input(self, table);
    assert(input != NULL);
    uint64_t runs = self->runs;
    if (table->is_from_splitting) {
        /* While runs are missing, so may be the one that does the splitting. */
        runs = self->runs >= self->runs_planned && !self->is_splitting_to_come ? 1 : 0;
    }
    uint64_t due = runs * input->rows_per_run;
    return due > input->rows_taken ? due - input->rows_taken : 0;
}

bool evidence_add_demands(demand_evidence *sum, bool has_times, demand_evidence run) {
    if (run.demands == RESULTS_NO_COUNT || run.missed == RESULTS_NO_COUNT ||
        run.long_missed == RESULTS_NO_COUNT || run.in_safe_state == RESULTS_NO_COUNT ||
        (has_times && isnan(run.longest_ms + run.bound_ms))) {
        return false;
    }
    sum->demands += run.demands;
    sum->missed += run.missed;
    sum->long_missed += run.long_missed;
    sum->in_safe_state += run.in_safe_state;
    sum->longest_ms = fmax(sum->longest_ms, run.longest_ms);
    sum->bound_ms = fmax(sum->bound_ms, run.bound_ms);
    sum->runs_past_bound += run.longest_ms > run.bound_ms ? 1U : 0U;
    return true;
}

double evidence_simulated_s(const point_evidence *self) {
    return self->runs * ((double)self->point->duration_ns / SIM_S);
}
