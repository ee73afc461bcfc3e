/* What the user reads: plots, report.html and the short table. docs/plots.md describes them. */
#ifndef PLOTS_REPORT_H
#define PLOTS_REPORT_H

#include "plots/summary.h"

/* Draws `folder`/plots/ and writes `folder`/report.html; `folder` exists. If the plots cannot be
 * drawn this fails, but still writes the report with its tables. */
bool plots_write_report(const plots_summary *summary, const char *folder, results_error *error);

/* The monitor's findings, the main figures and the notices, as plain text. */
void plots_print_table(const plots_summary *summary, FILE *out);

#endif
