/* From stored runs to what the user reads. Reads only the database. */
#pragma once

#include "plots/report/report.h"

#include <stdint.h>
#include <stdio.h>

/* In place of a run's id. */
enum { ANALYSIS_ALL_RUNS = 0 };

/* Words the command that repeats a run in which the monitor found something, or the study. */
typedef struct {
    /* Prints it without a newline; or prints nothing, if it cannot. */
    void (*print)(void *context, const char *scenario_yaml, int64_t run_id, FILE *out);
    void *context;
} analysis_repeater;

/* What is printed after the monitor's findings: nothing, the table of the sweep with the answer, or
 * all the tables of figures. */
typedef enum { ANALYSIS_FINDINGS, ANALYSIS_OVERVIEW, ANALYSIS_TABLES } analysis_detail;

/* The monitor's findings, and then the results, pooled over each point's replications. `repeater`
 * may be NULL, here and below. */
bool analysis_print(results_db *db, analysis_detail detail, const analysis_repeater *repeater,
                    FILE *out, base_error *error);

/* Draws `folder`/plots/ and writes `folder`/report.html. */
plots_report_outcome analysis_make_report(results_db *db, const analysis_repeater *repeater,
                                          const char *folder, base_error *error);
