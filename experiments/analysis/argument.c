#include "analysis/argument.h"

#include "analysis/networks.h"
#include "analysis/residuals.h"
#include "experiments/verdicts.h"
#include "verdicts/wording.h"

bool analysis_add_verdicts(results_db *db, plots_pool *pool, plots_summary *summary,
                           results_error *error) {
    verdict_list list;
    if (!verdicts_judge(db, pool, &list, error)) {
        return false;
    }
    plots_argument *argument = &summary->argument;
    argument->verdicts = plots_alloc(pool, list.count, sizeof *argument->verdicts);
    for (size_t i = 0; i < list.count && list.rows[i].point < summary->study.point_count; i++) {
        const results_verdict *row = &list.rows[i];
        argument->verdicts[argument->verdict_count++] =
            (plots_verdict){*row, wording_figure(pool, row, row->target, WORDING_SETTING),
                            wording_estimate(pool, row), wording_bound(pool, row)};
    }
    return true;
}

static bool walk_points(const scenario *study, plots_pool *pool, plots_summary *summary) {
    uint32_t count = scenario_point_count(study);
    bool ok = true;
    bool takes_links_down = false;
    for (uint32_t i = 0; ok && i < count && i < summary->study.point_count; i++) {
        scenario_point *point = scenario_point_create(study, i);
        ok = point != NULL && analysis_add_network(pool, point, &summary->argument);
        if (ok) {
            analysis_add_lengths(pool, &point->plant, &summary->argument);
            takes_links_down |= point->network.outage_count > 0;
        }
        scenario_point_free(point);
    }
    if (takes_links_down) {
        plots_strings_add(pool, &summary->notices,
                          "The scenario takes links down. The timeouts, trips and availability "
                          "include the effects.");
    }
    return ok;
}

void analysis_add_argument(results_db *db, plots_pool *pool, plots_summary *summary) {
    results_error failure;
    if (!analysis_add_verdicts(db, pool, summary, &failure)) {
        summary->argument.verdict_failure =
            plots_printf(pool, "THE VERDICTS ARE MISSING: %s.", failure.text);
        plots_strings_add(pool, &summary->notices, summary->argument.verdict_failure);
    }
    scenario_error error = {"there is too little memory"};
    scenario *study =
        scenario_load_text(summary->study.scenario_yaml, "the stored scenario", NULL, 0, &error);
    if (study == NULL || !walk_points(study, pool, summary)) {
        summary->argument.residual_count = summary->argument.network_count = 0;
        plots_strings_add(
            pool, &summary->notices,
            plots_printf(pool, "The network and the residual errors are missing: %s.", error.text));
    }
    scenario_free(study);
    analysis_count_residuals(pool, &summary->argument);
}
