/* A study's verdicts in brief, for the terminal. The study has at least one. */
#ifndef PLOTS_REPORT_OVERVIEW_H
#define PLOTS_REPORT_OVERVIEW_H

#include "plots/summary/summary.h"

/* One table of the sweep, with each requirement's bound under its target. */
void plots_print_bounds(base_arena *arena, const plots_summary *summary, FILE *out);

/* The main reasons where a requirement is not shown to hold, and the settings at which all are. */
void plots_print_answer(base_arena *arena, const plots_summary *summary, FILE *out);

#endif
