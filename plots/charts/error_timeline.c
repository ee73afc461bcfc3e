/* Tolerated and tripping errors over time: a figure for each limit, with a lane for each run. */
#include "plots/canvas/text_width.h"
#include "plots/charts/charts.h"
#include "plots/summary/format.h"

#include <inttypes.h>
#include <math.h>

/* More intervals than this would be too narrow to see. */
enum { INTERVALS_SHOWN = 25, LANE_PX = 54, LABEL_WIDTH_PX = 260 };

static const plots_style tolerated_style = {.colour = COLOUR_BLUE, .mark = MARK_CIRCLE};
static const plots_style tripped_style = {.colour = COLOUR_VERMILLION, .mark = MARK_TRIANGLE};
static const plots_style start_style = {.fill = 0xCFCFCF, .shape = SHAPE_BOX};
static const plots_style interval_style = {.fill = 0xFBE0C4, .shape = SHAPE_BOX};

typedef struct {
    plots_figure figure;
    double limit_s, end_s;
    plots_unit unit;
} drawing;

static void draw_interval(drawing *self, double from_s, double y, plots_style style,
                          double until_s) {
    double to_s = fmin(from_s + self->limit_s, until_s);
    if (from_s < to_s) {
        plots_figure_box(&self->figure, (plots_xy){from_s / self->unit.size, y - 0.33},
                         (plots_xy){to_s / self->unit.size, y + 0.33}, style);
    }
}

/* Marks where a lane's record stops short of the axis. */
static void draw_lane_end(drawing *self, double time_s, double y, const char *label,
                          plots_line line) {
    if (time_s < self->end_s) {
        plots_style style = {.colour = COLOUR_BLACK, .line = line};
        plots_figure_segment(&self->figure, (plots_xy){time_s / self->unit.size, y},
                             (plots_xy){self->figure.x.high, y}, style);
        plots_figure_legend(&self->figure, label, style);
    }
}

static void draw_lane(drawing *self, const plots_timeline *line, double y) {
    const results_detected *last = &line->errors[line->error_count - 1];
    double until_s = fmin(self->end_s, last->duration_s);
    for (const results_detected *error = line->errors; error <= last && error->time_s <= until_s;
         error++) {
        draw_interval(self, error->time_s, y, interval_style, until_s);
        plots_figure_mark(
            &self->figure,
            (plots_xy){error->time_s / self->unit.size, y + (error->tripped ? -0.15 : 0.15)},
            error->tripped ? tripped_style : tolerated_style);
    }
    draw_interval(self, last->first_enable_s, y, start_style, until_s);
    if (line->error_count < last->run_errors) {
        draw_lane_end(self, last->time_s, y, "Further errors were not stored", LINE_DOTTED);
    } else {
        draw_lane_end(self, last->duration_s, y, "The run had ended", LINE_LONG_DASH);
    }
}

static const char *lane_label(base_arena *arena, const plots_summary *summary,
                              const plots_timeline *line) {
    const char *label = plots_point_label(arena, &summary->points[line->result->point]);
    if (summary->connections.count > 1 || *label == '\0') {
        label = text_join(arena, label, ", ", text_line(arena, line->result->subject));
    }
    return text_format(arena, "%s (run %" PRId64 ")",
                       plots_text_shorten(arena, label, FONT_TICK_PX, LABEL_WIDTH_PX),
                       line->errors[0].run_id);
}

/* The time of its first error that trips, or else of its first error. */
static double key_error_s(const plots_timeline *line) {
    for (size_t i = 0; i < line->error_count; i++) {
        if (line->errors[i].tripped) {
            return line->errors[i].time_s;
        }
    }
    return line->errors[0].time_s;
}

static void note_cut(drawing *self, const plots_timeline *lines, size_t count, double longest_s) {
    size_t later_trips = 0;
    for (const plots_timeline *line = lines; line < lines + count; line++) {
        for (size_t i = 0; i < line->error_count; i++) {
            later_trips += line->errors[i].tripped && line->errors[i].time_s > self->end_s;
        }
    }
    plots_unit unit = plots_unit_for("s", longest_s);
    plots_figure_note(
        &self->figure,
        "Only the start of the runs is shown; the longest lasts %s %s. Stored errors "
        "that tripped later: %zu.",
        plots_format_number(self->figure.arena, round(10 * longest_s / unit.size) / 10), unit.name,
        later_trips);
}

static void set_axes(drawing *self, const plots_summary *summary, const plots_timeline *lines,
                     size_t count) {
    plots_figure *figure = &self->figure;
    double longest_s = 0;
    double first_error_s = INFINITY;
    figure->y = (plots_axis){.title = "", .low = 0.5 - (double)count, .high = 0.5};
    for (size_t i = count; i-- > 0;) {
        longest_s = fmax(longest_s, lines[i].errors[0].duration_s);
        first_error_s = fmin(first_error_s, key_error_s(&lines[i]));
        plots_axis_add_tick(figure->arena, &figure->y, -(double)i,
                            lane_label(figure->arena, summary, &lines[i]));
    }
    double wanted_s =
        fmin(longest_s, fmax(INTERVALS_SHOWN * self->limit_s, first_error_s + 2 * self->limit_s));
    self->unit = plots_unit_for("s", wanted_s);
    figure->x =
        plots_axis_linear(figure->arena, text_format(figure->arena, "Time (%s)", self->unit.name),
                          0, wanted_s / self->unit.size);
    self->end_s = figure->x.high * self->unit.size;
    if (self->end_s < longest_s) {
        note_cut(self, lines, count, longest_s);
    }
    figure->gridless = true;
    figure->panel_height_px = fmax(90, LANE_PX * (double)count);
}

static void add_plot(plots_gallery *gallery, const plots_timeline *lines, size_t count,
                     size_t number, size_t total) {
    base_arena *arena = gallery->arena;
    double limit_min = lines[0].result->error_interval_limit_min;
    drawing self = {.figure =
                        plots_study_figure(gallery, "Tolerated and tripping errors over time"),
                    .limit_s = limit_min * 60};
    plots_figure *figure = &self.figure;
    figure->subtitle =
        text_format(arena, "%s · SafetyErrorIntervalLimit: %g min", figure->subtitle, limit_min);
    set_axes(&self, gallery->summary, lines, count);
    plots_figure_begin(figure);
    plots_figure_legend(figure, "Tolerated", tolerated_style);
    plots_figure_legend(figure, "Tripped", tripped_style);
    plots_figure_legend(figure, "Interval after the start", start_style);
    plots_figure_legend(figure, "Interval after an error", interval_style);
    plots_figure_note(figure,
                      "Simulated. A lane is a point's first run with errors. A consumer that is "
                      "enabled again starts another interval, which is not shaded.");
    if (count == PLOTS_SUBJECT_CAP) {
        plots_figure_note(figure, "At most %d lanes are drawn: those with the most errors.",
                          PLOTS_SUBJECT_CAP);
    }
    for (size_t i = 0; i < count; i++) {
        draw_lane(&self, &lines[i], -(double)i);
    }
    figure->caption =
        "The consumer's start and every error open an interval of the limit's length. An "
        "error inside one trips the consumer, and an error outside is tolerated.";
    plots_gallery_add_nth(gallery, figure, "error-timeline", number, total);
}

/* The timelines from `first` on that share its limit. */
static size_t lane_count(const plots_summary *summary, size_t first) {
    const plots_timeline *lines = summary->timelines;
    size_t end = first + 1;
    while (end < summary->timeline_count && lines[end].result->error_interval_limit_min ==
                                                lines[first].result->error_interval_limit_min) {
        end++;
    }
    return end - first;
}

void plots_add_error_timelines(plots_gallery *gallery) {
    const plots_summary *summary = gallery->summary;
    size_t total = 0;
    for (size_t first = 0; first < summary->timeline_count; first += lane_count(summary, first)) {
        total++;
    }
    size_t number = 0;
    for (size_t first = 0; first < summary->timeline_count; first += lane_count(summary, first)) {
        add_plot(gallery, &summary->timelines[first], lane_count(summary, first), ++number, total);
    }
}
