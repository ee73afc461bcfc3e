/* The report's opening: the verdicts, and the argument for each. */
#ifndef PLOTS_REPORT_VERDICTS_H
#define PLOTS_REPORT_VERDICTS_H

#include "plots/report/html.h"
#include "plots/summary/cases.h"

/* The tally and a table, for a summary that has verdicts. */
void plots_report_verdicts(const plots_html *html, const plots_summary *summary,
                           const plots_cases *cases);

/* Claim, evidence and assumptions of each function. */
void plots_report_cases(const plots_html *html, const plots_summary *summary,
                        const plots_cases *cases);

/* Said wherever verdicts are left out. */
extern const char plots_see_all[];

#endif
