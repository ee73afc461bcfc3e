/* The requirements that a safety function can have, and the one way from evidence to verdicts.
 *
 * A requirement is a file in this folder that defines a requirement_kind, a line in
 * requirements.def, and a key with its field in function_config. `check`, `tune`, the report and
 * the plots know it only by that descriptor. */
#pragma once

#include "experiments/verdicts/rules/assessment.h"

/* In the requirement's stored unit, and 0 if the function does not have the requirement. */
typedef struct {
    double value;
    /* What its figures are shown in. */
    results_unit unit;
} requirement_target;

typedef enum {
    TIMEOUT_HINT_NONE,
    /* The timeout fails for certain, whatever the verdict says. */
    TIMEOUT_HINT_TOO_SHORT,
    /* If the verdict is inconclusive, a shorter timeout is likelier to pass than a longer one. */
    TIMEOUT_HINT_TOO_LONG
} timeout_hint;

typedef struct {
    results_requirement info;
    /* All the tables that its judge and its rules read. If one lacks rows, it cannot pass. */
    const evidence_table *const *rests_on;
    requirement_target (*target)(const function_config *function);
    /* Fills in the figures, the method, the claim and the reason of a pass, and raises objections.
     */
    void (*judge)(assessment *self);

    /* For a requirement that limits how long a timeout may be; otherwise NULL. The bound that
     * follows from the settings alone, which must grow with each timeout. */
    double (*calculated_bound)(const plant_config *plant, const function_config *function);

    /* The rest is for a statistical requirement, which limits how short a timeout may be. `rate`
     * is what is counted, as a shortfall; tune asks it whether more runs could lead to a pass. */
    measured_rate (*rate)(const point_evidence *evidence, uint32_t function);
    timeout_hint (*hint)(const point_evidence *evidence, const results_verdict *verdict);
    /* Whether `estimator: splitting` takes the place of counting. */
    bool may_use_splitting;
} requirement_kind;

#define REQUIREMENT(name) extern const requirement_kind name;
#include "experiments/verdicts/requirements/requirements.def"
#undef REQUIREMENT

/* Indexed by a verdict's `rank`, and ended by NULL. */
extern const requirement_kind *const requirement_kinds[];

/* Evidence without runs that expects every table which the point's requirements rest on. */
point_evidence requirements_start_evidence(base_arena *arena, const scenario_point *point);

/* A pass with only its requirement, function and target filled in. Its `target` is 0 if the
 * function does not have that requirement. */
results_verdict requirements_blank_verdict(const scenario_point *point, uint32_t function,
                                           uint32_t rank);

typedef struct {
    results_verdict *rows;
    size_t count;
} verdict_list;

/* Adds the verdict on each requirement of each function to `list`, which lives in `arena` and
 * borrows nothing. */
void requirements_judge(base_arena *arena, const point_evidence *evidence, double confidence,
                        verdict_list *list);
