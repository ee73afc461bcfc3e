#include "experiments/verdicts/requirements/requirements.h"
#include "experiments/verdicts/rules/rules.h"

#include <math.h>

const requirement_kind *const requirement_kinds[] = {
#define REQUIREMENT(name) &(name),
#include "experiments/verdicts/requirements/requirements.def"
#undef REQUIREMENT
    NULL};

_Static_assert(sizeof requirement_kinds <= (RESULTS_MOST_REQUIREMENTS + 1) * sizeof(void *),
               "raise RESULTS_MOST_REQUIREMENTS");

point_evidence requirements_start_evidence(base_arena *arena, const scenario_point *point) {
    point_evidence evidence = evidence_start(arena, point);
    for (const requirement_kind *const *kind = requirement_kinds; *kind != NULL; kind++) {
        for (uint32_t i = 0; i < point->function_count; i++) {
            if ((*kind)->target(&point->functions[i]).value > 0) {
                evidence_expect(&evidence, (*kind)->rests_on);
            }
        }
    }
    return evidence;
}

results_verdict requirements_blank_verdict(const scenario_point *point, uint32_t function,
                                           uint32_t rank) {
    requirement_target target = requirement_kinds[rank]->target(&point->functions[function]);
    return (results_verdict){.point = point->description.point,
                             .function = point->functions[function].name,
                             .requirement = &requirement_kinds[rank]->info,
                             .target = target.value,
                             .estimate = NAN,
                             .bound = NAN,
                             .opposite_bound = NAN,
                             .confidence = NAN,
                             .further_time_s = NAN,
                             .pfd_avg = NAN,
                             .claim = "",
                             .reason = "",
                             .evidence = "",
                             .assumptions = "",
                             .rank = rank,
                             .function_index = function,
                             .unit = target.unit,
                             .level = "",
                             .bound_note = ""};
}

static results_verdict judge(base_arena *arena, const point_evidence *evidence, double confidence,
                             results_verdict blank) {
    const requirement_kind *kind = requirement_kinds[blank.rank];
    base_arena scratch = {0};
    assessment self = {.arena = &scratch,
                       .evidence = evidence,
                       .plant = &evidence->point->plant,
                       .timing = scenario_point_timing(evidence->point),
                       .function = &evidence->point->functions[blank.function_index],
                       .seen = &evidence->functions[blank.function_index],
                       .confidence = confidence,
                       .verdict = blank};
    self.verdict.runs = evidence->runs;
    self.verdict.simulated_s = evidence_simulated_s(evidence);
    kind->judge(&self);
    check_missing_rows(&self, kind->rests_on);
    if (kind->info.is_statistical) {
        check_blind_spots(&self);
    }
    check_missing_runs(&self);
    if (kind->info.is_simulated) {
        state_setting(&self);
    }
    assessment_finish(&self);
    results_verdict verdict = verdict_copy(arena, self.verdict);
    arena_clear(&scratch);
    return verdict;
}

void requirements_judge(base_arena *arena, const point_evidence *evidence, double confidence,
                        verdict_list *list) {
    for (uint32_t function = 0; function < evidence->point->function_count; function++) {
        for (uint32_t rank = 0; requirement_kinds[rank] != NULL; rank++) {
            results_verdict blank = requirements_blank_verdict(evidence->point, function, rank);
            if (blank.target > 0) {
                list->rows = arena_grow(arena, list->rows, list->count, sizeof *list->rows);
                list->rows[list->count++] = judge(arena, evidence, confidence, blank);
            }
        }
    }
}
