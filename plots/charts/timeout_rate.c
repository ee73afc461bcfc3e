/* The share of requests that timed out, against the timeout. */
#include "plots/charts/charts.h"
#include "plots/summary/bands.h"

#include <math.h>

static const plots_style band_style = {
    .colour = COLOUR_GREY, .fill = 0xE8E8E8, .line = LINE_SOLID, .shape = SHAPE_BOX};

static bool has_rate(const plots_result *result) {
    return result != NULL && result->requests > 0;
}

static double least_positive(double least, double value) {
    return value > 0 ? fmin(least, value) : least;
}

/* It always reaches 100 %. Above that is a row for the points that have no rate, if there are any.
 */
static plots_axis rate_axis(base_arena *arena, const plots_sheet *sheet) {
    double least = 1;
    bool gaps = sheet->present_count < sheet->major.count * sheet->minor.count;
    for (size_t i = 0; i < sheet->present_count; i++) {
        const plots_result *result = sheet->present[i];
        gaps |= !has_rate(result);
        plots_estimate share = result->timeout_share;
        least = least_positive(least_positive(least, share.value), share.low);
        least = least_positive(least, share.high);
        size_t cursor = 0;
        const results_band *band;
        while ((band = plots_next_band(sheet->summary, result, BAND_TIMEOUT_SHARE, &cursor))) {
            least = least_positive(least_positive(least, band->low), band->high);
        }
    }
    /* The room below is for an upper bound's arrow. */
    plots_axis axis = plots_axis_shares(arena, "Timeout rate (% of requests, log scale)",
                                        pow(least, 1.08) / 1.2, 1);
    if (gaps) {
        plots_axis_add_tick(arena, &axis, plots_axis_value(&axis, 1.09), "no data");
    }
    axis.high = plots_axis_value(&axis, gaps ? 1.14 : 1.04);
    return axis;
}

static void draw_gap(plots_figure *figure, double x, const plots_result *result,
                     plots_style style) {
    plots_xy at = {x, figure->y.ticks[figure->y.tick_count - 1].at};
    plots_style legend = {.colour = COLOUR_GREY, .mark = result == NULL ? MARK_PLUS : MARK_CROSS};
    plots_figure_mark(figure, at, (plots_style){.colour = style.colour, .mark = legend.mark});
    plots_figure_legend(figure, result == NULL ? "No runs" : "No requests", legend);
}

static void draw_upper_bound(const plots_sheet *sheet, plots_figure *figure, plots_xy at,
                             plots_style style) {
    style.open = true;
    style.shape = SHAPE_ARROW_DOWN;
    plots_figure_mark(figure, at, style);
    plots_figure_legend(
        figure, "No timeout seen: upper bound",
        (plots_style){.colour = sheet->minor.count == 1 ? style.colour : COLOUR_GREY,
                      .mark = MARK_CIRCLE,
                      .open = true,
                      .shape = SHAPE_ARROW_DOWN});
    plots_figure_note(
        figure,
        "An upper bound is the one-sided %s exact binomial (Clopper-Pearson) bound. It "
        "assumes independent requests; if timeouts come in bursts, the rate can be higher.",
        plots_chart_confidence(sheet, figure));
}

static void draw_rate(const plots_sheet *sheet, plots_figure *figure, double x,
                      plots_estimate share, plots_style style) {
    plots_figure_mark(figure, (plots_xy){x, share.value}, style);
    plots_style legend = {.colour = sheet->minor.count == 1 ? style.colour : COLOUR_GREY,
                          .mark = MARK_CIRCLE};
    if (isnan(share.low)) {
        plots_figure_legend(figure, "Rate without an interval", legend);
        return;
    }
    plots_figure_segment(figure, (plots_xy){x, fmax(share.low, figure->y.low)},
                         (plots_xy){x, share.high},
                         (plots_style){.colour = style.colour, .shape = SHAPE_BAR});
    legend.shape = SHAPE_BAR;
    plots_figure_legend(
        figure,
        text_format(figure->arena, "Rate with %s interval", plots_chart_confidence(sheet, figure)),
        legend);
    plots_figure_note(figure,
                      "Intervals are Student t across replications, and never narrower than "
                      "the exact binomial one. One that touches the bottom reaches 0.");
}

static void draw_series(const plots_sheet *sheet, plots_figure *figure, size_t series) {
    plots_style style = plots_series_style(series);
    /* The series stand side by side, so that equal rates do not hide each other. */
    double count = (double)sheet->minor.count;
    double room_px = 0.8 * plots_axis_pitch(&figure->x) * figure->panel_width_px / count;
    double lane_px = fmin(room_px, count == 1 ? 70 : 15);
    double offset_px = ((double)series - (count - 1) / 2) * lane_px;
    plots_xy *rates = arena_alloc(figure->arena, sheet->major.count, sizeof *rates);
    for (size_t i = 0; i < sheet->major.count; i++) {
        const plots_result *result = plots_sheet_result(sheet, i, series);
        double x = plots_figure_shift(figure, (plots_xy){figure->x.ticks[i].at, 1}, offset_px, 0).x;
        rates[i] = (plots_xy){x, NAN};
        if (!has_rate(result)) {
            draw_gap(figure, x, result, style);
        } else if (result->timeouts == 0) {
            draw_upper_bound(sheet, figure, (plots_xy){x, result->timeout_share.high}, style);
        } else {
            rates[i].y = result->timeout_share.value;
            draw_rate(sheet, figure, x, result->timeout_share, style);
        }
        size_t cursor = 0;
        const results_band *band;
        while (result != NULL &&
               (band = plots_next_band(sheet->summary, result, BAND_TIMEOUT_SHARE, &cursor))) {
            results_band closed = *band;
            closed.high = fmin(band->high, 1);
            plots_chart_band(sheet, figure, &closed, x, lane_px / 2, band_style);
            plots_figure_legend(figure, "Measured range", band_style);
        }
    }
    if (sheet->major.dimension->numeric) {
        plots_figure_curve(figure, rates, sheet->major.count, style);
    }
}

static void draw(const plots_sheet *sheet, plots_figure *figure) {
    figure->title = "Timeout rate";
    figure->x = plots_span_axis(figure->arena, &sheet->major);
    figure->y = rate_axis(figure->arena, sheet);
    plots_figure_begin(figure);
    plots_series_legend(figure, &sheet->minor);
    if (sheet->minor.count > 1) {
        plots_figure_note(figure,
                          "The series stand side by side around each tick, and share its value.");
    }
    for (size_t series = 0; series < sheet->minor.count; series++) {
        draw_series(sheet, figure, series);
    }
}

const plots_sweep_chart plots_timeout_rate_chart = {
    .name = "timeout-rate",
    .caption = "Expiries of the consumer's watchdog, as a share of its requests. Where none was "
               "seen the rate is not zero: it is only known to lie below a bound.",
    .major = {{KEY_TIMEOUT, KEY_LOAD, KEY_OTHER, KEY_SUBJECT}, KEY_ROLES, 24, PLOTS_SUBJECT_CAP},
    .minor = {{KEY_LOAD, KEY_OTHER, KEY_TIMEOUT, KEY_SUBJECT}, KEY_ROLES, SERIES_CAP, SERIES_CAP},
    .draw = draw,
};
