/* Chooses the windows of a pass that are split. They are sorted into strata by what the plain run
 * did there, so that the few with a stall or a scheduled fault are not lost among the many without.
 * Each window has a known chance above 0, which is all that the estimate's mean depends on. */
#pragma once

#include "sim_core/kernel/random.h"

/* What the plain run did in a span of its time. */
typedef struct {
    bool is_start, has_tripped;
    /* The oldest that the watchdog got, over the timeout; negative without process values. */
    double watchdog_share;
    /* A random stream that is seldom drawn from and was here; see sim_biasing_seldom_stream(). */
    uint32_t seldom_stream;
} span_summary;

enum { AGE_STRATA = 16, STREAM_STRATA = 29, STRATA = 3 + AGE_STRATA + STREAM_STRATA };

typedef struct {
    /* Its windows in earlier passes, those of them that were split, and their trips squared. */
    double windows, split, squares;
    /* The fewest trips of any window that was split. */
    double least_trips;
    /* For this pass: its windows so far, their chance, what systematic sampling has accumulated of
     * that, and what strata_least_trips() gives. */
    double met, planned_chance, due, known_trips;
} stratum;

/* Starts as {0}. */
typedef struct {
    stratum all[STRATA];
    double passes;
    /* Shared by the strata that are sampled as planned, so that their number varies little. */
    double due;
} strata;

span_summary span_summary_join(span_summary one, span_summary other);

/* Plans to split about `effort` of the pass's `windows`, and some more for the small strata. */
void strata_begin_pass(strata *self, double effort, double windows, sim_random *random);

/* The chance with which the window has been chosen, or 0 if it has not. */
double strata_choose(strata *self, const span_summary *span);

/* What earlier passes say that such a window has at least. It is the same all through a pass. */
double strata_least_trips(strata *self, const span_summary *span);

void strata_note(strata *self, const span_summary *span, double trips);
void strata_end_pass(strata *self);
