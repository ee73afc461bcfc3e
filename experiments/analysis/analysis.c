#include "experiments/analysis/analysis.h"

#include "experiments/analysis/steps.h"
#include "experiments/analysis/summary.h"

#include <errno.h>
#include <string.h>

bool analysis_print(results_db *db, analysis_detail detail, const analysis_repeater *repeater,
                    FILE *out, base_error *error) {
    if (!results_begin_snapshot(db, error)) {
        return false;
    }
    base_arena arena = {0};
    plots_summary summary;
    bool ok = analysis_summarize(db, ANALYSIS_WITHOUT_TAILS, repeater, &arena, &summary, error) &&
              (detail != ANALYSIS_OVERVIEW || analysis_add_verdicts(&arena, &summary, error));
    if (ok) {
        void (*const print[])(const plots_summary *,
                              FILE *) = {[ANALYSIS_FINDINGS] = plots_print_findings,
                                         [ANALYSIS_OVERVIEW] = plots_print_overview,
                                         [ANALYSIS_TABLES] = plots_print_tables};
        print[detail](&summary, out);
        if (fflush(out) != 0 || ferror(out)) {
            ok = error_set(error, "cannot print the table of results: %s", strerror(errno));
        }
    }
    arena_clear(&arena);
    results_end_snapshot(db);
    return ok;
}

plots_report_outcome analysis_make_report(results_db *db, const analysis_repeater *repeater,
                                          const char *folder, base_error *error) {
    /* Verdicts, plots and tables all speak of the same runs, though a batch may be adding more. */
    if (!results_begin_snapshot(db, error)) {
        return PLOTS_REPORT_FAILED;
    }
    base_arena arena = {0};
    plots_summary summary;
    plots_report_outcome outcome = PLOTS_REPORT_FAILED;
    if (analysis_summarize(db, ANALYSIS_WITH_TAILS, repeater, &arena, &summary, error)) {
        analysis_add_argument(&arena, &summary);
        summary.argument.command = analysis_command(&arena, repeater, &summary, ANALYSIS_ALL_RUNS);
        outcome = plots_make_report(&summary, folder, error);
    }
    arena_clear(&arena);
    results_end_snapshot(db);
    return outcome;
}
