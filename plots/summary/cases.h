/* The verdicts gathered by function, for the report and its charts. One function with its verdicts
 * is a case, as in "safety case". */
#pragma once

#include "plots/summary/summary.h"

typedef struct {
    /* By point. */
    const plots_verdict *items;
    size_t count;
    results_outcome worst;
} plots_verdicts;

typedef struct {
    const char *function;
    /* By the rank of the requirement; empty for what the function does not require. */
    plots_verdicts of[RESULTS_MOST_REQUIREMENTS];
    results_outcome worst;
    /* Where its first verdict is among all. */
    size_t position;
} plots_case;

typedef struct {
    /* Worst first, and otherwise as in the scenario. */
    plots_case *items;
    size_t count;
    /* By rank; NULL for what no function requires. */
    const results_requirement *requirements[RESULTS_MOST_REQUIREMENTS];
} plots_cases;

plots_cases plots_gather_cases(base_arena *arena, const plots_argument *argument);

/* Orders verdicts from good to bad: by outcome, and then by the bound as a share of the target. */
double plots_severity(const results_verdict *row);

/* Chooses `cap` of `count` things to show. Up to half are passes, rounded down, or more where the
 * others run out; of those, fails come before inconclusive ones. */
const bool *plots_choose_shown(base_arena *arena, const results_outcome *outcomes, size_t count,
                               size_t cap);
