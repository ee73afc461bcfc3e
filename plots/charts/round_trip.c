/* The round trip against load: whole, and zoomed in on the means. */
#include "plots/canvas/text_width.h"
#include "plots/charts/charts.h"
#include "plots/summary/bands.h"
#include "plots/summary/format.h"

#include <math.h>

static const plots_style mean_style = {
    .colour = COLOUR_BLUE, .line = LINE_SOLID, .mark = MARK_CIRCLE, .shape = SHAPE_BAR};
static const plots_style max_style = {.colour = COLOUR_VERMILLION, .mark = MARK_TRIANGLE};
static const plots_style min_style = {.colour = COLOUR_GREEN, .mark = MARK_TRIANGLE_DOWN};

static const plots_style min_band = {
    .colour = COLOUR_GREEN, .fill = 0xD5EFE8, .line = LINE_DOTTED, .shape = SHAPE_BOX};
static const plots_style mean_band = {
    .colour = COLOUR_BLUE, .fill = 0xBBD9EB, .line = LINE_SOLID, .shape = SHAPE_BOX};
static const plots_style max_band = {
    .colour = COLOUR_VERMILLION, .fill = 0xFBE9DC, .line = LINE_DASHED, .shape = SHAPE_BOX};

/* Minimum, mean and maximum stand side by side, so that none hides another. */
enum { MIN_LANE = -1, MEAN_LANE = 0, MAX_LANE = 1 };

static const struct {
    plots_band_figure figure;
    int lane;
    const char *label;
    const plots_style *style;
} band_looks[] = {
    {BAND_RTT_MIN, MIN_LANE, "Measured minimum", &min_band},
    {BAND_RTT_MEAN, MEAN_LANE, "Measured mean", &mean_band},
    {BAND_RTT_MAX, MAX_LANE, "Measured maximum", &max_band},
};
enum { BAND_LOOKS = sizeof band_looks / sizeof band_looks[0] };

/* The extremes over a sheet; NAN where it has none. */
typedef struct {
    double least_ms, least_mean_ms, mean_ms, max_ms, timeout_ms, band_ms;
} extent;

static extent extent_of(const plots_sheet *sheet) {
    extent all = {NAN, NAN, NAN, NAN, NAN, NAN};
    for (size_t i = 0; i < sheet->present_count; i++) {
        const plots_result *result = sheet->present[i];
        plots_estimate mean = result->rtt_mean_ms;
        all.least_ms = fmin(fmin(all.least_ms, result->timeout_ms),
                            fmin(result->rtt_min_ms, fmin(mean.low, mean.value)));
        all.least_mean_ms = fmin(all.least_mean_ms, mean.value);
        all.mean_ms = fmax(all.mean_ms, fmax(mean.high, mean.value));
        all.max_ms = fmax(all.max_ms, result->rtt_max_ms);
        all.timeout_ms = fmax(all.timeout_ms, result->timeout_ms);
        for (size_t look = 0; look < BAND_LOOKS && !sheet->loads; look++) {
            size_t cursor = 0;
            const results_band *band;
            while ((
                band = plots_next_band(sheet->summary, result, band_looks[look].figure, &cursor))) {
                all.least_ms = fmin(all.least_ms, band->low);
                all.band_ms = fmax(all.band_ms, fmax(band->low, band->high));
            }
        }
    }
    return all;
}

static const char y_title[] = "Round trip (ms)";

static plots_axis whole_axis(base_arena *arena, const extent *all) {
    double top_ms = fmax(fmax(all->max_ms, all->mean_ms), fmax(all->timeout_ms, all->band_ms));
    return plots_axis_linear(arena, y_title, 0, fmax(0, top_ms * 1.03));
}

/* The first that differs enough from the whole: up to twice the timeout, with every mean; around
 * the timeout, where some means are far above it; close around the means. Nothing lies below it. */
static plots_axis zoomed_axis(base_arena *arena, const extent *all) {
    plots_axis whole = whole_axis(arena, all);
    if (isnan(all->mean_ms)) {
        return whole;
    }
    double top_ms = fmax(1.25 * all->mean_ms, fmin(2 * all->timeout_ms, 2.5 * all->mean_ms));
    double near_ms = 3 * fmax(all->timeout_ms, all->least_mean_ms);
    top_ms = top_ms > 2 * near_ms ? near_ms : top_ms;
    if (top_ms < 0.6 * whole.high) {
        return plots_axis_linear(arena, y_title, 0, top_ms);
    }
    double spread_ms = fmax(all->mean_ms - all->least_ms, 0.02 * all->mean_ms);
    top_ms = fmax(all->mean_ms + spread_ms, fmin(all->timeout_ms + 0.1 * spread_ms, top_ms));
    return plots_axis_linear(arena, y_title, fmax(0, all->least_ms - 0.1 * spread_ms),
                             fmin(top_ms, whole.high));
}

static bool has_bands(const plots_sheet *sheet) {
    return !isnan(extent_of(sheet).band_ms);
}

static double pitch_px(const plots_figure *figure) {
    return plots_axis_pitch(&figure->x) * figure->panel_width_px;
}

/* Only measured boxes need wide lanes. A mark far from its tick reads as another value. */
static double lane_px(const plots_sheet *sheet, const plots_figure *figure) {
    if (figure->x.tick_count > 1 && !has_bands(sheet)) {
        return fmin(0.12 * pitch_px(figure), 9);
    }
    double most_px = figure->x.tick_count == 1 ? 90 : figure->panel_count == 1 ? 22 : 12;
    return fmin(0.26 * pitch_px(figure), most_px);
}

static double lane_x(const plots_sheet *sheet, const plots_figure *figure, double x, int lane) {
    return plots_figure_shift(figure, (plots_xy){x, figure->y.low}, lane * lane_px(sheet, figure),
                              0)
        .x;
}

static void mark_off_scale(plots_figure *figure, double x, uint32_t colour, const char *label) {
    const plots_style style = {.colour = colour, .shape = SHAPE_ARROW_UP};
    plots_xy top = {x, figure->y.high};
    plots_figure_mark(figure, plots_figure_shift(figure, top, 0, -ARROW_LENGTH_PX), style);
    plots_figure_legend(figure, label, style);
}

static void label_off_scale(plots_figure *figure, double x, const plots_result *result) {
    plots_xy top = {x, figure->y.high};
    const char *value = plots_format_ms(figure->arena, result->rtt_max_ms, ROUND_UP);
    const char *label =
        text_format(figure->arena, "%s%s", value, result->unanswered > 0 ? "+" : "");
    if (pitch_px(figure) < FONT_SMALL_PX + 1) {
        return;
    }
    /* Room for five digits, so that a figure's labels all lie the same way. */
    bool upright = plots_text_width_px("00000+", FONT_SMALL_PX) > pitch_px(figure);
    plots_figure_text(
        figure, plots_figure_shift(figure, top, 0, upright ? 3 : 10), label,
        (plots_font){FONT_SMALL_PX, COLOUR_BLACK, upright ? ALIGN_LEFT : ALIGN_CENTRE, upright});
}

static void draw_maximum(plots_figure *figure, double x, const plots_result *result) {
    plots_style style = max_style;
    style.open = result->unanswered > 0;
    if (style.open) {
        plots_figure_note(
            figure,
            "An open triangle or a + marks a point with requests that were unanswered when the run "
            "ended. They have no round trip, so its mean and maximum may be too low.");
    }
    if (result->rtt_max_ms > figure->y.high) {
        mark_off_scale(figure, x, max_style.colour, "Maximum off scale");
        label_off_scale(figure, x, result);
        return;
    }
    plots_figure_mark(figure, (plots_xy){x, result->rtt_max_ms}, style);
    if (style.open) {
        plots_figure_legend(figure, "Maximum, with requests unanswered", style);
    }
}

static void draw_mean(plots_figure *figure, double x, const plots_result *result) {
    plots_estimate mean = result->rtt_mean_ms;
    double top_ms = figure->y.high;
    if (fmax(mean.value, mean.high) > top_ms) {
        mark_off_scale(figure, x, mean_style.colour, "Mean or its interval off scale");
    }
    if (mean.low < mean.high && mean.low < top_ms) {
        plots_figure_segment(figure, (plots_xy){x, mean.low},
                             (plots_xy){x, fmin(mean.high, top_ms)}, mean_style);
    }
    if (mean.value <= top_ms) {
        plots_figure_mark(figure, (plots_xy){x, mean.value}, mean_style);
    }
    if (isnan(mean.low) && result->runs > 1) {
        plots_figure_note(figure,
                          "A mean has no interval where only one replication had round trips.");
    }
}

static void draw_result(const plots_sheet *sheet, plots_figure *figure, double x,
                        const plots_result *result) {
    if (result == NULL || result->rtt_count == 0) {
        plots_figure_text(figure, (plots_xy){x, plots_axis_value(&figure->y, 0.5)},
                          result == NULL ? "no runs" : "no round trips",
                          (plots_font){FONT_SMALL_PX, COLOUR_GREY, ALIGN_CENTRE, true});
        return;
    }
    double min_x = lane_x(sheet, figure, x, MIN_LANE);
    if (result->rtt_min_ms > figure->y.high) {
        mark_off_scale(figure, min_x, min_style.colour, "Minimum off scale");
    } else if (!isnan(result->rtt_min_ms)) {
        plots_figure_mark(figure, (plots_xy){min_x, result->rtt_min_ms}, min_style);
    }
    draw_maximum(figure, lane_x(sheet, figure, x, MAX_LANE), result);
    draw_mean(figure, x, result);
}

static void draw_bands(const plots_sheet *sheet, plots_figure *figure, double x,
                       const plots_result *result) {
    for (size_t look = 0; look < BAND_LOOKS; look++) {
        size_t cursor = 0;
        const results_band *band;
        while ((band = plots_next_band(sheet->summary, result, band_looks[look].figure, &cursor))) {
            plots_chart_band(sheet, figure, band, lane_x(sheet, figure, x, band_looks[look].lane),
                             0.45 * lane_px(sheet, figure), *band_looks[look].style);
            plots_figure_legend(figure, band_looks[look].label, *band_looks[look].style);
        }
    }
}

/* One line across the panel if all its points share a timeout; otherwise a piece at each. */
static void draw_timeouts(const plots_sheet *sheet, plots_figure *figure, size_t panel) {
    size_t count = sheet->major.count;
    plots_timeouts timeouts = plots_sheet_timeouts(sheet, panel, 1);
    double least_ms = timeouts.least_ms;
    double most_ms = timeouts.most_ms;
    if (most_ms > figure->y.high) {
        plots_figure_note(figure, "Off scale: %s %s ms.",
                          least_ms == most_ms ? "the timeout of" : "timeouts of up to",
                          plots_format_number(figure->arena, most_ms));
    }
    if (least_ms == most_ms && most_ms <= figure->y.high) {
        plots_figure_horizontal(figure, most_ms, NULL, plots_limit_style);
    }
    for (size_t i = 0; least_ms < most_ms && i < count; i++) {
        const plots_result *result = plots_sheet_result(sheet, i, panel);
        if (result != NULL && result->timeout_ms <= figure->y.high) {
            plots_xy at = {figure->x.ticks[i].at, result->timeout_ms};
            plots_figure_segment(figure, plots_figure_shift(figure, at, -pitch_px(figure) / 2, 0),
                                 plots_figure_shift(figure, at, pitch_px(figure) / 2, 0),
                                 plots_limit_style);
        }
    }
}

static void draw_panel(const plots_sheet *sheet, plots_figure *figure, size_t panel) {
    plots_xy *means = arena_alloc(figure->arena, sheet->major.count, sizeof *means);
    plots_figure_begin_panel(figure);
    draw_timeouts(sheet, figure, panel);
    for (size_t i = 0; i < sheet->major.count; i++) {
        const plots_result *result = plots_sheet_result(sheet, i, panel);
        double x = figure->x.ticks[i].at;
        means[i] = (plots_xy){x, result == NULL ? (double)NAN : result->rtt_mean_ms.value};
        draw_result(sheet, figure, x, result);
        if (result != NULL && !sheet->loads) {
            draw_bands(sheet, figure, x, result);
        }
    }
    if (sheet->major.dimension->numeric) {
        plots_figure_curve(figure, means, sheet->major.count, mean_style);
    }
}

static void start_legend(const plots_sheet *sheet, plots_figure *figure) {
    plots_figure_note(
        figure, "The marks of one point stand side by side. Extremes are those seen, not bounds.");
    bool intervals = false;
    for (size_t i = 0; i < sheet->present_count; i++) {
        intervals |= !isnan(sheet->present[i]->rtt_mean_ms.low);
    }
    if (intervals) {
        const char *confidence = plots_chart_confidence(sheet, figure);
        plots_figure_legend(figure, text_format(figure->arena, "Mean with %s interval", confidence),
                            mean_style);
        plots_figure_note(
            figure,
            "Intervals are Student t across replications, and may be smaller than the mark.");
    } else {
        plots_figure_legend(figure, "Mean",
                            (plots_style){.colour = COLOUR_BLUE, .mark = MARK_CIRCLE});
    }
    plots_figure_legend(figure, "Maximum", max_style);
    if (!sheet->loads) {
        plots_figure_legend(figure, "Minimum", min_style);
        plots_figure_legend(figure, "Timeout", plots_limit_style);
    }
}

static void draw(const plots_sheet *sheet, plots_figure *figure, bool zoomed) {
    extent all = extent_of(sheet);
    figure->title = text_format(figure->arena, "Round trip%s%s", sheet->loads ? " of the load" : "",
                                zoomed ? ", zoomed" : "");
    figure->x = plots_span_axis(figure->arena, &sheet->major);
    figure->y = zoomed ? zoomed_axis(figure->arena, &all) : whole_axis(figure->arena, &all);
    plots_chart_panels(sheet, figure);
    plots_figure_begin(figure);
    if (all.max_ms > figure->y.high) {
        double label_px = plots_text_width_px("00000+", FONT_SMALL_PX);
        figure->headroom_px = label_px > pitch_px(figure) ? label_px : 14;
    }
    start_legend(sheet, figure);
    for (size_t panel = 0; panel < sheet->minor.count; panel++) {
        draw_panel(sheet, figure, panel);
    }
}

static void draw_whole(const plots_sheet *sheet, plots_figure *figure) {
    draw(sheet, figure, false);
}

static void draw_zoomed(const plots_sheet *sheet, plots_figure *figure) {
    draw(sheet, figure, true);
}

static bool lacks_round_trips(const plots_result *result) {
    return result->rtt_count == 0;
}

/* False if a row of points all have one and the same round trip, and no measurement beside it. */
static bool shows_more_than_one_number(const plots_sheet *sheet) {
    extent all = extent_of(sheet);
    return sheet->major.count == 1 || plots_round_trips_vary(sheet) ||
           all.max_ms > 1.01 * all.least_mean_ms || !isnan(all.band_ms) ||
           plots_sheet_has(sheet, lacks_round_trips);
}

#define ROUND_TRIP_LAYOUT                                                                          \
    .major = {{KEY_LOAD, KEY_OTHER, KEY_TIMEOUT, KEY_SUBJECT}, KEY_ROLES, 24, PLOTS_SUBJECT_CAP},  \
    .minor = {{KEY_TIMEOUT, KEY_LOAD, KEY_OTHER, KEY_SUBJECT},                                     \
              KEY_ROLES,                                                                           \
              FIGURE_PANEL_CAP,                                                                    \
              FIGURE_PANEL_CAP},                                                                   \
    .for_loads = true

const plots_sweep_chart plots_round_trip_chart = {
    .name = "round-trip",
    .caption = "The time from a request's first sending to its response's first arrival, late "
               "responses included.",
    ROUND_TRIP_LAYOUT,
    .draw = draw_whole,
    .shows = shows_more_than_one_number,
};

const plots_sweep_chart plots_round_trip_zoom_chart = {
    .name = "round-trip-zoomed",
    .caption = "The round trips on a scale that suits the means. What lies beyond it is marked as "
               "off scale.",
    ROUND_TRIP_LAYOUT,
    .draw = draw_zoomed,
    .shows = plots_round_trips_vary,
};
