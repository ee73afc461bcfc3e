/* The rows of the view `verdicts` and of the batches behind it. docs/verdicts.md has the methods.
 */
#ifndef RESULTS_TABLES_VERDICTS_H
#define RESULTS_TABLES_VERDICTS_H

#include "results/tables/table.h"

typedef enum {
    RESULTS_RESPONSE_TIME,
    RESULTS_SPURIOUS_TRIPS,
    RESULTS_AVAILABILITY,
    RESULTS_SIL,
} results_requirement;

/* From best to worst. */
typedef enum { RESULTS_PASS, RESULTS_INCONCLUSIVE, RESULTS_FAIL } results_outcome;

/* As the view spells them, such as "spurious_trips" and "pass". */
const char *results_requirement_name(results_requirement requirement);
const char *results_outcome_name(results_outcome outcome);
/* Of the four figures below: "ms", "1/h", "" for a share, and "1/h" for the PFH. */
const char *results_requirement_unit(results_requirement requirement);

/* A unit to show a figure in. Its `size` is in the stored unit, so that "/d" has 1 / 24. */
typedef struct {
    const char *name;
    double size;
} results_unit;

/* One requirement of one function at one point. A figure that is not known is NAN. */
typedef struct {
    uint32_t point;
    const char *function;
    results_requirement requirement;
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
    /* For RESULTS_SIL; otherwise 0 and NAN. */
    uint32_t sil;
    double pfd_avg;
    /* A few words. */
    const char *method;
    /* Whole sentences, each on a line of its own and with its figures rounded to the safe side:
     * what is required; why the verdict is what it is; what was seen; what is taken for granted.
     * They hold users' names as they are. */
    const char *claim, *reason, *evidence, *assumptions;
    /* For a response time or trips: the unit in which the target was typed. It is not stored. */
    results_unit unit;
} results_verdict;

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

#endif
