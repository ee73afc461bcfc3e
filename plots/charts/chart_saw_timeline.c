/* The inputs, the link and the output of each saw in one run, on one time axis: from the start, and
 * enlarged around an emergency stop that reaches another saw. */
#include "plots/charts/application_charts.h"
#include "plots/charts/chart.h"
#include "plots/summary/format.h"
#include "plots/summary/text.h"
#include "results/read/select.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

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
} pulse;

typedef struct {
    base_arena *arena;
    const plots_summary *summary;
    int64_t run_id;
    uint32_t point;
    /* Every saw's record is whole up to here. */
    double end_s;
    text_list saws;
    /* By their start, and of the first SAW_CAP saws only. */
    pulse *pulses;
    size_t pulse_count;
    /* The first press that stopped another saw, and when that stood; negative if there is none. */
    double pressed_s, stopped_s;
} timeline;

typedef struct {
    /* What all runs have in common. */
    timeline blank;
    timeline runs[POINT_CAP];
    size_t count;
} timelines;

/* The axis shows times from `from_s` to `to_s`, counted from `zero_s` in `unit`. */
typedef struct {
    double from_s, to_s, zero_s;
    plots_unit unit;
} window;

static void take_run(void *context, results_row *row) {
    timelines *all = context;
    timeline run = all->blank;
    run.run_id = (int64_t)results_row_number(row, 0);
    run.point = (uint32_t)results_row_number(row, 1);
    if (run.point < run.summary->study.point_count && all->count++ < POINT_CAP) {
        all->runs[all->count - 1] = run;
    }
}

static void take_saw(void *context, results_row *row) {
    timeline *self = context;
    text_list_add(self->arena, &self->saws,
                  text_format(self->arena, "%s", results_row_text(row, 0)));
    self->end_s = fmin(self->end_s, results_row_number(row, 1));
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

static void take_pulse(void *context, results_row *row) {
    timeline *self = context;
    size_t saw = place_of(self, results_row_text(row, 0));
    for (const signal_look *look = looks; saw < SAW_CAP && look < looks + LOOKS; look++) {
        if (strcmp(look->name, results_row_text(row, 1)) == 0) {
            self->pulses = arena_grow(self->arena, self->pulses, self->pulse_count, sizeof(pulse));
            self->pulses[self->pulse_count++] =
                (pulse){saw, look, results_row_number(row, 2), results_row_number(row, 3)};
        }
    }
}

static void take_stop(void *context, results_row *row) {
    timeline *self = context;
    self->pressed_s = results_row_number(row, 0);
    self->stopped_s = results_row_number(row, 1);
}

static bool read_timeline(timeline *self, results_db *db, base_error *error) {
    const struct {
        const char *sql, *order;
        results_row_taker *take;
    } queries[] = {
        {"SELECT saw, timeline_end_s FROM saw_results", "position", take_saw},
        {"SELECT saw, signal, on_s, coalesce(off_s, 1e99) FROM saw_timeline", "on_s, position",
         take_pulse},
        {text_format(
             self->arena,
             "WITH drawn AS MATERIALIZED (SELECT * FROM saw_timeline WHERE run_id = %" PRId64
             " AND saw IN (SELECT saw FROM saw_results WHERE run_id = %" PRId64
             " ORDER BY position LIMIT %d))"
             " SELECT * FROM (SELECT p.on_s, r.off_s, run_id FROM saw_stops s"
             " JOIN drawn p USING (run_id) JOIN drawn r USING (run_id)"
             " WHERE s.saw != pressed_at AND p.saw = pressed_at AND p.signal IN ('stop_a', "
             "'stop_b')"
             " AND r.saw = s.saw AND r.signal = 'running' AND r.on_s <= p.on_s"
             " AND r.off_s BETWEEN p.on_s AND p.on_s + bound_ms / 1000)",
             self->run_id, self->run_id, SAW_CAP),
         "on_s, off_s DESC LIMIT 1", take_stop},
    };
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
        const char *sql = text_format(self->arena, "%s WHERE run_id = %" PRId64 " ORDER BY %s",
                                      queries[i].sql, self->run_id, queries[i].order);
        if (!results_select(db, sql, queries[i].take, self, error)) {
            return false;
        }
    }
    return true;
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

/* Leaves the panel open. */
static void draw_window(const timeline *self, const window *view, plots_figure *figure,
                        const char *axis_title) {
    const char *label = plots_point_label(self->arena, &self->summary->points[self->point]);
    figure->subtitle = text_format(self->arena, "%s%s%s · Run %" PRId64, figure->subtitle,
                                   *label != '\0' ? " · " : "", label, self->run_id);
    set_axes(self, view, figure, axis_title);
    plots_figure_begin(figure);
    plots_figure_begin_panel(figure);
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

static plots_exhibit draw_start(const timeline *self) {
    window view = {.to_s = self->end_s};
    if (self->pulse_count > PULSES_SHOWN && self->pulses[PULSES_SHOWN].on_s > 0) {
        view.to_s = fmin(view.to_s, self->pulses[PULSES_SHOWN].on_s);
    }
    view.unit = plots_unit_for("s", view.to_s);
    plots_figure figure = plots_study_figure(self->arena, self->summary, "Inputs, links and saws");
    draw_window(self, &view, &figure, "Time");
    plots_figure_end_panel(&figure);
    if (view.to_s < self->end_s) {
        plots_figure_note(&figure, "Only the start of the run is shown.");
    }
    return (plots_exhibit){.picture = plots_figure_end(&figure),
                           .caption = "The script's inputs, what each saw's consumer delivers, and "
                                      "what the safety CPU puts out, in a point's first run, or "
                                      "its first with a missed press."};
}

static plots_exhibit draw_stop(const timeline *self) {
    double took_s = self->stopped_s - self->pressed_s;
    double margin_s = fmax(took_s, 1e-3) / 4;
    const window view = {fmax(0, self->pressed_s - margin_s),
                         fmin(self->end_s, self->stopped_s + margin_s),
                         self->pressed_s,
                         {"ms", 1e-3}};
    plots_figure figure =
        plots_study_figure(self->arena, self->summary, "One emergency stop reaches the other saw");
    draw_window(self, &view, &figure, "Time since the press");
    double x = x_of(&view, self->stopped_s);
    plots_figure_segment(&figure, (plots_xy){x, figure.y.low}, (plots_xy){x, figure.y.high},
                         plots_timeout_style);
    plots_figure_end_panel(&figure);
    plots_figure_legend(&figure,
                        text_format(self->arena, "The other saw is off after %s ms",
                                    plots_format_ms(self->arena, 1e3 * took_s, ROUND_UP)),
                        plots_timeout_style);
    return (plots_exhibit){.picture = plots_figure_end(&figure),
                           .caption = "The run's first press that stopped another saw. It is an "
                                      "example, and not the slowest."};
}

bool plots_add_saw_timelines(base_arena *arena, const plots_summary *summary, results_db *db,
                             plots_gallery *gallery, base_error *error) {
    /* Among points, and among a point's runs, those with a missed press come first. */
    static const char sql[] =
        "SELECT run_id, point, min(replication - 1e10 * (missed > 0)) FROM runs"
        " JOIN saw_stops USING (run_id) GROUP BY point"
        " ORDER BY sum(missed) > 0 DESC, point";
    timelines all = {.blank = {arena, summary, .end_s = INFINITY, .pressed_s = -1}};
    if (!results_select(db, sql, take_run, &all, error)) {
        return false;
    }
    size_t shown = all.count < POINT_CAP ? all.count : POINT_CAP;
    for (size_t i = 0; i < shown; i++) {
        timeline *run = &all.runs[i];
        if (!read_timeline(run, db, error)) {
            return false;
        }
        plots_gallery_add(arena, gallery, draw_start(run), "saw-timeline", i + 1, shown);
        if (run->pressed_s >= 0 && run->stopped_s <= run->end_s) {
            plots_gallery_add(arena, gallery, draw_stop(run), "saw-stop", i + 1, shown);
        }
    }
    if (shown < all.count) {
        text_list_add(
            arena, &gallery->notices,
            text_format(arena, "The saws' timelines show %zu of %zu points.", shown, all.count));
    }
    return true;
}
