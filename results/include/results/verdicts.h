/* The rows of the `verdicts` view. docs/verdicts.md gives their meaning. */
#ifndef RESULTS_VERDICTS_H
#define RESULTS_VERDICTS_H

#include "results/database.h"

#include <stddef.h>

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
} results_verdict;

/* Replaces all stored verdicts in one transaction. None at all is allowed. */
bool results_replace_verdicts(results_db *db, const results_verdict *rows, size_t count,
                              results_error *error);

#endif
