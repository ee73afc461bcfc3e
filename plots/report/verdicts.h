/* The verdicts of a study that has some, for the report and for the terminal. */
#pragma once

#include "plots/report/html.h"
#include "plots/summary/cases.h"
#include "plots/tables/builder.h"

/* The report's opening: the tally and a table. */
void plots_report_verdicts(const plots_html *html, const plots_summary *summary,
                           const plots_cases *cases);

/* Claim, evidence and assumptions of each function. */
void plots_report_cases(const plots_html *html, const plots_summary *summary,
                        const plots_cases *cases);

/* Said wherever verdicts are left out. */
extern const char plots_see_all[];

/* For the terminal: one table of the sweep, with each requirement's bound under its target. Then
 * the main reasons where one is not shown to hold, the alarms, and the settings at which all hold
 * without an alarm.
 */
void plots_print_answer(base_arena *arena, const plots_summary *summary, FILE *out);
