/* A requirement's estimate and bound against the sweep, with its target. */
#include "plots/charts/charts.h"
#include "plots/summary/cases.h"
#include "plots/summary/format.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* By outcome. */
static const plots_style bound_styles[] = {{.colour = COLOUR_GREEN, .mark = MARK_CIRCLE},
                                           {.colour = COLOUR_ORANGE, .mark = MARK_DIAMOND},
                                           {.colour = COLOUR_VERMILLION, .mark = MARK_SQUARE}};

/* The functions that have the requirement, as a group that a sweep can be cut from. */
typedef struct {
    base_arena *arena;
    const results_requirement *requirement;
    const results_requirement_chart *chart;
    plots_group group;
    /* One for each of the group's results. */
    results_verdict *verdicts;
    /* Of the axis. It is the unit of the worst function's target. */
    results_unit unit;
} subjects;

typedef struct {
    const plots_case *function;
    double severity;
} candidate;

static int worst_first(const void *left, const void *right) {
    const candidate *a = left;
    const candidate *b = right;
    return a->severity != b->severity ? SORT_ORDER(b->severity, a->severity)
                                      : SORT_ORDER(a->function, b->function);
}

static const candidate *rank_functions(base_arena *arena, const plots_cases *cases, size_t rank) {
    candidate *ranked = arena_alloc(arena, cases->count, sizeof *ranked);
    for (size_t i = 0; i < cases->count; i++) {
        const plots_verdicts *list = &cases->items[i].of[rank];
        ranked[i].function = &cases->items[i];
        for (size_t v = 0; v < list->count; v++) {
            ranked[i].severity = fmax(ranked[i].severity, plots_severity(&list->items[v].row));
        }
    }
    qsort(ranked, cases->count, sizeof *ranked, worst_first);
    return ranked;
}

static subjects subjects_of(base_arena *arena, const plots_summary *summary,
                            const plots_cases *cases, size_t rank) {
    size_t points = summary->study.point_count;
    size_t room = cases->count < PLOTS_SUBJECT_CAP ? cases->count : PLOTS_SUBJECT_CAP;
    subjects self = {.arena = arena,
                     .requirement = cases->requirements[rank],
                     .chart = &cases->requirements[rank]->chart,
                     .group = {arena_alloc(arena, cases->count, sizeof(char *)), 0,
                               arena_alloc(arena, room * points, sizeof(plots_result))},
                     .verdicts = arena_alloc(arena, room * points, sizeof(results_verdict))};
    const candidate *ranked = rank_functions(arena, cases, rank);
    for (size_t i = 0; i < cases->count; i++) {
        const plots_case *function = ranked[i].function;
        const plots_verdicts *list = &function->of[rank];
        if (list->count == 0) {
            continue;
        }
        if (self.group.count == 0) {
            self.unit = list->items[0].row.unit;
        }
        for (size_t v = 0; self.group.count < room && v < list->count; v++) {
            const results_verdict *row = &list->items[v].row;
            size_t at = self.group.count * points + row->point;
            self.verdicts[at] = *row;
            self.group.results[at] = (plots_result){
                .point = row->point, .runs = row->runs, .severity = plots_severity(row)};
        }
        self.group.names[self.group.count++] = function->function;
    }
    return self;
}

static const results_verdict *verdict_of(const subjects *self, const plots_result *result) {
    return result == NULL ? NULL : &self->verdicts[result - self->group.results];
}

/* NAN for a figure that the axis has no place for. */
static double height_of(const subjects *self, double figure) {
    double y = results_shortfall(self->requirement, figure) / self->unit.size;
    return y > 0 && isfinite(y) ? y : (double)NAN;
}

/* Such as "per day" for "/d". */
static const char *unit_in_words(const subjects *self) {
    static const char *const words[][2] = {{"/s", "per second"},
                                           {"/min", "per minute"},
                                           {"/h", "per hour"},
                                           {"/d", "per day"},
                                           {"/y", "per year"}};
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (strcmp(self->unit.name, words[i][0]) == 0) {
            return words[i][1];
        }
    }
    return self->unit.name;
}

static plots_axis height_axis(const subjects *self, const plots_sheet *sheet) {
    double least = NAN;
    double most = NAN;
    for (size_t i = 0; i < sheet->present_count; i++) {
        const results_verdict *verdict = verdict_of(self, sheet->present[i]);
        for (size_t k = 0; k < 3; k++) {
            const double figures[] = {verdict->target, verdict->estimate, verdict->bound};
            least = fmin(least, height_of(self, figures[k]));
            most = fmax(most, height_of(self, figures[k]));
        }
    }
    least = isnan(least) ? 1 : least;
    most = isnan(most) ? 1 : most;
    double room = fmax(2, pow(most / least, 0.05));
    bool is_linear = self->chart->is_linear;
    const char *title = text_format(self->arena, "%s (%s%s)", self->chart->quantity,
                                    unit_in_words(self), is_linear ? "" : ", log scale");
    return is_linear ? plots_axis_linear(self->arena, title, 0, 1.05 * most)
                     : plots_axis_logarithmic(self->arena, title, least / room, most * room);
}

static void write_gap(plots_figure *figure, double x, const char *text, uint32_t colour) {
    plots_figure_text(figure, plots_figure_shift(figure, (plots_xy){x, figure->y.high}, 0, -6),
                      text, (plots_font){FONT_SMALL_PX, colour, ALIGN_RIGHT, true});
}

static void draw_verdict(const subjects *self, plots_figure *figure, double x,
                         const results_verdict *verdict) {
    const char *outcome = results_outcome_name(verdict->verdict);
    plots_style style = bound_styles[verdict->verdict];
    plots_xy estimate = {x, height_of(self, verdict->estimate)};
    plots_xy bound = {x, height_of(self, verdict->bound)};
    if (isnan(bound.y)) {
        write_gap(figure, x, text_format(self->arena, "%s: no bound", outcome), style.colour);
    } else {
        plots_figure_mark(figure, bound, style);
    }
    if (!isnan(estimate.y)) {
        plots_figure_mark(figure, estimate, (plots_style){.mark = MARK_CROSS});
    }
    if (!isnan(estimate.y) && !isnan(bound.y)) {
        plots_figure_segment(figure, estimate, bound, (plots_style){.colour = style.colour});
    }
    if (verdict->confidence > 0) {
        plots_figure_note(figure, "Simulated. Each bound is one-sided, at %s confidence by itself.",
                          plots_format_percent(self->arena, verdict->confidence));
    }
    if (verdict->verdict != RESULTS_PASS && bound.y <= height_of(self, verdict->target)) {
        plots_figure_note(figure,
                          "Some bounds meet the target and are no pass; the report says why.");
    }
}

/* The target is a step for each level, since it may be swept or differ between functions. */
static void draw_panel(const subjects *self, const plots_sheet *sheet, plots_figure *figure,
                       size_t panel) {
    size_t count = sheet->major.count;
    plots_xy *target = arena_alloc(self->arena, 2 * count, sizeof *target);
    const plots_tick *ticks = figure->x.ticks;
    plots_figure_begin_panel(figure);
    for (size_t i = 0; i < count; i++) {
        const results_verdict *verdict = verdict_of(self, plots_sheet_result(sheet, i, panel));
        double y = verdict == NULL ? (double)NAN : height_of(self, verdict->target);
        target[2 * i] = (plots_xy){i == 0 ? figure->x.low : target[2 * i - 1].x, y};
        target[2 * i + 1] =
            (plots_xy){i + 1 == count ? figure->x.high : (ticks[i].at + ticks[i + 1].at) / 2, y};
        if (verdict == NULL) {
            write_gap(figure, ticks[i].at, "no runs", COLOUR_GREY);
        } else {
            draw_verdict(self, figure, ticks[i].at, verdict);
        }
    }
    plots_figure_curve(figure, target, 2 * count, plots_limit_style);
}

/* With its height if it has only one, since a log axis is hard to read between its labels. */
static const char *target_label(const subjects *self, const plots_sheet *sheet) {
    double least = NAN;
    double most = NAN;
    for (size_t i = 0; i < sheet->present_count; i++) {
        double target = height_of(self, verdict_of(self, sheet->present[i])->target);
        least = fmin(least, target);
        most = fmax(most, target);
    }
    return least == most ? text_format(self->arena, "Target: %.4g %s", most, unit_in_words(self))
                         : "Target";
}

static void add_plot(plots_gallery *gallery, const subjects *self, const plots_sheet *sheet,
                     size_t total) {
    base_arena *arena = self->arena;
    plots_figure figure = plots_study_figure(gallery, self->chart->title);
    figure.subtitle = sheet->subtitle;
    figure.x = plots_span_axis(arena, &sheet->major);
    figure.y = height_axis(self, sheet);
    figure.panel_height_px = sheet->minor.count <= 3 ? 280 : 220;
    plots_chart_panels(sheet, &figure);
    plots_figure_legend(&figure, target_label(self, sheet), plots_limit_style);
    plots_figure_legend(&figure, self->chart->estimate, (plots_style){.mark = MARK_CROSS});
    plots_figure_legend(&figure, text_format(arena, "%s:", self->chart->bound), (plots_style){0});
    for (results_outcome outcome = 0; outcome <= RESULTS_FAIL; outcome++) {
        plots_figure_legend(&figure, results_outcome_name(outcome), bound_styles[outcome]);
    }
    plots_figure_begin(&figure);
    for (size_t panel = 0; panel < sheet->minor.count; panel++) {
        draw_panel(self, sheet, &figure, panel);
    }
    if (self->group.count > PLOTS_SUBJECT_CAP) {
        plots_figure_note(&figure, "Only the worst %d of %zu functions are plotted.",
                          PLOTS_SUBJECT_CAP, self->group.count);
    }
    figure.caption = self->chart->caption;
    plots_gallery_add_nth(gallery, &figure, self->chart->name, sheet->number, total);
}

static void add_chart(const subjects *self, const plots_summary *summary, plots_gallery *gallery) {
    static const plots_side major = {
        {KEY_TIMEOUT, KEY_LOAD, KEY_OTHER, KEY_SUBJECT}, KEY_ROLES, 40, PLOTS_SUBJECT_CAP};
    static const plots_side minor = {{KEY_LOAD, KEY_OTHER, KEY_TIMEOUT, KEY_SUBJECT},
                                     KEY_ROLES,
                                     FIGURE_PANEL_CAP,
                                     FIGURE_PANEL_CAP};
    plots_sweep sweep = plots_sweep_of(self->arena, summary, &self->group, "Function");
    plots_sheets sheets = plots_cut_sheets(self->arena, &sweep, &major, &minor);
    for (size_t i = 0; i < sheets.count; i++) {
        add_plot(gallery, self, &sheets.items[i], sheets.total);
    }
    plots_gallery_note_cut(gallery, self->chart->name, sheets.count, sheets.total);
}

void plots_add_verdict_charts(plots_gallery *gallery) {
    base_arena *arena = gallery->arena;
    const plots_summary *summary = gallery->summary;
    plots_cases cases = plots_gather_cases(arena, &summary->argument);
    /* The statistical requirements come first, since a sweep moves them most. */
    for (int statistical = 1; statistical >= 0; statistical--) {
        for (size_t rank = 0; rank < RESULTS_MOST_REQUIREMENTS; rank++) {
            const results_requirement *requirement = cases.requirements[rank];
            if (requirement == NULL || requirement->chart.name == NULL ||
                requirement->is_statistical != statistical) {
                continue;
            }
            subjects self = subjects_of(arena, summary, &cases, rank);
            /* A single verdict reads better as a row of the table. */
            if (self.group.count * summary->study.point_count > 1) {
                add_chart(&self, summary, gallery);
            }
        }
    }
}
