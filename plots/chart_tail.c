/* The share of calls that took longer than a given time. */
#include "chart.h"

#include <math.h>

static double calls_of(const plots_result *result) {
    return result == NULL ? 0 : (double)(result->rtt_count + result->unanswered);
}

static void set_axes(const plots_sheet *sheet, plots_figure *figure) {
    double least_ms = NAN;
    double most_ms = NAN;
    double most_calls = 1;
    for (size_t i = 0; i < sheet->major.count * sheet->minor.count; i++) {
        const plots_result *result = sheet->results[i];
        if (result == NULL) {
            continue;
        }
        most_calls = fmax(most_calls, calls_of(result));
        least_ms = fmin(least_ms, result->timeout_ms);
        most_ms = fmax(most_ms, result->timeout_ms);
        if (result->tail_count > 0) {
            least_ms = fmin(least_ms, result->tail[0].rtt_ms);
            most_ms = fmax(most_ms, result->tail[result->tail_count - 1].rtt_ms);
        }
    }
    if (!(least_ms > 0)) {
        least_ms = 0;
        most_ms = fmax(most_ms, 1);
    }
    /* The room on the right is for the arrow of calls that were never answered. */
    if (least_ms > 0 && most_ms > 8 * least_ms) {
        figure->x = plots_axis_logarithmic(figure->pool, "Round trip (ms, log scale)",
                                           least_ms * 0.9, most_ms * pow(most_ms / least_ms, 0.12));
    } else {
        double room_ms = 0.12 * fmax(most_ms - least_ms, 0.1 * most_ms);
        figure->x = plots_axis_linear(figure->pool, "Round trip (ms)",
                                      fmax(0, least_ms - room_ms / 4), most_ms + room_ms);
    }
    figure->y = plots_axis_shares(figure->pool, "Calls that took longer (%, log scale)",
                                  0.8 / most_calls, 1);
    figure->y.high = plots_axis_value(&figure->y, 1.04);
}

/* Draws the staircase and returns its end. A step too small to see is put off until the next one,
 * which keeps the curve on the high side and the file small. */
static plots_xy draw_steps(plots_figure *figure, const plots_result *result, plots_style style) {
    plots_xy *points = plots_alloc(figure->pool, 2 * result->tail_count + 2, sizeof *points);
    size_t count = 0;
    plots_xy at = {figure->x.low, 1};
    points[count++] = at;
    for (size_t i = 0; i < result->tail_count; i++) {
        plots_tail_step step = result->tail[i];
        bool last = i + 1 == result->tail_count;
        if (last || step.share < 0.97 * at.y) {
            points[count++] = (plots_xy){step.rtt_ms, at.y};
            at = (plots_xy){step.rtt_ms, step.share > 0 ? step.share : at.y};
            points[count++] = at;
        }
    }
    if (result->unanswered > 0) {
        points[count++] = (plots_xy){figure->x.high, at.y};
    }
    plots_figure_curve(figure, points, count, style);
    return at;
}

static void draw_series(const plots_sheet *sheet, plots_figure *figure, size_t series,
                        size_t panel) {
    const plots_result *result = plots_sheet_result(sheet, series, panel);
    plots_style style = plots_series_style(series);
    if (calls_of(result) == 0) {
        const char *which = plots_span_setting(figure->pool, &sheet->major, series);
        plots_figure_note(figure, "No %s, so no curve, for %s%s%s.",
                          result == NULL ? "runs" : "round trips", which,
                          sheet->minor.count > 1 ? " with " : "",
                          sheet->minor.count > 1 ? figure->panel_titles[panel] : "");
        return;
    }
    plots_xy end = draw_steps(figure, result, style);
    if (result->tail_count > 0) {
        plots_figure_mark(figure, end, style);
    }
    if (result->unanswered > 0) {
        plots_xy edge = {figure->x.high, end.y};
        plots_figure_mark(figure, plots_figure_shift(figure, edge, -ARROW_LENGTH_PX, 0),
                          (plots_style){.colour = style.colour, .shape = SHAPE_ARROW_RIGHT});
        plots_figure_legend(figure, "Never answered: counted as longer than anything seen",
                            (plots_style){.colour = COLOUR_GREY, .shape = SHAPE_ARROW_RIGHT});
    }
}

/* One black line if the panel's series share a timeout; otherwise each has its own, with its mark.
 */
static void draw_timeouts(const plots_sheet *sheet, plots_figure *figure, size_t panel) {
    plots_timeouts timeouts = plots_sheet_timeouts(sheet, panel, 1);
    bool differ = timeouts.least_ms < timeouts.most_ms;
    for (size_t series = 0; differ && series < sheet->major.count; series++) {
        const plots_result *result = plots_sheet_result(sheet, series, panel);
        if (result != NULL) {
            plots_style style = plots_series_style(series);
            plots_xy foot = {result->timeout_ms, figure->y.low};
            style.open = true;
            plots_figure_mark(figure, plots_figure_shift(figure, foot, 0, 8 + 11 * (double)series),
                              style);
            plots_figure_segment(
                figure, foot, (plots_xy){foot.x, figure->y.high},
                (plots_style){.colour = style.colour, .line = LINE_DASHED, .thin = true});
            plots_figure_note(figure,
                              "An upright line with an open mark is the timeout of that series.");
        }
    }
    if (!differ && !isnan(timeouts.most_ms)) {
        plots_figure_segment(figure, (plots_xy){timeouts.most_ms, figure->y.low},
                             (plots_xy){timeouts.most_ms, figure->y.high}, plots_timeout_style);
        plots_figure_legend(figure, "Timeout", plots_timeout_style);
    }
}

static void draw(const plots_sheet *sheet, plots_figure *figure) {
    figure->title = "Tail of the round-trip distribution";
    if (sheet->major.count == 1) {
        figure->subtitle = plots_join(figure->pool, figure->subtitle, " · ",
                                      plots_span_setting(figure->pool, &sheet->major, 0));
    }
    set_axes(sheet, figure);
    plots_chart_panels(sheet, figure);
    plots_figure_begin(figure);
    plots_series_legend(figure, &sheet->major);
    plots_figure_note(figure, "A mark shows the longest round trip seen; longer ones are not ruled "
                              "out. Times are the upper edges of the histogram's bins.");
    if (sheet->major.count > 1) {
        plots_figure_note(figure, "Curves that agree lie on top of each other.");
    }
    for (size_t panel = 0; panel < sheet->minor.count; panel++) {
        plots_figure_begin_panel(figure);
        draw_timeouts(sheet, figure, panel);
        for (size_t series = 0; series < sheet->major.count; series++) {
            draw_series(sheet, figure, series, panel);
        }
        plots_figure_end_panel(figure);
    }
}

const plots_chart plots_tail_chart = {
    .name = "round-trip-tail",
    .caption = "For each time, the share of calls that took longer, over all of a point's "
               "replications. The watchdog also counts the wait for the consumer's next scan, so "
               "the timeout rate can be higher than the curve at the timeout.",
    .major = {{KEY_LOAD, KEY_OTHER, KEY_SUBJECT}, KEY_ROLES - 1, SERIES_CAP, SERIES_CAP},
    .minor = {{KEY_TIMEOUT, KEY_LOAD, KEY_OTHER, KEY_SUBJECT},
              KEY_ROLES,
              FIGURE_PANEL_CAP,
              FIGURE_PANEL_CAP},
    .draw = draw,
};
