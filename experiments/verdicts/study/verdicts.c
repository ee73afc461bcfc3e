/* From the database to evidence, point by point, and on to the list of verdicts. */
#include "experiments/verdicts/study/verdicts.h"
#include "experiments/verdicts/requirements/judge.h"
#include "experiments/verdicts/wording/wording.h"
#include "results/read/query.h"
#include "results/read/select.h"

#include <string.h>

static uint64_t count_at(results_row *row, int column) {
    double number = results_row_number(row, column);
    return number > 0 && number < 0x1p63 ? (uint64_t)number : 0;
}

static void take_runs(void *context, results_row *row) {
    point_evidence *evidence = context;
    evidence->runs = (uint32_t)count_at(row, 0);
}

static void take_connection(void *context, results_row *row) {
    evidence_add_connection(context, count_at(row, 0),
                            &(results_connection){.trips = count_at(row, 1),
                                                  .process_values_s = results_row_number(row, 2),
                                                  .undetected = count_at(row, 3),
                                                  .overdue = count_at(row, 4),
                                                  .demands = count_at(row, 5),
                                                  .demands_missed = count_at(row, 6),
                                                  .demands_in_safe_state = count_at(row, 7),
                                                  .response_max_ms = results_row_number(row, 8),
                                                  .sfrt_bound_ms = results_row_number(row, 9),
                                                  .rtt_max_ms = results_row_number(row, 10)});
}

static void take_chain(void *context, results_row *row) {
    evidence_add_chain(context, count_at(row, 0),
                       &(results_chain){.demands = count_at(row, 1),
                                        .demands_missed = count_at(row, 2),
                                        .long_demands_missed = count_at(row, 3),
                                        .demands_in_safe_state = count_at(row, 4),
                                        .response_max_ms = results_row_number(row, 5),
                                        .sfrt_bound_ms = results_row_number(row, 6)});
}

static void take_saw_stop(void *context, results_row *row) {
    evidence_add_saw_stop(context, count_at(row, 0),
                          &(results_saw_stop){.presses = count_at(row, 1),
                                              .missed = count_at(row, 2),
                                              .stop_max_ms = results_row_number(row, 3),
                                              .bound_ms = results_row_number(row, 4)});
}

static void take_batch(void *context, results_row *row) {
    evidence_add_batch(context, count_at(row, 0),
                       &(results_function_batch){.enabled_s = results_row_number(row, 1),
                                                 .process_values_s = results_row_number(row, 2),
                                                 .trips = count_at(row, 3),
                                                 .start_up_s = results_row_number(row, 4),
                                                 .outages = count_at(row, 5),
                                                 .outage_squares_s2 = results_row_number(row, 6),
                                                 .longest_outage_s = results_row_number(row, 7),
                                                 .open_outage_s = results_row_number(row, 8)});
}

static void take_transit(void *context, results_row *row) {
    evidence_add_transit(context, count_at(row, 0),
                         &(results_transit_batch){.least_transit_ms = results_row_number(row, 1)});
}

/* In the order of the replications, so that no sum depends on the order in which they ended. */
static bool read_rows(results_db *db, const char *view, const char *columns,
                      results_row_taker *take, point_evidence *evidence, base_error *error) {
    char sql[512];
    snprintf(sql, sizeof sql,
             "SELECT position, %s FROM runs JOIN %s USING (run_id) WHERE point = %u"
             " ORDER BY replication, position",
             columns, view, evidence->point->description.point);
    return results_select(db, sql, take, evidence, error);
}

static bool read_splitting(results_db *db, double confidence, point_evidence *evidence,
                           base_error *error) {
    const scenario_point *point = evidence->point;
    for (uint32_t i = 0; point->estimator == ESTIMATOR_SPLITTING && i < point->function_count;
         i++) {
        if (function_requires(&point->functions[i], RESULTS_SPURIOUS_TRIPS) &&
            !splitting_read_rate(db, point->description.point, point->functions[i].name, confidence,
                                 &evidence->functions[i].split, error)) {
            return false;
        }
    }
    return true;
}

static bool read_evidence(results_db *db, double confidence, point_evidence *evidence,
                          base_error *error) {
    char sql[128];
    snprintf(sql, sizeof sql, "SELECT count(*) FROM runs WHERE point = %u",
             evidence->point->description.point);
    evidence->runs_planned = evidence->point->description.replications;
    return results_select(db, sql, take_runs, evidence, error) &&
           read_rows(db, "connection_results",
                     "trips, process_values_s, undetected, overdue, demands, demands_missed,"
                     " demands_in_safe_state, response_max_ms, sfrt_bound_ms, rtt_max_ms",
                     take_connection, evidence, error) &&
           read_rows(db, "function_batches",
                     "enabled_s, process_values_s, trips, start_up_s, outages, outage_squares_s2,"
                     " longest_outage_s, open_outage_s",
                     take_batch, evidence, error) &&
           read_rows(db, "transit_batches", "least_transit_ms", take_transit, evidence, error) &&
           (evidence->point->plant.chain_count == 0 ||
            read_rows(db, "chain_results",
                      "demands, demands_missed, long_demands_missed, demands_in_safe_state,"
                      " response_max_ms, sfrt_bound_ms",
                      take_chain, evidence, error)) &&
           (evidence->point->plant.saw_count == 0 ||
            read_rows(db, "saw_stops", "presses, missed, stop_max_ms, bound_ms", take_saw_stop,
                      evidence, error)) &&
           read_splitting(db, confidence, evidence, error);
}

static void keep(base_arena *arena, verdict_list *list, results_verdict verdict) {
    list->rows = arena_grow(arena, list->rows, list->count, sizeof verdict);
    list->rows[list->count++] = verdict_copy(arena, verdict);
}

static bool judge_point(results_db *db, const scenario_point *point, double confidence,
                        base_arena *arena, verdict_list *list, base_error *error) {
    base_arena scratch = {0};
    point_evidence evidence = evidence_start(&scratch, point);
    bool read = read_evidence(db, confidence, &evidence, error);
    for (uint32_t i = 0; read && i < point->function_count; i++) {
        for (results_requirement kind = 0; kind <= RESULTS_SIL; kind++) {
            if (function_requires(&point->functions[i], kind)) {
                keep(arena, list, judge_requirement(&scratch, &evidence, i, kind, confidence));
            }
        }
    }
    list->point_labels[point->description.point] = wording_point(arena, &point->description);
    arena_clear(&scratch);
    return read;
}

static bool judge_points(results_db *db, const scenario *study, base_arena *arena,
                         verdict_list *list, base_error *error) {
    list->point_labels = arena_alloc(arena, scenario_point_count(study), sizeof(const char *));
    bool judged = true;
    for (uint32_t i = 0; judged && i < scenario_point_count(study); i++) {
        scenario_point *point = scenario_point_create(study, i);
        if (point == NULL) {
            snprintf(error->text, sizeof error->text,
                     "there is too little memory for the verdicts");
            return false;
        }
        judged = judge_point(db, point, scenario_confidence(study), arena, list, error);
        scenario_point_free(point);
    }
    return judged;
}

typedef struct {
    scenario *study;
    base_error *error;
    bool failed;
} stored_scenario;

static void take_scenario(void *context, results_row *row) {
    stored_scenario *self = context;
    const char *text = results_row_text(row, 0);
    /* Loading checks every point, which a study without functions can be spared. They may stand at
     * the top or in a cell. */
    if (strstr(text, "functions") == NULL) {
        return;
    }
    base_error problem;
    self->study = scenario_load_text(text, "the stored scenario", NULL, 0, &problem);
    self->failed = self->study == NULL;
    if (self->failed) {
        snprintf(self->error->text, sizeof self->error->text, "%.1000s", problem.text);
    }
}

bool verdicts_judge(results_db *db, base_arena *arena, verdict_list *list, base_error *error) {
    *list = (verdict_list){0};
    if (!results_begin_snapshot(db, error)) {
        return false;
    }
    stored_scenario stored = {.error = error};
    bool judged = results_select(db, "SELECT scenario FROM study", take_scenario, &stored, error) &&
                  !stored.failed &&
                  (stored.study == NULL || judge_points(db, stored.study, arena, list, error));
    scenario_free(stored.study);
    results_end_snapshot(db);
    return judged;
}

bool verdicts_store(results_db *db, base_error *error) {
    base_arena arena = {0};
    verdict_list list;
    bool stored = verdicts_judge(db, &arena, &list, error);
    for (size_t i = 0; stored && i < list.count; i++) {
        results_verdict_row row = results_verdict_row_of(&list.rows[i]);
        stored =
            results_add_derived_row(db, &results_verdict_table, list.rows[i].point, &row, error);
    }
    arena_clear(&arena);
    return stored;
}

bool verdicts_all_pass(const verdict_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->rows[i].verdict != RESULTS_PASS) {
            return false;
        }
    }
    return list->count > 0;
}
