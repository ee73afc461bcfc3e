/* Multilevel splitting: estimates the rate of trips that are too rare to count. docs/verdicts.md
 * has the idea and its limits.
 *
 * A pass (pass.h) is one plain run, cut into windows of about four timeouts. Stratified sampling
 * (strata.h) picks some of the windows. Each of those is simulated again, from half a window
 * earlier, as a population of weighted copies of the run (window.h). After each step the copies are
 * resampled, so that those which are nearer to a trip multiply (population.h). Where a single rare
 * draw decides, a copy also forks into one in which that draw is forced (sim_core/kernel/branch.h).
 * Each connection is split by itself, and each copy is the whole plant.
 *
 * A pilot (pilot.h) first chooses the settings, and replicate.c then makes passes until the
 * precision is reached. The result is one row for a function, and estimate.c turns rows into a rate
 * with bounds. All of it happens in unobserved runs of its own on the `fast` engine. */
#pragma once

#include "experiments/scenario/point/point.h"
#include "results/tables/splitting_table.h"

/* Whether the point splits that function. */
bool splitting_applies(const scenario_point *point, uint32_t function);

/* How many of the functions before it are split, which is the position of its row. */
uint32_t splitting_position(const scenario_point *point, uint32_t function);

typedef struct {
    /* Its seed, duration, plant and network are used. */
    const scenario_point *point;
    /* The function's connections; at least one. Its rate is the sum of theirs. */
    const uint32_t *connections;
    uint32_t connection_count;
    /* The number of this replication, and how many will be pooled. They are independent. */
    uint32_t replication, replications;
    /* The longer side of the pooled 95 % interval, as a share of the estimate. A replication that
     * is alone works until it is reached. Several can only aim at it. */
    double precision;
    /* The simulated time that all the replications may spend together. */
    int64_t budget_ns;
    /* May be NULL. Told a rough share of the work that is done; false abandons it. */
    bool (*advanced)(void *context, double share);
    void *context;
} splitting_request;

/* Each needs a pilot, so only so many replications share the work. */
enum { SPLITTING_REPLICATIONS = 4 };

/* NULL if `row` is filled in; otherwise the cause. The row follows from the request alone. It has
 * no passes for a replication past SPLITTING_REPLICATIONS. */
const char *splitting_replicate(const splitting_request *request, results_splitting *row);

typedef struct {
    /* Trips per hour with process values; NAN without rows or without process values. */
    double per_h;
    /* Each is a ONE-SIDED bound at the confidence asked for. Without `is_enough` they are 0 and
     * INFINITY. */
    double low_per_h, high_per_h;
    /* If false, splitting supports neither a pass nor a fail. */
    bool is_enough;
    /* Then a constant clause that says why, such as "too few branches tripped"; otherwise NULL. */
    const char *doubt;
    /* Whether more passes would narrow the bounds, or might lift the doubt. */
    bool may_improve;
    /* The longer side of the two-sided 95 % interval over `per_h`; or INFINITY. */
    double precision;
    /* Whether a budget ended the work of some replication. */
    bool was_cut_short;
    /* Sums over the rows. */
    uint64_t passes, windows, counted_trips;
    double counted_s, simulated_s;
} splitting_rate;

/* `rows` are of one function at one point, from different replications. `count` may be 0. */
splitting_rate splitting_pool(const results_splitting *rows, size_t count, double confidence);
