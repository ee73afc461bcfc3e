/* The rows of saws: their totals, their emergency stops and their signals over time. */
#pragma once

#include "results/tables/table.h"

typedef struct {
    const char *saw;
    uint64_t starts, violations;
    double running_s, timeline_end_s;
} results_saw;

/* What the emergency stop of the saw `pressed_at` did to `saw`: over `connection`, or if that is
 * NULL, to itself. */
typedef struct {
    const char *saw, *pressed_at, *connection;
    uint64_t presses, stopped, idle, missed, open;
    double stop_min_ms, stop_mean_ms, stop_p99_ms, stop_max_ms, bound_ms;
    /* Computed: 1 if a stop took longer than the bound. */
    uint64_t runs_past_bound;
} results_saw_stop;

/* A time during which a signal was on. `off_s` is NAN if it still was when the record ended. */
typedef struct {
    const char *saw, *signal;
    double on_s, off_s;
} results_saw_pulse;

extern const results_table results_saw_table, results_saw_stop_table, results_saw_pulse_table;
