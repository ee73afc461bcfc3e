/* A capture's plots: the distribution, its tail and a timeline. */

#include "plots/charts/measured.h"
#include "plots/summary/format.h"
#include "plots/templates/gallery.h"
#include "plots/templates/tail_curve.h"

#include <inttypes.h>
#include <math.h>

enum { HISTOGRAM_BARS = 50 };

static const plots_style blue_line = {.colour = COLOUR_BLUE, .line = LINE_SOLID};

static plots_axis time_axis(base_arena *arena, const char *noun, double least_ms, double most_ms) {
    if (!(most_ms > 0)) {
        least_ms = 0;
        most_ms = 1;
    }
    if (least_ms > 0 && most_ms > 8 * least_ms) {
        return plots_axis_logarithmic(arena, text_join(arena, noun, " ", "(ms, log scale)"),
                                      0.9 * least_ms, 1.2 * most_ms);
    }
    double room_ms = 0.06 * fmax(most_ms - least_ms, 0.01 * most_ms);
    return plots_axis_linear(arena, text_join(arena, noun, " ", "(ms)"),
                             fmax(0, least_ms - room_ms), most_ms + room_ms);
}

static plots_axis axis_of(base_arena *arena, const char *noun, const plots_times *times,
                          size_t count) {
    double least_ms = NAN;
    double most_ms = NAN;
    for (size_t i = 0; i < count; i++) {
        if (times[i].step_count > 0) {
            least_ms = fmin(least_ms, times[i].steps[0].time_ms);
            most_ms = fmax(most_ms, times[i].steps[times[i].step_count - 1].time_ms);
        }
    }
    return time_axis(arena, noun, least_ms, most_ms);
}

void plots_times_begin(plots_figure *figure, const plots_times *times, size_t count) {
    double most_count = 10;
    for (size_t i = 0; i < count; i++) {
        most_count = fmax(most_count, (double)times[i].count);
    }
    figure->x = axis_of(figure->arena, "Round trip", times, count);
    figure->y = plots_tail_axis(figure->arena, "Calls that took longer (%, log scale)", most_count);
    plots_figure_begin(figure);
}

void plots_times_draw(plots_figure *figure, const plots_times *times, const char *label,
                      plots_style style) {
    plots_xy end = plots_draw_tail(figure, times, style);
    if (times->endless == 0) {
        plots_figure_mark(figure, end, style);
    }
    plots_figure_legend(figure,
                        text_format(figure->arena, "%s: %" PRIu64 " calls, %" PRIu64 " unanswered",
                                    label, times->count, times->endless),
                        style);
}

static const char *noun_of(const plots_measurement *self) {
    return self->is_writer ? "Interval" : "Round trip";
}

static void draw_distribution(const plots_measurement *self, plots_figure *figure) {
    const plots_times *times = &self->times;
    figure->title = self->is_writer ? "Distribution of intervals" : "Distribution of round trips";
    figure->x = axis_of(figure->arena, noun_of(self), times, 1);
    double counts[HISTOGRAM_BARS] = {0};
    double most = 1;
    for (size_t i = 0; i < times->step_count; i++) {
        double place = plots_axis_place(&figure->x, times->steps[i].time_ms);
        size_t bar = (size_t)fmin(fmax(place, 0) * HISTOGRAM_BARS, HISTOGRAM_BARS - 1);
        double before = i > 0 ? times->steps[i - 1].share : 1;
        counts[bar] += round((before - times->steps[i].share) * (double)times->count);
        most = fmax(most, counts[bar]);
    }
    /* A single slow call must not vanish beside thousands of others. */
    figure->y = most > 50
                    ? plots_axis_logarithmic(figure->arena, "Count (log scale)", 0.5, 1.5 * most)
                    : plots_axis_linear(figure->arena, "Count", 0, fmax(1.05 * most, 5));
    plots_figure_begin(figure);
    for (size_t bar = 0; bar < HISTOGRAM_BARS; bar++) {
        if (counts[bar] > 0) {
            double from_ms = plots_axis_value(&figure->x, (double)bar / HISTOGRAM_BARS);
            double to_ms = plots_axis_value(&figure->x, (double)(bar + 1) / HISTOGRAM_BARS);
            plots_figure_box(figure, (plots_xy){from_ms, figure->y.low},
                             (plots_xy){to_ms, counts[bar]},
                             (plots_style){COLOUR_BLUE, COLOUR_SKY, LINE_SOLID, .thin = true});
        }
    }
    if (times->endless > 0) {
        plots_figure_note(figure,
                          "%" PRIu64 " of %" PRIu64 " calls got no answer, and are in no bar.",
                          times->endless, times->count);
    }
}

static void draw_misses(const plots_measurement *self, plots_figure *figure) {
    figure->title = "Share of calls that each timeout would have missed";
    plots_times_begin(figure, &self->times, 1);
    plots_style style = blue_line;
    style.mark = MARK_CIRCLE;
    plots_times_draw(figure, &self->times, "Measured", style);
    plots_style unseen = {.colour = COLOUR_VERMILLION, .line = LINE_DASHED};
    plots_figure_horizontal(figure, self->unseen_share, "What so few calls cannot rule out",
                            unseen);
    plots_figure_note(figure,
                      "Read a timeout on the lower axis. Even the longest may miss %s %% "
                      "of calls (%s confidence, if calls are independent).",
                      plots_format_rate(figure->arena, self->unseen_share, ROUND_UP),
                      plots_format_percent(figure->arena, self->confidence));
}

static double middle_s(const plots_figure *figure, const plots_moment *moment) {
    return fmin((moment->from_s + moment->to_s) / 2, figure->x.high);
}

static void draw_moment(const plots_measurement *self, plots_figure *figure,
                        const plots_moment *moment) {
    double at_s = middle_s(figure, moment);
    if (moment->has_reconnect) {
        plots_style style = {.colour = COLOUR_GREEN, .line = LINE_DASHED};
        plots_figure_vertical(figure, at_s, "First call after a reconnect", style);
    }
    if (moment->has_loss) {
        plots_style style = {.colour = COLOUR_VERMILLION, .mark = MARK_CROSS};
        plots_figure_mark(figure, (plots_xy){at_s, plots_axis_value(&figure->y, 0.98)}, style);
        plots_figure_legend(figure, self->is_writer ? "Messages missing" : "Unanswered call",
                            style);
    }
    if (!isnan(moment->min_ms)) {
        plots_figure_segment(
            figure, plots_figure_shift(figure, (plots_xy){at_s, moment->min_ms}, 0, -2),
            plots_figure_shift(figure, (plots_xy){at_s, moment->max_ms}, 0, 2), blue_line);
    }
}

/* A slow call that is alone in its moment is only a speck, so the slowest is marked. */
static void mark_longest(plots_figure *figure, const plots_moment *moment) {
    plots_style style = {.colour = COLOUR_BLUE, .mark = MARK_CIRCLE};
    plots_figure_mark(figure, (plots_xy){middle_s(figure, moment), moment->max_ms}, style);
    const char *time = plots_format_ms(figure->arena, moment->max_ms, ROUND_UP);
    plots_figure_legend(figure, text_join(figure->arena, "Longest, ", time, " ms"), style);
}

static void draw_timeline(const plots_measurement *self, plots_figure *figure) {
    figure->title = self->is_writer ? "Intervals over time" : "Round trips over time";
    figure->x = plots_axis_linear(figure->arena, "Time from the first packet (s)", 0,
                                  fmax(self->duration_s, 1e-3));
    double least_ms = NAN;
    double most_ms = NAN;
    const plots_moment *longest = NULL;
    for (size_t i = 0; i < self->moment_count; i++) {
        least_ms = fmin(least_ms, self->moments[i].min_ms);
        most_ms = fmax(most_ms, self->moments[i].max_ms);
        longest = self->moments[i].max_ms == most_ms ? &self->moments[i] : longest;
    }
    figure->y = time_axis(figure->arena, noun_of(self), least_ms, most_ms);
    plots_figure_begin(figure);
    for (size_t i = 0; i < self->moment_count; i++) {
        draw_moment(self, figure, &self->moments[i]);
    }
    if (longest != NULL) {
        mark_longest(figure, longest);
    }
    if (self->moment_count > 0) {
        double width_ms = (self->moments[0].to_s - self->moments[0].from_s) * 1000;
        plots_figure_note(figure,
                          "A stroke runs from the shortest to the longest time within %s ms.",
                          plots_format_ms(figure->arena, width_ms, ROUND_NEAREST));
    }
}

bool plots_write_measurements(const plots_measurement *measurements, size_t count,
                              const char *folder, base_error *error) {
    static const struct {
        const char *name;
        void (*draw)(const plots_measurement *self, plots_figure *figure);
        bool is_for_writers;
    } charts[] = {{"distribution", draw_distribution, true},
                  {"missed", draw_misses, false},
                  {"timeline", draw_timeline, true}};
    base_arena arena = {0};
    plots_gallery gallery = {.arena = &arena};
    for (const plots_measurement *self = measurements; self < measurements + count; self++) {
        for (size_t i = 0; i < sizeof charts / sizeof charts[0]; i++) {
            if (self->is_writer && !charts[i].is_for_writers) {
                continue;
            }
            plots_figure figure = {.arena = &arena, .subtitle = text_line(&arena, self->subtitle)};
            charts[i].draw(self, &figure);
            plots_gallery_add(&gallery, &figure,
                              text_join(&arena, charts[i].name, "-", self->name));
        }
    }
    bool is_written =
        plots_gallery_render(&gallery, error) && plots_gallery_write(&gallery, folder, error);
    arena_clear(&arena);
    return is_written;
}
