/* The verdicts, gathered by function. */
#ifndef PLOTS_SUMMARY_CASES_H
#define PLOTS_SUMMARY_CASES_H

#include "plots/summary/summary.h"

enum { REQUIREMENT_KINDS = RESULTS_SIL + 1 };

typedef struct {
    /* By point. */
    const plots_verdict *items;
    size_t count;
    results_outcome worst;
} plots_verdicts;

typedef struct {
    const char *function;
    /* Empty for what it does not require. */
    plots_verdicts of[REQUIREMENT_KINDS];
    results_outcome worst;
    /* Where its first verdict is among all. */
    size_t position;
} plots_case;

typedef struct {
    /* Worst first, and otherwise as in the scenario. */
    plots_case *items;
    size_t count;
} plots_cases;

plots_cases plots_gather_cases(base_arena *arena, const plots_argument *argument);

/* From 0 to 1 by how far the bound is over the target, on top of 2 for each worse outcome. */
double plots_severity(const results_verdict *row);

/* Such as "Response time". */
const char *plots_requirement_title(results_requirement requirement);

/* Chooses `cap` of `count` things to show. Up to half are passes, rounded down, or more where the
 * others run out; of those, fails come before inconclusive ones. */
const bool *plots_choose_shown(base_arena *arena, const results_outcome *outcomes, size_t count,
                               size_t cap);

#endif
