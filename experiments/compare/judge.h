/* Whether one figure is the same on both engines. Replication i draws the same random numbers on
 * each, so the sample is the replications' paired differences. docs/engines.md has the rules. */
#pragma once

#include "sim_core/statistics/statistics.h"

#include <stdbool.h>

enum { COMPARE_NS3, COMPARE_FAST, COMPARE_ENGINES };

/* Replications that must differ in a figure before their spread says anything. */
enum { COMPARE_FEWEST_TO_DIFFER = 3, COMPARE_FEWEST_TO_AGREE = 5 };

/* What a run's sample holds. Less is better, except for availability. */
typedef enum {
    /* The sum of `weight` times. */
    COMPARE_MEAN_TIME,
    /* One time, such as the longest. The figure is the largest of all runs. */
    COMPARE_TAIL_TIME,
    /* Events among `weight` trials. */
    COMPARE_SHARE,
    /* Events in the run. */
    COMPARE_COUNT,
    /* 0 to 1. */
    COMPARE_AVAILABILITY,
} compare_kind;

/* Each engine's samples, in the order of the replications. A weight of 0 means not measured. */
typedef struct {
    compare_kind kind;
    sim_sample *samples[COMPARE_ENGINES];
    size_t count;
} compare_pairs;

/* From the least to the most alarming. */
typedef enum {
    COMPARE_UNMEASURED,
    /* Neither engine had such an event, so nothing is known of how they would treat one. */
    COMPARE_NONE_SEEN,
    /* Equal in every replication. */
    COMPARE_SAME,
    /* The difference is shown to be within the margin. */
    COMPARE_AGREE,
    COMPARE_UNCLEAR,
    /* It is shown not to be 0, and may be beyond the margin. */
    COMPARE_DIFFER,
    COMPARE_VERDICTS,
} compare_verdict;

/* Of `fast`. */
typedef enum { COMPARE_NO_LEAN, COMPARE_PESSIMISTIC, COMPARE_OPTIMISTIC } compare_lean;

typedef struct {
    sim_estimate figures[COMPARE_ENGINES];
    /* The mean of fast minus ns3. It has no interval if too few replications differ. */
    sim_estimate difference;
    size_t differing;
    compare_verdict verdict;
    compare_lean lean;
} compare_judgement;

/* The replications in which the figure is not the same. */
size_t compare_count_differing(const compare_pairs *pairs);

/* The intervals of `comparisons` differences hold together with `confidence`. `scratch` has room
 * for the pairs' count. */
compare_judgement compare_judge(const compare_pairs *pairs, double confidence, size_t comparisons,
                                sim_sample *scratch);
