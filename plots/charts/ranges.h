/* Times as a row for each subject and point: a bar from the shortest to the longest, and the mean.
 */
#ifndef PLOTS_CHARTS_RANGES_H
#define PLOTS_CHARTS_RANGES_H

#include "plots/charts/gallery.h"
#include "plots/summary/summary.h"
#include "results/read/select.h"

enum { RANGES_ROW_CAP = 24, RANGES_ROW_PX = 36 };

typedef struct {
    uint32_t point;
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
    /* Private: how many rows of its point are worse. */
    size_t rank;
} plots_range;

/* Starts as {0}, but for its first two members. */
typedef struct {
    base_arena *arena;
    const plots_summary *summary;
    plots_range *rows;
    size_t count;
} plots_ranges;

/* From a query that starts with the point, the subject, the series, the count of times, and their
 * minimum, mean and maximum. */
enum { RANGE_COUNT = 3, RANGE_FIRST_EXTRA = 7 };
plots_range plots_range_of(base_arena *arena, results_row *row);

/* The query goes on with the bound, the demands that were missed and the runs past the bound. */
enum { RANGE_FIRST_AFTER_BOUND = RANGE_FIRST_EXTRA + 3 };
plots_range plots_bounded_range_of(base_arena *arena, results_row *row);

/* Adds such as "2 missed" to the remark. False, and adds nothing, if `count` is 0. */
bool plots_range_remark(base_arena *arena, plots_range *range, double count, const char *what);

/* For any chart with such rows. */
const char *plots_row_label(base_arena *arena, const plots_point *point, const char *subject);
void plots_note_rows_left_out(plots_figure *figure, const plots_summary *summary, size_t total);

/* Drops a row of a point that the summary does not know: a batch may be adding to the study. */
void plots_ranges_add(plots_ranges *ranges, plots_range row);

/* Begins the figure and draws its panel; the caller adds notes and ends it. There is at least one
 * row. If they are too many, the worst of each point are drawn, worst first. */
void plots_ranges_draw(plots_ranges *ranges, plots_figure *figure, const char *axis_title);

typedef struct {
    const char *name, *title, *axis_title, *caption, *note;
    const char *sql;
    /* Its context is a plots_ranges. */
    results_row_taker *take;
} plots_time_chart;

/* Adds nothing if the query has no rows. */
bool plots_add_time_chart(base_arena *arena, const plots_summary *summary, results_db *db,
                          const plots_time_chart *chart, plots_gallery *gallery, base_error *error);

#endif
