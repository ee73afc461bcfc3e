/* The inputs, the link and the output of each saw in one run, on one time axis: from the start, and
 * enlarged around an emergency stop that reaches another saw. */
#include "plots/canvas/text_width.h"
#include "plots/charts/charts.h"
#include "plots/summary/format.h"
#include "results/tables/saw_tables.h"
#include "sim_core/base/sorting.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { POINT_CAP = 4, SAW_CAP = 4, PULSES_SHOWN = 48, LANE_PX = 26, LABEL_WIDTH_PX = 130 };

typedef enum { BUTTON, STOP, CURTAIN, MODE, LINK, STATE, OUTPUT, LANES } lane;

static const char *const lane_names[LANES] = {
    "button", "emergency stop", "light curtain", "mode", "link", "state", "saw"};

/* Two signals of a lane take its upper and its lower half, so that they differ in grey too. */
typedef struct {
    const char *name, *legend;
    lane place;
    enum { WHOLE, UPPER, LOWER } part;
    uint32_t colour;
} signal_look;

static const char open_legend[] = "Channel open (A above B)";
static const signal_look looks[] = {
    {"button", "Pressed", BUTTON, WHOLE, COLOUR_BLUE},
    {"stop_a", open_legend, STOP, UPPER, COLOUR_VERMILLION},
    {"stop_b", open_legend, STOP, LOWER, COLOUR_VERMILLION},
    {"curtain_a", open_legend, CURTAIN, UPPER, COLOUR_VERMILLION},
    {"curtain_b", open_legend, CURTAIN, LOWER, COLOUR_VERMILLION},
    {"manual", "Manual", MODE, UPPER, COLOUR_SKY},
    {"mode_invalid", "Invalid", MODE, LOWER, COLOUR_PALE},
    {"remote_stop", "Other stop received", LINK, UPPER, COLOUR_PURPLE},
    {"fail_safe", "Fail-safe values", LINK, LOWER, COLOUR_GREY},
    {"needs_ack", "Needs acknowledging", STATE, UPPER, COLOUR_ORANGE},
    {"no_power", "No power", STATE, LOWER, COLOUR_BLACK},
    {"running", "Running", OUTPUT, WHOLE, COLOUR_GREEN},
};
enum { LOOKS = sizeof looks / sizeof *looks };

typedef struct {
    size_t saw;
    const signal_look *look;
    double on_s, off_s;
    size_t position;
} pulse;

typedef struct {
    base_arena *arena;
    plots_gallery *gallery;
    int64_t run_id;
    uint32_t point;
    /* Every saw's record is whole up to here. */
    double end_s;
    text_list saws;
    /* By their start, and of the first SAW_CAP saws only. */
    pulse *pulses;
    size_t pulse_count;
    /* The first press that stopped another saw, and when that stood; infinite if there is none. */
    double pressed_s, stopped_s;
} timeline;

/* The axis shows times from `from_s` to `to_s`, counted from `zero_s` in `unit`. */
typedef struct {
    double from_s, to_s, zero_s;
    plots_unit unit;
} window;

static void take_saw(void *context, const results_origin *origin, const void *row) {
    (void)origin;
    timeline *self = context;
    const results_saw *saw = row;
    text_list_add(self->arena, &self->saws, text_format(self->arena, "%s", saw->saw));
    self->end_s = fmin(self->end_s, saw->timeline_end_s);
}

/* SAW_CAP for one that is not drawn. */
static size_t place_of(const timeline *self, const char *saw) {
    for (size_t i = 0; i < SAW_CAP && i < self->saws.count; i++) {
        if (strcmp(self->saws.items[i], saw) == 0) {
            return i;
        }
    }
    return SAW_CAP;
}

static void take_pulse(void *context, const results_origin *origin, const void *row) {
    timeline *self = context;
    const results_saw_pulse *on = row;
    size_t saw = place_of(self, on->saw);
    for (const signal_look *look = looks; saw < SAW_CAP && look < looks + LOOKS; look++) {
        if (strcmp(look->name, on->signal) == 0) {
            self->pulses = arena_grow(self->arena, self->pulses, self->pulse_count, sizeof(pulse));
            self->pulses[self->pulse_count++] =
                (pulse){saw, look, on->on_s, fmin(on->off_s, INFINITY), origin->position};
        }
    }
}

static int by_start(const void *left, const void *right) {
    const pulse *a = left;
    const pulse *b = right;
    return a->on_s != b->on_s ? SORT_ORDER(a->on_s, b->on_s) : SORT_ORDER(a->position, b->position);
}

/* Looks for a press that the other saw's output followed within the bound. Of two stops by one
 * press, the slower is kept. */
static void take_stop(void *context, const results_origin *origin, const void *row) {
    (void)origin;
    timeline *self = context;
    const results_saw_stop *stop = row;
    size_t pressed_at = place_of(self, stop->pressed_at), saw = place_of(self, stop->saw);
    for (size_t i = 0; saw != pressed_at && i < self->pulse_count; i++) {
        const pulse *press = &self->pulses[i];
        if (press->saw != pressed_at || press->look->place != STOP ||
            press->on_s > self->pressed_s) {
            continue;
        }
        for (const pulse *run = self->pulses; run < self->pulses + self->pulse_count; run++) {
            if (run->saw == saw && run->look->place == OUTPUT && run->on_s <= press->on_s &&
                run->off_s >= press->on_s && run->off_s <= press->on_s + stop->bound_ms / 1000 &&
                (press->on_s < self->pressed_s || run->off_s > self->stopped_s)) {
                self->pressed_s = press->on_s;
                self->stopped_s = run->off_s;
            }
        }
    }
}

static bool read_rows(timeline *self, const results_table *table, results_taker *take) {
    return plots_gallery_read(self->gallery,
                              (results_query){.table = table, .run_id = self->run_id}, take, self);
}

static bool read_timeline(timeline *self) {
    if (!read_rows(self, &results_saw_table, take_saw) ||
        !read_rows(self, &results_saw_pulse_table, take_pulse)) {
        return false;
    }
    if (self->pulse_count > 0) {
        qsort(self->pulses, self->pulse_count, sizeof *self->pulses, by_start);
    }
    return read_rows(self, &results_saw_stop_table, take_stop);
}

/* An empty lane parts the saws. */
static double lane_y(size_t saw, lane place) {
    return -(double)(saw * (LANES + 1) + place);
}

static double x_of(const window *view, double time_s) {
    return (fmin(fmax(time_s, view->from_s), view->to_s) - view->zero_s) / view->unit.size;
}

static void set_axes(const timeline *self, const window *view, plots_figure *figure,
                     const char *title) {
    base_arena *arena = self->arena;
    size_t saws = self->saws.count < SAW_CAP ? self->saws.count : SAW_CAP;
    figure->x = plots_axis_linear(arena, text_format(arena, "%s (%s)", title, view->unit.name),
                                  x_of(view, view->from_s), x_of(view, view->to_s));
    /* The axis must not reach past what is drawn, where an empty lane would be a claim. */
    figure->x.low = x_of(view, view->from_s);
    figure->x.high = x_of(view, view->to_s);
    figure->y = (plots_axis){.title = "", .low = lane_y(saws - 1, OUTPUT) - 0.7, .high = 0.7};
    for (size_t saw = saws; saw-- > 0;) {
        const char *name = plots_text_shorten(arena, text_line(arena, self->saws.items[saw]),
                                              FONT_TICK_PX, LABEL_WIDTH_PX);
        for (size_t place = LANES; place-- > 0;) {
            plots_axis_add_tick(arena, &figure->y, lane_y(saw, (lane)place),
                                text_join(arena, name, ": ", lane_names[place]));
        }
    }
    figure->panel_height_px = LANE_PX * (figure->y.high - figure->y.low);
}

static void draw_pulse(plots_figure *figure, const window *view, const pulse *on) {
    const signal_look *look = on->look;
    const plots_style style = {.fill = look->colour, .shape = SHAPE_BOX};
    double y = lane_y(on->saw, look->place);
    plots_xy from = {x_of(view, on->on_s), y + (look->part == UPPER ? 0.03 : -0.38)};
    plots_xy to = {x_of(view, on->off_s), y + (look->part == LOWER ? -0.03 : 0.38)};
    /* However short it is, it shows. */
    to.x = fmax(to.x, plots_figure_shift(figure, from, 1.5, 0).x);
    plots_figure_box(figure, from, to, style);
    plots_figure_legend(figure, look->legend, style);
}

static void draw_window(const timeline *self, const window *view, plots_figure *figure,
                        const char *axis_title) {
    const char *label =
        plots_point_label(self->arena, &self->gallery->summary->points[self->point]);
    figure->subtitle = text_format(self->arena, "%s%s%s · Run %" PRId64, figure->subtitle,
                                   *label != '\0' ? " · " : "", label, self->run_id);
    set_axes(self, view, figure, axis_title);
    plots_figure_begin(figure);
    for (const pulse *on = self->pulses; on < self->pulses + self->pulse_count; on++) {
        if (on->on_s < view->to_s && on->off_s > view->from_s) {
            draw_pulse(figure, view, on);
        }
    }
    plots_figure_note(figure, "Simulated. An empty lane is at rest: released, clear, automatic, "
                              "and on the link, process values that let the saw run.");
    if (self->saws.count > SAW_CAP) {
        plots_figure_note(figure, "Only the first %d of %zu saws are drawn.", SAW_CAP,
                          self->saws.count);
    }
}

static void add_start(const timeline *self, size_t number, size_t total) {
    window view = {.to_s = self->end_s};
    if (self->pulse_count > PULSES_SHOWN && self->pulses[PULSES_SHOWN].on_s > 0) {
        view.to_s = fmin(view.to_s, self->pulses[PULSES_SHOWN].on_s);
    }
    view.unit = plots_unit_for("s", view.to_s);
    plots_figure figure = plots_study_figure(self->gallery, "Inputs, links and saws");
    draw_window(self, &view, &figure, "Time");
    if (view.to_s < self->end_s) {
        plots_figure_note(&figure, "Only the start of the run is shown.");
    }
    figure.caption = "The script's inputs, what each saw's consumer delivers, and "
                     "what the safety CPU puts out, in a point's first run, or "
                     "its first with a missed press.";
    plots_gallery_add_nth(self->gallery, &figure, "saw-timeline", number, total);
}

static void add_stop(const timeline *self, size_t number, size_t total) {
    double took_s = self->stopped_s - self->pressed_s;
    double margin_s = fmax(took_s, 1e-3) / 4;
    const window view = {fmax(0, self->pressed_s - margin_s),
                         fmin(self->end_s, self->stopped_s + margin_s),
                         self->pressed_s,
                         {"ms", 1e-3}};
    plots_figure figure =
        plots_study_figure(self->gallery, "One emergency stop reaches the other saw");
    draw_window(self, &view, &figure, "Time since the press");
    plots_figure_vertical(&figure, x_of(&view, self->stopped_s),
                          text_format(self->arena, "The other saw is off after %s ms",
                                      plots_format_ms(self->arena, 1e3 * took_s, ROUND_UP)),
                          plots_limit_style);
    figure.caption = "The run's first press that stopped another saw. It is an "
                     "example, and not the slowest.";
    plots_gallery_add_nth(self->gallery, &figure, "saw-stop", number, total);
}

/* The run that is shown for a point: its first with a missed press, or else its first. */
typedef struct {
    int64_t run_id;
    bool has_missed_press;
} choice;

static void choose_run(void *context, const results_origin *origin, const void *row) {
    choice *chosen = &((choice *)context)[origin->point];
    bool has_missed_press = ((const results_saw_stop *)row)->missed > 0;
    if (chosen->run_id == 0 || (has_missed_press && !chosen->has_missed_press)) {
        *chosen = (choice){origin->run_id, has_missed_press};
    }
}

void plots_add_saw_timelines(plots_gallery *gallery) {
    uint32_t point_count = gallery->summary->study.point_count;
    choice *choices = arena_alloc(gallery->arena, point_count, sizeof *choices);
    if (!plots_gallery_read(gallery, (results_query){.table = &results_saw_stop_table}, choose_run,
                            choices)) {
        return;
    }
    /* The points with a missed press come first. */
    uint32_t points[POINT_CAP];
    size_t count = 0;
    for (int missed = 1; missed >= 0; missed--) {
        for (uint32_t point = 0; point < point_count; point++) {
            if (choices[point].run_id != 0 && choices[point].has_missed_press == missed &&
                count++ < POINT_CAP) {
                points[count - 1] = point;
            }
        }
    }
    size_t shown = count < POINT_CAP ? count : POINT_CAP;
    for (size_t i = 0; i < shown; i++) {
        timeline run = {gallery->arena, gallery,           choices[points[i]].run_id,
                        points[i],      .end_s = INFINITY, .pressed_s = INFINITY};
        if (!read_timeline(&run)) {
            return;
        }
        add_start(&run, i + 1, shown);
        if (isfinite(run.pressed_s) && run.stopped_s <= run.end_s) {
            add_stop(&run, i + 1, shown);
        }
    }
    if (shown < count) {
        plots_gallery_notice(gallery, "The saws' timelines show %zu of %zu points.", shown, count);
    }
}
