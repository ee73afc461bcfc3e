#include "batch/plan.h"
#include "sim_core/time.h"

#include <stdlib.h>

/* Multiples of the golden ratio, modulo 1, are spread evenly however few of them are taken. */
static uint32_t scatter(uint32_t point) {
    return point * UINT32_C(0x9E3779B9);
}

static uint64_t start_rank(const planned_run *run) {
    return (uint64_t)run->replication << 32 | scatter(run->point);
}

static int compare_starts(const void *left, const void *right) {
    return (start_rank(left) > start_rank(right)) - (start_rank(left) < start_rank(right));
}

static bool add_point(batch_plan *plan, const scenario *source, uint32_t index) {
    scenario_point *point = scenario_point_create(source, index);
    if (point == NULL) {
        return false;
    }
    plan->points[index] = (planned_point){.replications = point->description.replications,
                                          .duration_s = (double)point->duration_ns / SIM_S,
                                          .first_run_id = (int64_t)plan->run_count + 1};
    scenario_point_free(point);
    for (uint32_t replication = 0; replication < plan->points[index].replications; replication++) {
        plan->runs[plan->run_count++] = (planned_run){index, replication};
    }
    return true;
}

bool plan_init(batch_plan *plan, const scenario *source) {
    *plan = (batch_plan){.point_count = scenario_point_count(source)};
    plan->points = calloc(plan->point_count, sizeof *plan->points);
    plan->runs = calloc(scenario_run_count(source), sizeof *plan->runs);
    if (plan->points == NULL || plan->runs == NULL) {
        return false;
    }
    for (uint32_t index = 0; index < plan->point_count; index++) {
        if (!add_point(plan, source, index)) {
            return false;
        }
    }
    qsort(plan->runs, plan->run_count, sizeof *plan->runs, compare_starts);
    return true;
}

void plan_clear(batch_plan *plan) {
    free(plan->points);
    free(plan->runs);
    *plan = (batch_plan){0};
}

int64_t plan_run_id(const batch_plan *plan, planned_run run) {
    return plan->points[run.point].first_run_id + run.replication;
}

void plan_keep_only(batch_plan *plan, int64_t run_id) {
    size_t kept = 0;
    for (size_t i = 0; i < plan->run_count; i++) {
        if (plan_run_id(plan, plan->runs[i]) == run_id) {
            plan->runs[kept++] = plan->runs[i];
        }
    }
    plan->run_count = kept;
}

bool plan_drop_stored(batch_plan *plan, results_db *db, results_error *error) {
    size_t kept = 0;
    for (size_t i = 0; i < plan->run_count; i++) {
        bool found = false;
        if (!results_has_run(db, plan->runs[i].point, plan->runs[i].replication, &found, error)) {
            return false;
        }
        if (!found) {
            plan->runs[kept++] = plan->runs[i];
        }
    }
    plan->run_count = kept;
    return true;
}
