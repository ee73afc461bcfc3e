/* The share of round trips, or of demands, that took longer than a given time. */
#include "plots/charts/charts.h"
#include "plots/summary/format.h"
#include "plots/templates/tail_curve.h"

#include <inttypes.h>
#include <math.h>

/* One result's times. */
typedef struct {
    plots_times times;
    /* What the times are held against. */
    double limit_ms;
} tail;

/* What the two charts differ in. */
typedef struct {
    tail (*tail_of)(const plots_result *result);
    const char *title, *time, *share_title, *plural;
    const char *endless_label, *limit_label, *limit_noun, *note;
    bool may_be_logarithmic;
} tail_kind;

typedef struct {
    const plots_sheet *sheet;
    plots_figure *figure;
    const tail_kind *kind;
} drawing;

static tail tail_at(const drawing *self, size_t series, size_t panel) {
    const plots_result *result = plots_sheet_result(self->sheet, series, panel);
    return result == NULL ? (tail){.limit_ms = NAN} : self->kind->tail_of(result);
}

static const char *setting_at(const drawing *self, size_t series, size_t panel) {
    base_arena *arena = self->figure->arena;
    const char *setting = plots_span_setting(arena, &self->sheet->major, series);
    return self->sheet->minor.count > 1
               ? text_join(arena, setting, " with ",
                           plots_span_setting(arena, &self->sheet->minor, panel))
               : setting;
}

static void set_axes(const drawing *self) {
    plots_figure *figure = self->figure;
    size_t series_count = self->sheet->major.count;
    double least_ms = NAN;
    double most_ms = NAN;
    double most_count = 1;
    for (size_t i = 0; i < series_count * self->sheet->minor.count; i++) {
        tail seen = tail_at(self, i % series_count, i / series_count);
        plots_times times = seen.times;
        most_count = fmax(most_count, (double)times.count);
        least_ms = fmin(least_ms, seen.limit_ms);
        most_ms = fmax(most_ms, seen.limit_ms);
        if (times.step_count > 0) {
            least_ms = fmin(least_ms, times.steps[0].time_ms);
            most_ms = fmax(most_ms, times.steps[times.step_count - 1].time_ms);
        }
    }
    if (!(least_ms > 0)) {
        least_ms = 0;
        most_ms = fmax(most_ms, 1);
    }
    /* The room on the right is for the arrow of those that have no time. */
    if (self->kind->may_be_logarithmic && least_ms > 0 && most_ms > 8 * least_ms) {
        figure->x = plots_axis_logarithmic(
            figure->arena, text_join(figure->arena, self->kind->time, " ", "(ms, log scale)"),
            least_ms * 0.9, most_ms * pow(most_ms / least_ms, 0.12));
    } else {
        double room_ms = 0.12 * fmax(most_ms - least_ms, 0.1 * most_ms);
        figure->x = plots_axis_linear(figure->arena,
                                      text_join(figure->arena, self->kind->time, " ", "(ms)"),
                                      fmax(0, least_ms - room_ms / 4), most_ms + room_ms);
    }
    figure->y = plots_tail_axis(figure->arena, self->kind->share_title, most_count);
}

static bool is_empty_throughout(const drawing *self, size_t series) {
    bool empty = true;
    for (size_t panel = 0; empty && panel < self->sheet->minor.count; panel++) {
        empty = plots_sheet_result(self->sheet, series, panel) != NULL &&
                tail_at(self, series, panel).times.count == 0;
    }
    return empty;
}

static void draw_series(const drawing *self, size_t series, size_t panel) {
    const plots_sheet *sheet = self->sheet;
    plots_figure *figure = self->figure;
    plots_times times = tail_at(self, series, panel).times;
    plots_style style = plots_series_style(series);
    if (times.count == 0 && sheet->minor.count > 1 && is_empty_throughout(self, series)) {
        plots_figure_note(figure, "No %s, so no curve in any panel, for %s.", self->kind->plural,
                          plots_span_setting(figure->arena, &sheet->major, series));
        return;
    }
    if (times.count == 0) {
        plots_figure_note(figure, "No %s, so no curve, for %s.",
                          plots_sheet_result(sheet, series, panel) == NULL ? "runs"
                                                                           : self->kind->plural,
                          setting_at(self, series, panel));
        return;
    }
    plots_xy end = plots_draw_tail(figure, &times, style);
    if (times.step_count > 0) {
        plots_figure_mark(figure, end, style);
    }
    if (times.endless > 0) {
        plots_xy edge = {figure->x.high, end.y};
        plots_figure_mark(figure, plots_figure_shift(figure, edge, -ARROW_LENGTH_PX, 0),
                          (plots_style){.colour = style.colour, .shape = SHAPE_ARROW_RIGHT});
        plots_figure_legend(figure, self->kind->endless_label,
                            (plots_style){.colour = COLOUR_GREY, .shape = SHAPE_ARROW_RIGHT});
    }
}

/* One black line if the panel's series share a limit; otherwise each has its own, with its mark. */
static void draw_limits(const drawing *self, size_t panel) {
    plots_figure *figure = self->figure;
    double least_ms = NAN;
    double most_ms = NAN;
    for (size_t series = 0; series < self->sheet->major.count; series++) {
        least_ms = fmin(least_ms, tail_at(self, series, panel).limit_ms);
        most_ms = fmax(most_ms, tail_at(self, series, panel).limit_ms);
    }
    for (size_t series = 0; least_ms < most_ms && series < self->sheet->major.count; series++) {
        plots_xy foot = {tail_at(self, series, panel).limit_ms, figure->y.low};
        if (!isnan(foot.x)) {
            plots_style style = plots_series_style(series);
            style.open = true;
            plots_figure_mark(figure, plots_figure_shift(figure, foot, 0, 8 + 11 * (double)series),
                              style);
            plots_figure_vertical(
                figure, foot.x, NULL,
                (plots_style){.colour = style.colour, .line = LINE_DASHED, .thin = true});
            plots_figure_note(figure, "An upright line with an open mark is the %s of that series.",
                              self->kind->limit_noun);
        }
    }
    if (least_ms == most_ms) {
        plots_figure_vertical(figure, most_ms, self->kind->limit_label, plots_limit_style);
    }
}

static void draw(const drawing *self) {
    const plots_sheet *sheet = self->sheet;
    plots_figure *figure = self->figure;
    figure->title = self->kind->title;
    if (sheet->major.count == 1) {
        figure->subtitle = text_join(figure->arena, figure->subtitle, " · ",
                                     plots_span_setting(figure->arena, &sheet->major, 0));
    }
    set_axes(self);
    plots_chart_panels(sheet, figure);
    plots_figure_begin(figure);
    plots_series_legend(figure, &sheet->major);
    plots_figure_note(figure, "%s Times are the upper edges of the histogram's bins.",
                      self->kind->note);
    if (sheet->major.count > 1) {
        plots_figure_note(figure, "Curves that agree lie on top of each other.");
    }
    for (size_t panel = 0; panel < sheet->minor.count; panel++) {
        plots_figure_begin_panel(figure);
        draw_limits(self, panel);
        for (size_t series = 0; series < sheet->major.count; series++) {
            draw_series(self, series, panel);
        }
    }
}

static tail round_trips_of(const plots_result *result) {
    return (tail){{result->tail, result->tail_count, result->rtt_count + result->unanswered,
                   result->unanswered},
                  result->timeout_ms};
}

static void draw_round_trips(const plots_sheet *sheet, plots_figure *figure) {
    static const tail_kind kind = {
        .tail_of = round_trips_of,
        .title = "Tail of the round-trip distribution",
        .time = "Round trip",
        .share_title = "Requests that took longer (%, log scale)",
        .plural = "round trips",
        .endless_label = "Unanswered when the run ended: counted as longer than anything seen",
        .limit_label = "Timeout",
        .limit_noun = "timeout",
        .note = "A mark shows the longest round trip seen; longer ones are not ruled out.",
        .may_be_logarithmic = true,
    };
    draw(&(drawing){sheet, figure, &kind});
}

static bool has_ended_demands(const plots_result *result) {
    return result->response_tail_count > 0 || result->demands_missed > 0;
}

static tail response_times_of(const plots_result *result) {
    if (!has_ended_demands(result)) {
        return (tail){.limit_ms = NAN};
    }
    return (tail){{result->response_tail, result->response_tail_count, result->demands,
                   result->demands_missed},
                  result->sfrt_bound_ms};
}

static void note_demands(const drawing *self) {
    size_t series_count = self->sheet->major.count;
    plots_figure *figure = self->figure;
    uint64_t demands = 0;
    uint64_t missed = 0;
    for (size_t i = 0; i < series_count * self->sheet->minor.count; i++) {
        const plots_result *result = self->sheet->results[i];
        if (result == NULL) {
            continue;
        }
        demands += result->demands;
        missed += result->demands_missed;
        const char *setting = setting_at(self, i % series_count, i / series_count);
        if (result->demands_missed > 0) {
            plots_figure_note(figure, "MISSED: %" PRIu64 " of %" PRIu64 " demands for %s.",
                              result->demands_missed, result->demands, setting);
        }
        if (result->runs_past_bound > 0) {
            plots_figure_note(figure, "ABOVE THE BOUND: up to %s ms for %s.",
                              plots_format_ms(figure->arena, result->response_max_ms, ROUND_UP),
                              setting);
        }
    }
    figure->subtitle = text_format(figure->arena, "%s · Missed: %" PRIu64 " of %" PRIu64 " demands",
                                   figure->subtitle, missed, demands);
}

static void draw_response_times(const plots_sheet *sheet, plots_figure *figure) {
    static const tail_kind kind = {
        .tail_of = response_times_of,
        .title = "Response time of demands",
        .time = "Response time",
        .share_title = "Demands that took longer (%, log scale)",
        .plural = "demands",
        .endless_label = "Missed: counted as longer than anything seen",
        .limit_label = "Bound: 2 × timeout + the consumer's longest cycle",
        .limit_noun = "bound",
        .note = "A mark shows the longest response time seen: design with the bound instead. A "
                "demand that meets fail-safe values is answered at once, so read this beside the "
                "availability.",
    };
    const drawing self = {sheet, figure, &kind};
    note_demands(&self);
    draw(&self);
}

static bool shows_demands(const plots_sheet *sheet) {
    return plots_sheet_has(sheet, has_ended_demands);
}

#define TAIL_LAYOUT                                                                                \
    .major = {{KEY_LOAD, KEY_OTHER, KEY_SUBJECT}, KEY_ROLES - 1, SERIES_CAP, SERIES_CAP},          \
    .minor = {{KEY_TIMEOUT, KEY_LOAD, KEY_OTHER, KEY_SUBJECT},                                     \
              KEY_ROLES,                                                                           \
              FIGURE_PANEL_CAP,                                                                    \
              FIGURE_PANEL_CAP}

const plots_sweep_chart plots_tail_chart = {
    .name = "round-trip-tail",
    .caption = "For each time, the share of requests that took longer, over all of a point's "
               "replications. The watchdog also counts the wait for the consumer's next scan, so "
               "the timeout rate can be higher than the curve at the timeout.",
    TAIL_LAYOUT,
    .draw = draw_round_trips,
    .shows = plots_round_trips_vary,
};

const plots_sweep_chart plots_response_time_chart = {
    .name = "response-time",
    .caption = "For each time, the share of demands that took longer to get from the provider's "
               "input to the consumer's output, over all of a point's replications. Fail-safe "
               "values end a response time too, which is why loss cannot push it past the bound.",
    TAIL_LAYOUT,
    .draw = draw_response_times,
    .shows = shows_demands,
};
