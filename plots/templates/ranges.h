/* Charts with a row for each subject and point. In a range chart, a row is a bar from the shortest
 * time to the longest, with a mark at the mean. */
#pragma once

#include "plots/templates/gallery.h"

typedef struct {
    uint32_t point;
    /* "" stands for all connections together. */
    const char *subject;
    /* Which of the series' styles it gets, and that series' name. */
    size_t series;
    const char *series_name;
    /* NAN where nothing was measured, or there is no bound. */
    double min_ms, mean_ms, max_ms, bound_ms;
    /* What the bar leaves out, such as "2 missed"; or "". With `is_alarm`, that counts as worse
     * than any time. */
    const char *remark;
    bool is_alarm;
    /* The share that got no time. It ranks a row after the alarm and before its times. */
    double lost_share;
    /* For a bar that is made of parts. */
    double *parts;
    /* Private: what it is being sorted by. */
    double order[3];
} plots_range;

/* Starts with only its gallery set. */
typedef struct {
    plots_gallery *gallery;
    plots_range *rows;
    size_t count;
} plots_ranges;

/* Adds a row in which nothing is measured yet. It holds until the next is added. */
plots_range *plots_ranges_add(plots_ranges *ranges, uint32_t point);

/* Sets its times, unless `count` of them is 0. */
void plots_range_times(plots_range *range, uint64_t count, double min_ms, double mean_ms,
                       double max_ms);

/* Adds such as "2 missed" to the remark. False, and adds nothing, if `count` is 0. */
bool plots_range_remark(base_arena *arena, plots_range *range, uint64_t count, const char *what);

/* Sets its bound, and raises the alarm for demands that were missed and runs that were past it. */
void plots_range_bound(base_arena *arena, plots_range *range, double bound_ms, uint64_t missed,
                       uint64_t runs_past_bound);

/* The first two go by point first. */
typedef enum { LONGEST_FIRST, BY_POINT_THEN_SERIES, BY_SERIES_THEN_POINT } plots_range_order;

/* Sorts the rows, and gives `figure` a y axis on which row i is at -i. If they are too many, it
 * keeps the worst of each point, worst first, and says so. */
void plots_ranges_arrange(plots_ranges *ranges, plots_range_order order, plots_figure *figure);

typedef struct {
    const char *name, *title, *axis_title, *caption;
    /* The notes before and after the usual ones; either may be NULL. */
    const char *first_note, *note;
    /* It is read pooled by point. */
    const results_table *table;
    /* Fills in `range` from one of those rows. A range that gets no subject is left out. */
    void (*describe)(base_arena *arena, const void *row, plots_range *range);
    plots_range_order order;
} plots_range_chart;

void plots_add_range_chart(plots_gallery *gallery, const plots_range_chart *chart);
