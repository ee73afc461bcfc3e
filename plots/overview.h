/* A study's verdicts in brief, for the terminal. The study has at least one. */
#ifndef PLOTS_OVERVIEW_H
#define PLOTS_OVERVIEW_H

#include "plots/summary.h"

/* One table of the sweep, with each requirement's bound under its target. */
void plots_print_bounds(plots_pool *pool, const plots_summary *summary, FILE *out);

/* The main reasons where a requirement is not shown to hold, and the settings at which all are. */
void plots_print_answer(plots_pool *pool, const plots_summary *summary, FILE *out);

#endif
