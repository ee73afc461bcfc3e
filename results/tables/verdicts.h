/* The rows of the view `verdicts` and of the batches behind it, and the description of a
 * requirement by which tables and plots show its verdicts. docs/verdicts.md has the methods. */
#pragma once

#include "results/tables/table.h"

/* The words of the chart that sets a requirement's verdicts against the sweep. */
typedef struct {
    /* The name of its files, or NULL if the requirement has no chart. */
    const char *name;
    const char *title, *caption;
    /* For the axis and the legend. */
    const char *quantity, *estimate, *bound;
    /* Otherwise the axis is logarithmic. */
    bool is_linear;
} results_requirement_chart;

/* The plain-data part of a requirement's descriptor; see experiments/verdicts/requirements/. */
typedef struct {
    /* Its key in a scenario, and its value in the view. */
    const char *name;
    /* For a heading of the report, and for a column of bounds in the terminal. */
    const char *title, *heading;
    /* The name of results_shortfall() in the legend of tune's plot, if that is not the title. */
    const char *shortfall_title;
    /* What its figures are stored in. */
    const char *unit;
    /* Its figures are then shares, of which 1 is best, and are shown as percentages. */
    bool higher_is_better;
    /* The significant digits with which other figures are shown. */
    int digits;
    /* Whether the verdict depends on how the plant behaves, and not on its settings alone. */
    bool is_simulated;
    /* Whether its bounds are confidence bounds. */
    bool is_statistical;
    /* What its estimate is, if that is not an estimate of the long-run value; or NULL. */
    const char *estimate_note;
    results_requirement_chart chart;
} results_requirement;

/* The size of arrays that are indexed by a verdict's `rank`. */
enum { RESULTS_MOST_REQUIREMENTS = 16 };

/* From best to worst. */
typedef enum { RESULTS_PASS, RESULTS_INCONCLUSIVE, RESULTS_FAIL } results_outcome;

/* As the view spells it, such as "pass". */
const char *results_outcome_name(results_outcome outcome);

/* A unit to show a figure in. Its `size` is in the stored unit, so that "/d" has 1 / 24. */
typedef struct {
    const char *name;
    double size;
} results_unit;

/* One requirement of one function at one point. A figure that is not known is NAN. */
typedef struct {
    uint32_t point;
    const char *function;
    const results_requirement *requirement;
    results_outcome verdict;
    /* A pass needs `bound` to meet `target`; if `opposite_bound` misses it, that is a fail. The
     * estimate of a response time is the longest that was simulated. */
    double target, estimate, bound, opposite_bound;
    /* Of each bound by itself; NAN where they are not statistical. */
    double confidence;
    /* For an inconclusive verdict that more simulated time would probably settle. */
    double further_time_s;
    /* The stored runs, and their simulated time. */
    uint32_t runs;
    double simulated_s;
    /* Columns that only a verdict on the SIL fills in; otherwise 0 and NAN. */
    uint32_t sil;
    double pfd_avg;
    /* A few words. */
    const char *method;
    /* Whole sentences, each on a line of its own and with its figures rounded to the safe side:
     * what is required; why the verdict is what it is; what was seen; what is taken for granted.
     * They hold users' names as they are. */
    const char *claim, *reason, *evidence, *assumptions;

    /* The rest is not stored. The places of its requirement among all requirements, and of its
     * function among those of the point. */
    uint32_t rank, function_index;
    /* The unit in which its figures are shown, which is the one in which the target was typed. */
    results_unit unit;
    /* The level that the target stands for, such as "3" for SIL 3; or "". */
    const char *level;
    /* What the report says under the bound in place of the method; or "". */
    const char *bound_note;
} results_verdict;

/* A figure turned so that 0 is best and more is worse: unavailability for availability. */
double results_shortfall(const results_requirement *requirement, double figure);

/* The shortfall of a figure over that of the verdict's target. Above 1, it misses the target. */
double results_share_of_limit(const results_verdict *verdict, double figure);

/* False if the bound is not known. */
bool results_bound_meets_target(const results_verdict *verdict);

/* A row of the view, which spells the requirement, the verdict and the unit as words. */
typedef struct {
    const char *requirement, *verdict, *unit;
    results_verdict figures;
} results_verdict_row;

results_verdict_row results_verdict_row_of(const results_verdict *verdict);

enum { RESULTS_BATCHES = 20 };

/* The length of a run's batches. The last may be a little shorter. */
static inline int64_t results_batch_ns(int64_t duration_ns) {
    return (duration_ns + RESULTS_BATCHES - 1) / RESULTS_BATCHES;
}

static inline size_t results_batch_at(int64_t duration_ns, int64_t time_ns) {
    int64_t index = time_ns / results_batch_ns(duration_ns);
    return index < RESULTS_BATCHES ? (size_t)index : RESULTS_BATCHES - 1;
}

/* One function in one of a run's RESULTS_BATCHES equal stretches of time. A run's rows come by
 * function, then by batch. */
typedef struct {
    const char *function;
    uint32_t batch;
    /* The time since any of its connections was first enabled, and the part of it in which all had
     * process values. */
    double enabled_s, process_values_s;
    /* Of all its connections. */
    uint64_t trips;
    /* These are of the stretches without process values that end in this batch, or with the run:
     * the one from the first enable on, and the later ones. */
    double start_up_s;
    uint64_t outages;
    double outage_squares_s2, longest_outage_s;
    /* The length of the later one that ends with the run, or 0. */
    double open_outage_s;
} results_function_batch;

/* One connection in one such stretch, for a point that has functions. A run's rows come by
 * connection, then by batch. */
typedef struct {
    const char *connection;
    uint32_t batch;
    /* The least time that a round trip spent on the network and in queues; NAN if none ended. */
    double least_transit_ms;
} results_transit_batch;

extern const results_table results_verdict_table, results_function_batch_table,
    results_transit_batch_table;
