/* Chooses which timeouts to try, in whole scans. It assumes that a longer timeout does no worse.
 * Where that is wrong it may miss a smaller answer, but it only ever gives one that passed. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum { TRY_PASSED, TRY_LONGER, TRY_SHORTER, TRY_GAVE_UP } try_result;

typedef struct {
    /* The tries of one search are independent, and each passes wrongly with at most its `risk`. */
    try_result (*try_scans)(void *context, uint64_t scans, double risk);
    void *context;
    /* The chance that the answer is wrong. */
    double risk;
} timeout_search;

/* Both give the fewest scans above `after` that passed, or 0, and are false if a try gave up. */

/* Bisects up to `most`. */
bool search_between(const timeout_search *search, uint64_t after, uint64_t most, uint64_t *scans);

/* Doubles from `first` until one passes, SEARCH_DOUBLINGS times at most and never past `most`, and
 * then bisects. */
enum { SEARCH_DOUBLINGS = 6 };
bool search_upwards(const timeout_search *search, uint64_t after, uint64_t first, uint64_t most,
                    uint64_t *scans);
