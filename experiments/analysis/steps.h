/* The steps that fill in a summary whose groups are finished. They read its database, and what they
 * add lives in `arena`. */
#pragma once

#include "experiments/analysis/analysis.h"
#include "experiments/scenario/load/scenario.h"

/* errors.c: what the plots of the error interval need. The first sets each `error_rate_hz`. */
void analysis_add_error_rates(plots_summary *summary);
bool analysis_add_timelines(base_arena *arena, plots_summary *summary, base_error *error);

/* findings.c: the monitor's findings and verdict in words. They are read from every stored run, so
 * no cap on tables or plots can hide one. */
bool analysis_add_findings(const analysis_repeater *repeater, base_arena *arena,
                           plots_summary *summary, base_error *error);

/* What `repeater` prints for that run; NULL if that is nothing, or there is no repeater. */
const char *analysis_command(base_arena *arena, const analysis_repeater *repeater,
                             const plots_summary *summary, int64_t run_id);

/* references.c: the simulated round trips against those that the scenario names as a reference, for
 * each connection and point that has both. */
bool analysis_add_references(base_arena *arena, plots_summary *summary, base_error *error);

/* argument.c: the first fills in only the verdicts of `summary->argument`. The second fills in all
 * but its command, and what cannot be had becomes a notice. */
bool analysis_add_verdicts(base_arena *arena, plots_summary *summary, base_error *error);
void analysis_add_argument(base_arena *arena, plots_summary *summary);

/* networks.c: adds a point's network, unless one that looks the same is there, or there are enough.
 */
void analysis_add_network(base_arena *arena, const scenario_point *point, plots_argument *argument);

/* residuals.c: adds the plant's data lengths that are new, as not yet counted. */
void analysis_add_lengths(base_arena *arena, const plant_config *plant, plots_argument *argument);

/* Takes the CRC's residual errors that the user's cache has, and counts a few more into it, at
 * about a second each. The others stay uncounted, and so do all if it fails. */
bool analysis_count_residuals(base_arena *arena, plots_argument *argument, base_error *error);
