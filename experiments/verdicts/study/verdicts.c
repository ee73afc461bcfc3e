/* Feeds the stored rows into the evidence of each point, and judges it. */
#include "experiments/verdicts/study/verdicts.h"
#include "experiments/scenario/load/scenario.h"
#include "results/read/read.h"

#include <string.h>

typedef struct {
    point_evidence *evidence;
    const results_table *table;
} reading;

static void take_row(void *context, const results_origin *origin, const void *row) {
    const reading *self = context;
    if (self->table == &results_run_table) {
        self->evidence->runs++;
    }
    evidence_add_row(self->evidence, self->table, origin->position, row);
}

static bool judge_point(results_db *db, const scenario_point *point, double confidence,
                        base_arena *arena, verdict_list *list, base_error *error) {
    base_arena scratch = {0};
    point_evidence evidence = requirements_start_evidence(&scratch, point);
    evidence.runs_planned = point->description.replications;
    bool is_read = true;
    for (size_t i = 0; is_read && i < RESULTS_TABLE_COUNT; i++) {
        const results_table *table = results_tables[i];
        /* If a table was not recorded, the evidence notices by itself that rows are missing. */
        if ((table == &results_run_table || evidence_takes(&evidence, table)) &&
            results_is_recorded(db, table)) {
            results_query query = {.table = table, .point = &point->description.point};
            is_read = results_read(db, query, take_row, &(reading){&evidence, table}, error);
        }
    }
    if (is_read) {
        requirements_judge(arena, &evidence, confidence, list);
    }
    arena_clear(&scratch);
    return is_read;
}

static bool judge_scenario(results_db *db, const char *yaml, base_arena *arena,
                           study_verdicts *verdicts, base_error *error) {
    /* Loading checks every point, which a study without functions can be spared. They may stand at
     * the top or in a cell. */
    if (strstr(yaml, "functions") == NULL) {
        return true;
    }
    scenario *study = scenario_load_text(yaml, "the stored scenario", NULL, 0, error);
    if (study == NULL) {
        return false;
    }
    verdicts->point_labels = arena_alloc(arena, scenario_point_count(study), sizeof(const char *));
    bool judged = true;
    for (uint32_t i = 0; judged && i < scenario_point_count(study); i++) {
        scenario_point *point = scenario_point_create(study, i);
        verdicts->point_labels[i] = wording_point(arena, &point->description);
        judged = judge_point(db, point, scenario_confidence(study), arena, &verdicts->all, error);
        scenario_point_free(point);
    }
    scenario_free(study);
    return judged;
}

bool verdicts_judge(results_db *db, base_arena *arena, study_verdicts *verdicts,
                    base_error *error) {
    *verdicts = (study_verdicts){0};
    if (!results_begin_snapshot(db, error)) {
        return false;
    }
    results_rows study;
    bool judged =
        results_collect(db, (results_query){.table = &results_study_table}, arena, &study, error) &&
        (study.count == 0 ||
         judge_scenario(db, ((results_study *)study.items)->scenario_yaml, arena, verdicts, error));
    results_end_snapshot(db);
    return judged;
}

bool verdicts_store(results_db *db, base_error *error) {
    base_arena arena = {0};
    study_verdicts verdicts;
    bool stored = verdicts_judge(db, &arena, &verdicts, error);
    for (size_t i = 0; stored && i < verdicts.all.count; i++) {
        results_verdict_row row = results_verdict_row_of(&verdicts.all.rows[i]);
        stored =
            results_add_derived_row(db, &results_verdict_table, row.figures.point, &row, error);
    }
    arena_clear(&arena);
    return stored;
}

bool verdicts_all_pass(const study_verdicts *verdicts) {
    for (size_t i = 0; i < verdicts->all.count; i++) {
        if (verdicts->all.rows[i].verdict != RESULTS_PASS) {
            return false;
        }
    }
    return verdicts->all.count > 0;
}
