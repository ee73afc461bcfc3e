#include "plots/templates/ranges.h"

#include "plots/canvas/text_width.h"
#include "plots/summary/format.h"
#include "sim_core/base/sorting.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { ROW_CAP = 24, LABEL_WIDTH_PX = 430, ROW_PX = 42, TEXT_LIFT_PX = 17 };

plots_range *plots_ranges_add(plots_ranges *ranges, uint32_t point) {
    ranges->rows =
        arena_grow(ranges->gallery->arena, ranges->rows, ranges->count, sizeof *ranges->rows);
    plots_range *added = &ranges->rows[ranges->count++];
    *added = (plots_range){.point = point,
                           .min_ms = NAN,
                           .mean_ms = NAN,
                           .max_ms = NAN,
                           .bound_ms = NAN,
                           .remark = ""};
    return added;
}

void plots_range_times(plots_range *range, uint64_t count, double min_ms, double mean_ms,
                       double max_ms) {
    if (count > 0) {
        range->min_ms = min_ms;
        range->mean_ms = mean_ms;
        range->max_ms = max_ms;
    }
}

bool plots_range_remark(base_arena *arena, plots_range *range, uint64_t count, const char *what) {
    if (count > 0) {
        range->remark = text_join(arena, range->remark, ", ",
                                  text_format(arena, "%" PRIu64 " %s", count, what));
    }
    return count > 0;
}

void plots_range_bound(base_arena *arena, plots_range *range, double bound_ms, uint64_t missed,
                       uint64_t runs_past_bound) {
    range->bound_ms = bound_ms;
    range->is_alarm = plots_range_remark(arena, range, missed, "MISSED");
    range->is_alarm |= plots_range_remark(arena, range, runs_past_bound, "runs PAST THE BOUND");
}

/* A row in which nothing was measured counts as longer than any other. */
static int worst_first(const void *left, const void *right) {
    const plots_range *a = left;
    const plots_range *b = right;
    int order = b->is_alarm - a->is_alarm;
    order = order != 0 ? order : SORT_ORDER(b->lost_share, a->lost_share);
    order = order != 0 ? order : SORT_ORDER(fmin(b->max_ms, HUGE_VAL), fmin(a->max_ms, HUGE_VAL));
    order = order != 0 ? order : SORT_ORDER(a->point, b->point);
    return order != 0 ? order : strcmp(a->subject, b->subject);
}

static int by_order(const void *left, const void *right) {
    const double *a = ((const plots_range *)left)->order;
    const double *b = ((const plots_range *)right)->order;
    size_t key = 0;
    while (key < 2 && a[key] == b[key]) {
        key++;
    }
    return SORT_ORDER(a[key], b[key]);
}

/* Rows that are equal in both keys stay in the order that they have. */
static void set_order(plots_ranges *ranges, size_t index, double first, double second) {
    double *order = ranges->rows[index].order;
    order[0] = first;
    order[1] = second;
    order[2] = (double)index;
}

/* Otherwise one bad point would fill the plot, and the sweep could not be seen. */
static void keep_worst_of_each_point(plots_ranges *ranges) {
    const plots_gallery *gallery = ranges->gallery;
    double *worse = arena_alloc(gallery->arena, gallery->summary->study.point_count, sizeof *worse);
    qsort(ranges->rows, ranges->count, sizeof *ranges->rows, worst_first);
    for (size_t i = 0; i < ranges->count; i++) {
        set_order(ranges, i, worse[ranges->rows[i].point]++, 0);
    }
    qsort(ranges->rows, ranges->count, sizeof *ranges->rows, by_order);
    ranges->count = ROW_CAP;
    qsort(ranges->rows, ranges->count, sizeof *ranges->rows, worst_first);
}

static void sort_all(plots_ranges *ranges, plots_range_order order) {
    for (size_t i = 0; i < ranges->count; i++) {
        const plots_range *row = &ranges->rows[i];
        double second = order == LONGEST_FIRST ? -fmax(row->max_ms, -1) : (double)row->series;
        if (order == BY_SERIES_THEN_POINT) {
            set_order(ranges, i, second, row->point);
        } else {
            set_order(ranges, i, row->point, second);
        }
    }
    qsort(ranges->rows, ranges->count, sizeof *ranges->rows, by_order);
}

void plots_ranges_arrange(plots_ranges *ranges, plots_range_order order, plots_figure *figure) {
    const plots_summary *summary = ranges->gallery->summary;
    base_arena *arena = figure->arena;
    if (ranges->count > ROW_CAP) {
        plots_figure_note(figure, "Of %zu rows, only %d are drawn: the worst%s, worst first.",
                          ranges->count, ROW_CAP,
                          summary->study.point_count > 1 ? " of each point" : "");
        keep_worst_of_each_point(ranges);
    } else {
        sort_all(ranges, order);
    }
    figure->y = (plots_axis){.title = "", .low = 0.6 - (double)ranges->count, .high = 0.8};
    figure->gridless = true;
    for (size_t i = ranges->count; i-- > 0;) {
        const plots_range *row = &ranges->rows[i];
        const char *label =
            text_join(arena, plots_point_label(arena, &summary->points[row->point]), ": ",
                      *row->subject == '\0' ? "all connections" : text_line(arena, row->subject));
        plots_axis_add_tick(arena, &figure->y, -(double)i,
                            plots_text_shorten(arena, label, FONT_TICK_PX, LABEL_WIDTH_PX));
    }
}

static plots_axis time_axis(const plots_ranges *ranges, const char *title) {
    base_arena *arena = ranges->gallery->arena;
    double least_ms = NAN;
    double least_mean_ms = NAN;
    double most_ms = NAN;
    for (const plots_range *row = ranges->rows; row < ranges->rows + ranges->count; row++) {
        least_ms = fmin(least_ms, row->min_ms);
        least_mean_ms = fmin(least_mean_ms, row->mean_ms);
        most_ms = fmax(most_ms, fmax(row->max_ms, row->bound_ms));
    }
    return least_ms > 0 && most_ms > 50 * least_mean_ms
               ? plots_axis_logarithmic(arena, text_format(arena, "%s (ms, log scale)", title),
                                        least_ms, most_ms)
               : plots_axis_linear(arena, text_format(arena, "%s (ms)", title), 0,
                                   1.02 * fmax(most_ms, 1));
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

typedef struct {
    const plots_range_chart *chart;
    plots_ranges ranges;
} collector;

static void take_row(void *context, const results_origin *origin, const void *row) {
    collector *self = context;
    base_arena *arena = self->ranges.gallery->arena;
    plots_range *range = plots_ranges_add(&self->ranges, origin->point);
    self->chart->describe(arena, row, range);
    if (range->subject == NULL) {
        self->ranges.count--;
    } else {
        range->subject = text_format(arena, "%s", range->subject);
    }
}

void plots_add_range_chart(plots_gallery *gallery, const plots_range_chart *chart) {
    collector self = {chart, {.gallery = gallery}};
    plots_ranges *ranges = &self.ranges;
    const results_query query = {.table = chart->table, .pooling = RESULTS_BY_POINT};
    if (!plots_gallery_read(gallery, query, take_row, &self) || ranges->count == 0) {
        return;
    }
    plots_figure figure = plots_study_figure(gallery, chart->title);
    figure.caption = chart->caption;
    if (chart->first_note != NULL) {
        plots_figure_note(&figure, "%s", chart->first_note);
    }
    plots_ranges_arrange(ranges, chart->order, &figure);
    figure.x = time_axis(ranges, chart->axis_title);
    figure.panel_height_px = fmax(90, ROW_PX * (0.2 + (double)ranges->count));
    plots_figure_begin(&figure);
    for (size_t i = 0; i < ranges->count; i++) {
        draw_row(&figure, &ranges->rows[i], -(double)i);
    }
    plots_figure_note(&figure, "Simulated. A mark is the mean of all replications. A bar spans the "
                               "times that were seen; longer ones may occur.");
    if (chart->note != NULL) {
        plots_figure_note(&figure, "%s", chart->note);
    }
    plots_gallery_add(gallery, &figure, chart->name);
}
