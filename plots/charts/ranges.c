#include "plots/charts/ranges.h"

#include "plots/charts/chart.h"
#include "plots/summary/format.h"
#include "plots/summary/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_WIDTH_PX = 430, ROW_PX = 42, TEXT_LIFT_PX = 17 };

void plots_ranges_add(plots_ranges *ranges, plots_range row) {
    if (row.point < ranges->summary->study.point_count) {
        ranges->rows = arena_grow(ranges->arena, ranges->rows, ranges->count, sizeof row);
        ranges->rows[ranges->count++] = row;
    }
}

static int worst_first(const void *left, const void *right) {
    const plots_range *a = left;
    const plots_range *b = right;
    if (a->is_alarm != b->is_alarm) {
        return b->is_alarm - a->is_alarm;
    }
    double a_ms = fmax(a->max_ms, 0);
    double b_ms = fmax(b->max_ms, 0);
    if (a_ms != b_ms) {
        return (a_ms < b_ms) - (a_ms > b_ms);
    }
    return a->point != b->point ? (a->point > b->point) - (a->point < b->point)
                                : strcmp(a->subject, b->subject);
}

static int by_rank(const void *left, const void *right) {
    const plots_range *a = left;
    const plots_range *b = right;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank) : worst_first(a, b);
}

/* Otherwise one bad point would fill the plot, and the sweep could not be seen. */
static void keep_worst_of_each_point(plots_ranges *ranges) {
    size_t *seen = arena_alloc(ranges->arena, ranges->summary->study.point_count, sizeof *seen);
    qsort(ranges->rows, ranges->count, sizeof *ranges->rows, worst_first);
    for (size_t i = 0; i < ranges->count; i++) {
        ranges->rows[i].rank = seen[ranges->rows[i].point]++;
    }
    qsort(ranges->rows, ranges->count, sizeof *ranges->rows, by_rank);
    ranges->count = RANGES_ROW_CAP;
    qsort(ranges->rows, ranges->count, sizeof *ranges->rows, worst_first);
}

bool plots_range_remark(base_arena *arena, plots_range *range, double count, const char *what) {
    if (count > 0) {
        range->remark =
            text_join(arena, range->remark, ", ", text_format(arena, "%.0f %s", count, what));
    }
    return count > 0;
}

plots_range plots_range_of(base_arena *arena, results_row *row) {
    enum { POINT, SUBJECT, SERIES, COUNT, MIN_MS, MEAN_MS, MAX_MS };
    bool is_measured = results_row_number(row, COUNT) > 0;
    return (plots_range){.point = (uint32_t)results_row_number(row, POINT),
                         .subject = text_line(arena, results_row_text(row, SUBJECT)),
                         .series = (size_t)results_row_number(row, SERIES),
                         .min_ms = is_measured ? results_row_number(row, MIN_MS) : (double)NAN,
                         .mean_ms = is_measured ? results_row_number(row, MEAN_MS) : (double)NAN,
                         .max_ms = is_measured ? results_row_number(row, MAX_MS) : (double)NAN,
                         .bound_ms = NAN,
                         .remark = ""};
}

plots_range plots_bounded_range_of(base_arena *arena, results_row *row) {
    enum { BOUND_MS = RANGE_FIRST_EXTRA, MISSED, PAST_BOUND };
    plots_range range = plots_range_of(arena, row);
    range.bound_ms = results_row_number(row, BOUND_MS);
    range.is_alarm = plots_range_remark(arena, &range, results_row_number(row, MISSED), "MISSED");
    range.is_alarm |= plots_range_remark(arena, &range, results_row_number(row, PAST_BOUND),
                                         "runs PAST THE BOUND");
    plots_range_remark(arena, &range, results_row_number(row, RANGE_COUNT), "timed");
    return range;
}

const char *plots_row_label(base_arena *arena, const plots_point *point, const char *subject) {
    const char *label = text_join(arena, plots_point_label(arena, point), ": ", subject);
    return plots_text_shorten(arena, label, FONT_TICK_PX, LABEL_WIDTH_PX);
}

void plots_note_rows_left_out(plots_figure *figure, const plots_summary *summary, size_t total) {
    if (total > RANGES_ROW_CAP) {
        plots_figure_note(figure, "Of %zu rows, only %d are drawn: the worst%s, worst first.",
                          total, RANGES_ROW_CAP,
                          summary->study.point_count > 1 ? " of each point" : "");
    }
}

static void set_axes(const plots_ranges *ranges, plots_figure *figure, const char *axis_title) {
    base_arena *arena = figure->arena;
    double least_ms = NAN;
    double least_mean_ms = NAN;
    double most_ms = NAN;
    figure->y = (plots_axis){.title = "", .low = 0.6 - (double)ranges->count, .high = 0.8};
    for (size_t i = ranges->count; i-- > 0;) {
        const plots_range *row = &ranges->rows[i];
        least_ms = fmin(least_ms, row->min_ms);
        least_mean_ms = fmin(least_mean_ms, row->mean_ms);
        most_ms = fmax(most_ms, fmax(row->max_ms, row->bound_ms));
        plots_axis_add_tick(
            arena, &figure->y, -(double)i,
            plots_row_label(arena, &ranges->summary->points[row->point], row->subject));
    }
    figure->x =
        least_ms > 0 && most_ms > 50 * least_mean_ms
            ? plots_axis_logarithmic(arena, text_format(arena, "%s (ms, log scale)", axis_title),
                                     least_ms, most_ms)
            : plots_axis_linear(arena, text_format(arena, "%s (ms)", axis_title), 0,
                                1.02 * fmax(most_ms, 1));
    figure->gridless = true;
    figure->panel_height_px = fmax(90, ROW_PX * (0.2 + (double)ranges->count));
}

static void draw_row(plots_figure *figure, const plots_range *row, double y) {
    base_arena *arena = figure->arena;
    plots_style style = plots_series_style(row->series);
    style.line = LINE_SOLID;
    plots_figure_legend(figure, row->series_name, style);
    const char *text = "Nothing was measured";
    if (!isnan(row->mean_ms)) {
        plots_figure_segment(figure, (plots_xy){row->min_ms, y}, (plots_xy){row->max_ms, y},
                             (plots_style){.colour = style.colour, .shape = SHAPE_BAR});
        plots_figure_mark(figure, (plots_xy){row->mean_ms, y}, style);
        text = text_format(arena, "mean %s ms, longest %s ms",
                           plots_format_ms(arena, row->mean_ms, ROUND_NEAREST),
                           plots_format_ms(arena, row->max_ms, ROUND_UP));
    }
    if (!isnan(row->bound_ms)) {
        const plots_style bound = {.colour = COLOUR_BLACK, .mark = MARK_CROSS};
        plots_figure_mark(figure, (plots_xy){row->bound_ms, y}, bound);
        plots_figure_legend(figure, "Bound", bound);
    }
    plots_figure_text(figure,
                      plots_figure_shift(figure, (plots_xy){figure->x.low, y}, 6, TEXT_LIFT_PX),
                      *row->remark == '\0' ? text : text_join(arena, text, "; ", row->remark),
                      (plots_font){FONT_SMALL_PX, row->is_alarm ? COLOUR_VERMILLION : COLOUR_GREY,
                                   ALIGN_LEFT, false});
}

void plots_ranges_draw(plots_ranges *ranges, plots_figure *figure, const char *axis_title) {
    plots_note_rows_left_out(figure, ranges->summary, ranges->count);
    if (ranges->count > RANGES_ROW_CAP) {
        keep_worst_of_each_point(ranges);
    }
    set_axes(ranges, figure, axis_title);
    plots_figure_begin(figure);
    plots_figure_begin_panel(figure);
    for (size_t i = 0; i < ranges->count; i++) {
        draw_row(figure, &ranges->rows[i], -(double)i);
    }
    plots_figure_end_panel(figure);
    plots_figure_note(figure, "Simulated. A mark is the mean of all replications. A bar spans the "
                              "times that were seen; longer ones may occur.");
}

bool plots_add_time_chart(base_arena *arena, const plots_summary *summary, results_db *db,
                          const plots_time_chart *chart, plots_gallery *gallery,
                          base_error *error) {
    plots_ranges ranges = {.arena = arena, .summary = summary};
    if (!results_select(db, chart->sql, chart->take, &ranges, error)) {
        return false;
    }
    if (ranges.count > 0) {
        plots_figure figure = plots_study_figure(arena, summary, chart->title);
        plots_ranges_draw(&ranges, &figure, chart->axis_title);
        plots_figure_note(&figure, "%s", chart->note);
        plots_exhibit exhibit = {.picture = plots_figure_end(&figure), .caption = chart->caption};
        plots_gallery_add(arena, gallery, exhibit, chart->name, 1, 1);
    }
    return true;
}
