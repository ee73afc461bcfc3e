/* The share of errors that trips, against their Poisson rate, beside 1 - exp(-rate x limit). */
#include "plots/charts/charts.h"
#include "plots/summary/format.h"

#include <math.h>

enum { CURVE_POINTS = 200, SECONDS_PER_HOUR = 3600 };

static const double limits_min[] = {6, 60, 600};
enum { LIMITS = sizeof limits_min / sizeof limits_min[0] };

static bool is_shown(const plots_result *result) {
    return result->error_rate_hz > 0 && plots_tests_error_interval(result);
}

static void draw_formula(plots_figure *figure, size_t limit) {
    plots_xy *points = arena_alloc(figure->arena, CURVE_POINTS, sizeof *points);
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        double per_hour = plots_axis_value(&figure->x, (double)i / (CURVE_POINTS - 1));
        points[i] = (plots_xy){per_hour, -100 * expm1(-per_hour * limits_min[limit] / 60)};
    }
    plots_figure_curve(figure, points, CURVE_POINTS, plots_series_style(limit));
    plots_figure_legend(figure, text_format(figure->arena, "%g min", limits_min[limit]),
                        plots_series_style(limit));
}

/* The count of errors is more than four standard deviations and 5 % from what the rate gives. */
static bool departs_from_rate(const plots_result *result) {
    double expected = result->error_rate_hz * result->enabled_s;
    double errors = (double)(result->errors_tolerated + result->errors_tripped);
    return fabs(errors - expected) > 4 * sqrt(expected) + 0.05 * expected;
}

static void draw_result(plots_figure *figure, const plots_result *result, plots_style style) {
    double x = result->error_rate_hz * SECONDS_PER_HOUR;
    plots_estimate share = result->tripping_share;
    style.open = departs_from_rate(result);
    plots_figure_segment(figure, (plots_xy){x, 100 * share.low}, (plots_xy){x, 100 * share.high},
                         (plots_style){.colour = style.colour, .shape = SHAPE_BAR});
    plots_figure_mark(figure, (plots_xy){x, 100 * share.value}, style);
    if (style.open) {
        plots_figure_note(
            figure,
            "At an open mark the number of errors does not fit the rate, so the formula need not "
            "hold: some faults led to no error, or some errors had another cause.");
    }
}

static bool has_limit(const plots_result *result, size_t limit) {
    return is_shown(result) && result->error_interval_limit_min == limits_min[limit];
}

static void draw_results(plots_figure *figure, const plots_result *results, size_t count,
                         size_t limit) {
    enum { MARK_CAP = 300 };
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += has_limit(&results[i], limit);
    }
    for (size_t i = 0, passed = 0; total != 0 && i < count; i++) {
        if (has_limit(&results[i], limit) && passed++ * MARK_CAP % total < MARK_CAP) {
            draw_result(figure, &results[i], plots_series_style(limit));
        }
    }
    if (total > MARK_CAP) {
        plots_figure_note(figure, "For %g min, %d of %zu marks are drawn, spread over the sweep.",
                          limits_min[limit], MARK_CAP, total);
    }
}

static void explain(plots_figure *figure, const plots_summary *summary, double start_share) {
    plots_figure_legend(figure, "", (plots_style){0});
    plots_figure_legend(
        figure,
        text_format(figure->arena, "Simulated, with %s interval",
                    plots_format_percent(figure->arena, summary->study.confidence)),
        (plots_style){.colour = COLOUR_GREY, .mark = MARK_CIRCLE, .shape = SHAPE_BAR});
    plots_figure_legend(figure, "1 − exp(−rate × limit)",
                        (plots_style){.colour = COLOUR_GREY, .line = LINE_SOLID});
    plots_figure_note(figure, "A mark is one connection at one point. Intervals are Student t "
                              "across replications, and never narrower than the exact binomial "
                              "one, which stands alone where only one run had errors.");
    plots_figure_note(figure,
                      "The consumer's start opens an interval too. The formula leaves that out; in "
                      "these runs it adds up to %s percentage points.",
                      plots_format_rate(figure->arena, start_share, ROUND_UP));
}

void plots_add_error_share(plots_gallery *gallery) {
    base_arena *arena = gallery->arena;
    const plots_summary *summary = gallery->summary;
    const plots_result *results = summary->connections.results;
    size_t count = summary->connections.count * summary->study.point_count;
    double least_hz = NAN;
    double most_hz = NAN;
    double start_share = 0;
    for (size_t i = 0; i < count; i++) {
        const plots_result *result = &results[i];
        if (is_shown(result)) {
            double limit_s = result->error_interval_limit_min * 60;
            least_hz = fmin(least_hz, result->error_rate_hz);
            most_hz = fmax(most_hz, result->error_rate_hz);
            start_share = fmax(start_share, result->runs * limit_s / result->enabled_s *
                                                exp(-result->error_rate_hz * limit_s));
        }
    }
    if (isnan(least_hz)) {
        return;
    }
    plots_figure figure = plots_study_figure(gallery, "Share of errors that trips the consumer");
    figure.x =
        plots_axis_logarithmic(arena, "Poisson rate of errors (per hour, log scale)",
                               least_hz * SECONDS_PER_HOUR / 2, most_hz * SECONDS_PER_HOUR * 2);
    figure.y = plots_axis_linear(arena, "Errors that trip (%)", 0, 100);
    figure.y.low = -3;
    figure.y.high = 103;
    plots_figure_begin(&figure);
    plots_figure_legend(&figure, "SafetyErrorIntervalLimit:", (plots_style){0});
    for (size_t limit = 0; limit < LIMITS; limit++) {
        draw_formula(&figure, limit);
        draw_results(&figure, results, count, limit);
    }
    explain(&figure, summary, start_share);
    figure.caption = "An error trips the consumer if it comes within the limit after the last one. "
                     "For errors at a Poisson rate, the chance of that is 1 − exp(−rate × limit).";
    plots_gallery_add(gallery, &figure, "error-share");
}
