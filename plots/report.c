#include "plots/report.h"

bool plots_write_report(const plots_summary *summary, const char *folder, results_error *error) {
    snprintf(error->text, sizeof error->text, "%s: the report of %s cannot be drawn yet", folder,
             summary->study.name);
    return false;
}
