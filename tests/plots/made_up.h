/* Summaries made up for a test, in one pool that made_up_clear() empties. */
#pragma once

#include "plots/charts/charts.h"

extern base_arena made_up_arena;

/* A cmocka teardown. */
int made_up_clear(void **state);

typedef struct {
    const char *name, *unit;
    /* Parted by |. One that is wholly a number is taken as one. */
    const char *values;
} made_up_key;

extern const made_up_key made_up_timeouts, made_up_clients;

/* With the values 1 to `count`. */
made_up_key made_up_count(const char *name, int count);

/* Every combination of `keys`, with connections c0, c1 and so on. Each result has 5 runs, a timeout
 * of 80 ms, 10 timeouts in 1000 requests, and round trips of 40, 51 (50 to 52) and 90 ms. */
plots_summary made_up_summary(const made_up_key *keys, size_t key_count, size_t connections);

/* Fails the test if the summary has no plot of that name. */
plots_picture made_up_picture(const plots_summary *summary, const char *name);

/* The descriptions of two requirements, with no more than the tests look at. */
extern const results_requirement made_up_trips, made_up_response_time;
