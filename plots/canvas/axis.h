/* An axis with its range and ticks. */
#pragma once

#include "sim_core/base/text.h"

#include <stdbool.h>

typedef struct {
    double at;
    /* Empty for a minor tick. */
    const char *label;
} plots_tick;

typedef struct {
    const char *title;
    double low, high;
    bool logarithmic;
    /* The labels cannot be guessed from their neighbours, so crowded ones are turned, not dropped.
     */
    bool named;
    /* Each tick is a point of a sweep, so its label is turned too, and dropped only if even
     * turned ones would overlap. */
    bool swept;
    /* From low to high. */
    plots_tick *ticks;
    size_t tick_count;
} plots_axis;

void plots_axis_add_tick(base_arena *arena, plots_axis *axis, double at, const char *label);

/* These two reach from a round value at or below `low` to one at or above `high`. */
plots_axis plots_axis_linear(base_arena *arena, const char *title, double low, double high);
plots_axis plots_axis_logarithmic(base_arena *arena, const char *title, double low, double high);

/* Whole decades of shares, labelled in per cent, from below `least` to at least `most`. */
plots_axis plots_axis_shares(base_arena *arena, const char *title, double least, double most);

/* Between a value and its place: 0 at the low end, 1 at the high end. */
double plots_axis_place(const plots_axis *axis, double value);
double plots_axis_value(const plots_axis *axis, double place);

/* The least distance in place between two ticks; 1 if there is only one. */
double plots_axis_pitch(const plots_axis *axis);
