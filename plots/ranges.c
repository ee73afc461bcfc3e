#include "ranges.h"

#include "chart.h"
#include "format.h"
#include "text.h"

#include <math.h>
#include <stdlib.h>

enum { ROW_CAP = 24, ROW_PX = 36, LABEL_WIDTH_PX = 380 };

void plots_ranges_add(plots_ranges *ranges, plots_range row) {
    if (row.point < ranges->summary->study.point_count) {
        ranges->rows = plots_grow(ranges->pool, ranges->rows, ranges->count, sizeof row);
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
    return a_ms != b_ms ? (a_ms < b_ms) - (a_ms > b_ms)
                        : (a->point > b->point) - (a->point < b->point);
}

static void set_axes(const plots_ranges *ranges, plots_figure *figure, const char *axis_title) {
    plots_pool *pool = figure->pool;
    double least_ms = NAN;
    double most_ms = NAN;
    figure->y = (plots_axis){.title = "", .low = 0.6 - (double)ranges->count, .high = 0.8};
    for (size_t i = ranges->count; i-- > 0;) {
        const plots_range *row = &ranges->rows[i];
        const char *point = plots_point_label(pool, &ranges->summary->points[row->point]);
        least_ms = fmin(least_ms, row->min_ms);
        most_ms = fmax(most_ms, fmax(row->max_ms, row->bound_ms));
        plots_axis_add_tick(pool, &figure->y, -(double)i,
                            plots_text_shorten(pool, plots_join(pool, point, ": ", row->subject),
                                               FONT_TICK_PX, LABEL_WIDTH_PX));
    }
    figure->x =
        least_ms > 0 && most_ms > 50 * least_ms
            ? plots_axis_logarithmic(pool, plots_printf(pool, "%s (ms, log scale)", axis_title),
                                     least_ms, most_ms)
            : plots_axis_linear(pool, plots_printf(pool, "%s (ms)", axis_title), 0,
                                1.02 * fmax(most_ms, 1));
    figure->gridless = true;
    figure->panel_height_px = fmax(90, ROW_PX * (double)ranges->count);
}

static void draw_row(plots_figure *figure, const plots_range *row, double y) {
    plots_pool *pool = figure->pool;
    plots_style style = plots_series_style(row->series);
    style.line = LINE_SOLID;
    plots_figure_legend(figure, row->series_name, style);
    const char *text = "Nothing was measured";
    if (!isnan(row->mean_ms)) {
        plots_figure_segment(figure, (plots_xy){row->min_ms, y}, (plots_xy){row->max_ms, y},
                             (plots_style){.colour = style.colour, .shape = SHAPE_BAR});
        plots_figure_mark(figure, (plots_xy){row->mean_ms, y}, style);
        text = plots_printf(pool, "mean %s ms, longest %s ms",
                            plots_format_ms(pool, row->mean_ms, ROUND_NEAREST),
                            plots_format_ms(pool, row->max_ms, ROUND_UP));
    }
    if (!isnan(row->bound_ms)) {
        const plots_style bound = {.colour = COLOUR_BLACK, .mark = MARK_CROSS};
        plots_figure_mark(figure, (plots_xy){row->bound_ms, y}, bound);
        plots_figure_legend(figure, "Bound", bound);
    }
    plots_figure_text(figure, plots_figure_shift(figure, (plots_xy){figure->x.low, y}, 6, 13),
                      *row->remark == '\0' ? text : plots_join(pool, text, "; ", row->remark),
                      (plots_font){FONT_SMALL_PX, row->is_alarm ? COLOUR_VERMILLION : COLOUR_GREY,
                                   ALIGN_LEFT, false});
}

void plots_ranges_draw(plots_ranges *ranges, plots_figure *figure, const char *axis_title) {
    if (ranges->count > ROW_CAP) {
        qsort(ranges->rows, ranges->count, sizeof *ranges->rows, worst_first);
        plots_figure_note(figure, "Only the worst %d of %zu rows are drawn.", ROW_CAP,
                          ranges->count);
        ranges->count = ROW_CAP;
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
