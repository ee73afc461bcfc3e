#include "experiments/analysis.h"

#include "analysis/summary.h"
#include "plots/report.h"

#include <errno.h>
#include <string.h>

bool analysis_print_table(results_db *db, const analysis_repeater *repeater, FILE *out,
                          results_error *error) {
    plots_pool pool = {0};
    plots_summary summary;
    bool ok = analysis_summarize(db, ANALYSIS_WITHOUT_TAILS, repeater, &pool, &summary, error);
    if (ok) {
        plots_print_table(&summary, out);
        if (fflush(out) != 0 || ferror(out)) {
            snprintf(error->text, sizeof error->text, "cannot print the table of results: %s",
                     strerror(errno));
            ok = false;
        }
    }
    plots_pool_clear(&pool);
    return ok;
}

bool analysis_write_report(results_db *db, const analysis_repeater *repeater, const char *folder,
                           results_error *error) {
    plots_pool pool = {0};
    plots_summary summary;
    bool ok = analysis_summarize(db, ANALYSIS_WITH_TAILS, repeater, &pool, &summary, error) &&
              plots_write_report(&summary, folder, error);
    plots_pool_clear(&pool);
    return ok;
}
