/* What the user reads: plots, report.html and the terminal's tables. docs/results.md describes
 * them. */
#pragma once

#include "plots/summary/summary.h"

typedef enum {
    PLOTS_REPORT_WHOLE,
    /* gnuplot is missing or failed. The report is written, with its verdicts and tables. */
    PLOTS_REPORT_WITHOUT_PLOTS,
    /* A read or a write failed. */
    PLOTS_REPORT_FAILED,
} plots_report_outcome;

/* Draws `folder`/plots/ and writes `folder`/report.html; `folder` exists. Unless the report is
 * whole, `error` says why. */
plots_report_outcome plots_make_report(const plots_summary *summary, const char *folder,
                                       base_error *error);

/* For the terminal. The first prints only the monitor's findings. After those, the second gives one
 * table of the sweep and the answer, and the third every table and notice but no verdict. */
void plots_print_findings(const plots_summary *summary, FILE *out);
void plots_print_overview(const plots_summary *summary, FILE *out);
void plots_print_tables(const plots_summary *summary, FILE *out);

/* Removes the report in `folder`, and the plots that were drawn for it, as far as it can. Other
 * files in plots/ stay. */
void plots_withdraw_report(const char *folder);
