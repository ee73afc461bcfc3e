/* What the report takes from the stored scenario: verdicts, networks and residual errors. */
#include "experiments/analysis/steps.h"
#include "experiments/verdicts/study/verdicts.h"

bool analysis_add_verdicts(base_arena *arena, plots_summary *summary, base_error *error) {
    study_verdicts verdicts;
    if (!verdicts_judge(summary->db, arena, &verdicts, error)) {
        return false;
    }
    verdict_list list = verdicts.all;
    plots_argument *argument = &summary->argument;
    argument->verdicts = arena_alloc(arena, list.count, sizeof *argument->verdicts);
    for (size_t i = 0; i < list.count && list.rows[i].point < summary->study.point_count; i++) {
        const results_verdict *row = &list.rows[i];
        argument->verdicts[argument->verdict_count++] =
            (plots_verdict){*row, wording_target(arena, row), wording_estimate(arena, row),
                            wording_bound(arena, row)};
    }
    return true;
}

static void walk_points(const scenario *study, base_arena *arena, plots_summary *summary) {
    uint32_t count = scenario_point_count(study);
    bool takes_links_down = false;
    for (uint32_t i = 0; i < count && i < summary->study.point_count; i++) {
        scenario_point *point = scenario_point_create(study, i);
        analysis_add_network(arena, point, &summary->argument);
        analysis_add_lengths(arena, &point->plant, &summary->argument);
        takes_links_down |= point->network.outage_count > 0;
        scenario_point_free(point);
    }
    if (takes_links_down) {
        text_list_add(arena, &summary->notices,
                      "The scenario takes links down. The timeouts, trips and availability "
                      "include the effects.");
    }
}

void analysis_add_argument(base_arena *arena, plots_summary *summary) {
    base_error failure;
    if (!analysis_add_verdicts(arena, summary, &failure)) {
        summary->argument.verdict_failure =
            text_format(arena, "THE VERDICTS ARE MISSING: %s.", failure.text);
        text_list_add(arena, &summary->notices, summary->argument.verdict_failure);
    }
    base_error error;
    scenario *study =
        scenario_load_text(summary->study.scenario_yaml, "the stored scenario", NULL, 0, &error);
    if (study != NULL) {
        walk_points(study, arena, summary);
    } else {
        text_list_add(
            arena, &summary->notices,
            text_format(arena, "The network and the residual errors are missing: %s.", error.text));
    }
    scenario_free(study);
    if (!analysis_count_residuals(arena, &summary->argument, &error)) {
        text_list_add(arena, &summary->notices,
                      text_format(arena, "The residual errors are missing: %s.", error.text));
    }
}
