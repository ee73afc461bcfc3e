#include "experiments/batch/plan.h"
#include "sim_core/base/sorting.h"
#include "sim_core/base/time.h"

#include <stdlib.h>

/* Multiples of the golden ratio, modulo 1, are spread evenly however few of them are taken. */
static uint32_t scatter(uint32_t point) {
    return point * UINT32_C(0x9E3779B9);
}

static uint64_t start_rank(const planned_run *run) {
    return (uint64_t)run->replication << 32 | scatter(run->point);
}

static int compare_starts(const void *left, const void *right) {
    return SORT_ORDER(start_rank(left), start_rank(right));
}

batch_plan plan_create(base_arena *arena, const scenario *source) {
    batch_plan plan = {.point_count = scenario_point_count(source)};
    plan.points = arena_alloc(arena, plan.point_count, sizeof *plan.points);
    plan.runs = arena_alloc(arena, scenario_run_count(source), sizeof *plan.runs);
    for (uint32_t index = 0; index < plan.point_count; index++) {
        scenario_point *point = scenario_point_create(source, index);
        plan.points[index] = (planned_point){.replications = point->description.replications,
                                             .duration_s = (double)point->duration_ns / SIM_S,
                                             .first_run_id = (int64_t)plan.run_count + 1};
        for (uint32_t replication = 0; replication < point->description.replications;
             replication++) {
            plan.runs[plan.run_count++] = (planned_run){index, replication};
        }
        scenario_point_free(point);
    }
    qsort(plan.runs, plan.run_count, sizeof *plan.runs, compare_starts);
    plan_restore_numbers(&plan);
    return plan;
}

void plan_restore_numbers(batch_plan *plan) {
    for (uint32_t index = 0; index < plan->point_count; index++) {
        plan->points[index].stored = (results_place){index, plan->points[index].first_run_id};
    }
}

int64_t plan_run_id(const batch_plan *plan, planned_run run) {
    return plan->points[run.point].stored.first_run_id + run.replication;
}

int64_t plan_scenario_run_id(const batch_plan *plan, planned_run run) {
    return plan->points[run.point].first_run_id + run.replication;
}

void plan_keep_only(batch_plan *plan, int64_t run_id) {
    size_t kept = 0;
    for (size_t i = 0; i < plan->run_count; i++) {
        if (plan_scenario_run_id(plan, plan->runs[i]) == run_id) {
            plan->runs[kept++] = plan->runs[i];
        }
    }
    plan->run_count = kept;
}

static size_t common_divisor(size_t left, size_t right) {
    return right == 0 ? left : common_divisor(right, left % right);
}

void plan_keep_share(batch_plan *plan, batch_shard shard) {
    size_t kept = 0, round_size = 0;
    for (size_t start = 0; start < plan->run_count; start += round_size) {
        uint32_t round = plan->runs[start].replication;
        round_size = 0;
        while (start + round_size < plan->run_count &&
               plan->runs[start + round_size].replication == round) {
            round_size++;
        }
        /* Runs are dealt out in turn. Whenever a round begins with the first shard again, the
         * points move on by one, or a shard would get the same slow points every time. */
        size_t turn = round * common_divisor(round_size, shard.count) / shard.count;
        for (size_t i = 0; i < round_size; i++) {
            if ((start + (i + turn) % round_size) % shard.count == shard.number - 1) {
                plan->runs[kept++] = plan->runs[start + i];
            }
        }
    }
    plan->run_count = kept;
}
