/* A study's verdicts in brief, for the terminal. The study has at least one. */
#ifndef PLOTS_REPORT_OVERVIEW_H
#define PLOTS_REPORT_OVERVIEW_H

#include "plots/summary/summary.h"

/* One table of the sweep, with each requirement's bound under its target. Then the main reasons
 * where one is not shown to hold, the alarms, and the settings at which all hold without an alarm.
 */
void plots_print_answer(base_arena *arena, const plots_summary *summary, FILE *out);

#endif
